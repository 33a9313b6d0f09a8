// The computations. Each takes and gives plain data and touches no database, so a run and its replay share them.
import { InputError, listed } from '../models/problems.ts';
import { openPanel, type PanelFile } from '../panels/panel.ts';
import { planSegments } from '../panels/segments.ts';
import type { PanelSource } from '../schemas/fit-parts.ts';
import type { Segmenting } from '../schemas/segments.ts';
import type { FitRequest } from '../schemas/fits.ts';
import type { PredictionRequest } from '../schemas/predictions.ts';
import type { TableBody, TableOptions } from '../schemas/tables.ts';
import { RequestError } from './errors.ts';
import type { DatasetInput } from './models/model-service.ts';
import { fileOf } from './models/panel-source.ts';
import { modelService } from './models/registry.ts';

function pathOfNonFinite(value: unknown): string | null {
  if (typeof value === 'number') return Number.isFinite(value) ? null : '';
  if (typeof value !== 'object' || value === null) return null;
  for (const key in value) {
    const path = pathOfNonFinite((value as Record<string, unknown>)[key]);
    if (path !== null) return `.${key}${path}`;
  }
  return null;
}

/** JSON would turn NaN into null, which here means "unknown" and would hide the fault. */
function finite<Result>(result: Result): Result {
  const path = pathOfNonFinite(result);
  if (path === null) return result;
  throw new InputError(
    'numerical-failure',
    `${path.slice(1)} cannot be computed for these inputs, which are too extreme. Check their scale and units.`,
  );
}

function checkAccepted(given: object, accepted: readonly string[], what: string): void {
  const foreign = Object.keys(given).find((name) => !accepted.includes(name));
  if (foreign === undefined) return;
  const takes = accepted.length === 0 ? 'It takes no options.' : `It takes ${accepted.join(', ')}.`;
  throw new RequestError(400, 'invalid-request', `${foreign} does not apply to ${what}. ${takes}`);
}

export async function readDataset(file: PanelFile) {
  const { options, read } = await openPanel(file);
  return { options, read };
}

export async function computeFit({
  request,
  dataset,
  seed,
}: {
  request: FitRequest;
  dataset: DatasetInput | null;
  seed: number;
}) {
  const service = modelService(request.model);
  const { result, state } = await service.fit(request, { dataset, seed });
  const tables = Object.entries(service.tables).filter(([, table]) => table.appliesTo?.(state) ?? true);
  return { result: finite(result), state: JSON.stringify(state), tables: tables.map(([name]) => name) };
}

interface StoredFit {
  model: string;
  state: string;
}

export async function computePrediction({
  model,
  state,
  request,
  seed,
}: StoredFit & { request: PredictionRequest; seed: number }): Promise<object> {
  const service = modelService(model);
  checkAccepted(request, [...service.predictionFields, 'seed'], `a prediction from a ${model} fit`);
  return finite(await service.predict(JSON.parse(state), request, seed));
}

export async function computeTable(
  input: StoredFit & { dataset: DatasetInput | null; name: string; options: TableOptions },
): Promise<TableBody> {
  const { model, dataset, name, options } = input;
  const state: unknown = JSON.parse(input.state);
  const tables = new Map(
    Object.entries(modelService(model).tables).filter(([, table]) => table.appliesTo?.(state) ?? true),
  );
  const table = tables.get(name);
  if (!table) {
    throw new RequestError(
      404,
      'not-found',
      `This ${model} fit has no table ${listed([name])}. Its tables are ${[...tables.keys()].join(', ')}.`,
    );
  }
  checkAccepted(options, table.options, `the ${name} table`);
  return finite(await table.build(state, options, dataset));
}

export function segmentsOf({
  dataset,
  source,
  segmenting,
}: {
  dataset: DatasetInput;
  source: PanelSource;
  segmenting: Segmenting;
}) {
  return planSegments(fileOf(dataset), source, segmenting);
}
