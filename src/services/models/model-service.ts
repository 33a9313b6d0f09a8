import type { Warning } from '../../models/problems.ts';
import type { PanelFile } from '../../panels/panel.ts';
import type { PredictionRequest } from '../../schemas/predictions.ts';
import type { TableBody, TableOptions } from '../../schemas/tables.ts';

export interface DatasetInput {
  id: string;
  sha256: string;
  /** Null where the file is no longer stored. */
  file: PanelFile | null;
  isSummary: boolean;
  /** From when it was first read. Every fit repeats them. */
  warnings: Warning[];
}

export interface FitResult {
  model: string;
  method: string;
  parameters: Record<string, number | null>;
}

export interface TableService<State> {
  /** The query parameters that it takes; any other is refused, not ignored. */
  options: readonly (keyof TableOptions)[];
  /** Whether it simulates, and so takes more than milliseconds. */
  isSlow?: true;
  /** Absent where every fit of the model has the table. */
  appliesTo?(state: State): boolean;
  build(state: State, options: TableOptions, dataset: DatasetInput | null): TableBody | Promise<TableBody>;
}

/**
 * How a model joins the service. `State` is stored as JSON with the fit and must stay readable in every later
 * release: add fields as optional, and never change the meaning of one.
 */
export interface ModelService<Request, State> {
  /** The request's fields of which exactly one must be given. */
  sources: readonly string[];
  /** A field that will do where none of them is given. */
  fallbackSource?: string;
  /** Whether even a small request may take more than milliseconds. */
  isSlow?: true;
  fit(
    request: Request,
    inputs: { dataset: DatasetInput | null; seed: number },
  ): Promise<{ result: FitResult; state: State }>;
  predictionFields: readonly (keyof PredictionRequest)[];
  predict(state: State, request: PredictionRequest, seed: number): object | Promise<object>;
  tables: Record<string, TableService<State>>;
}
