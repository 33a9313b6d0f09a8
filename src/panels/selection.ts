import { InputError, listed, type Warning } from '../models/problems.ts';
import type { PanelSource } from '../schemas/fit-parts.ts';
import type { Panel } from './panel.ts';
import { forEachShopper, type Shopper } from './purchase-file.ts';
import { activeReporters, listedReporters, type Reporters } from './reporters.ts';
import { ALL_TIME, type Period } from './time-axis.ts';
import { Window } from './window.ts';

type Source = Omit<PanelSource, 'datasetId'>;

function checkSource({ read, axis }: Panel, source: Source): void {
  const timed = (['from', 'to', 'secondFrom', 'secondTo', 'reportingInterval'] as const).find(
    (name) => source[name] !== undefined,
  );
  if (!axis && timed) {
    throw new InputError(
      'missing-column',
      `${timed} is a matter of time, but the dataset has no time column. Name one with timeColumn when you upload (the columns are ${listed(read.header, 40)}), or leave it out.`,
    );
  }
  if (source.shoppers !== undefined && source.shoppers < read.shoppers) {
    throw new InputError(
      'too-few-shoppers',
      `shoppers is ${source.shoppers}, but the file has ${read.shoppers} different values of ${listed([read.columns.shopper!])}. Give the size of the whole panel, buyers and non-buyers together.`,
    );
  }
  if (source.reporters && (source.continuousReporters || source.reportingInterval !== undefined)) {
    throw new InputError(
      'conflicting-options',
      'reporters lists the continuous reporters; continuousReporters and reportingInterval find them by activity. Use one way.',
    );
  }
}

/** The part of a panel that a request asks for: its shoppers, its brands and its periods. */
export class Selection {
  readonly panel: Panel;
  readonly brands: readonly string[];
  /** Null where the panel has no time. */
  readonly window: Window | null;
  /** The period asked for as second, or else the next of the same length if the panel covers it. */
  readonly second: Window | null;
  readonly warnings: Warning[];
  /** Everyone, non-buyers included; null where that is not known. */
  population: number | null;
  reporters: Reporters | null = null;

  private constructor(panel: Panel, source: Source) {
    this.panel = panel;
    this.brands = panel.brands;
    this.window = panel.axis && Window.of(panel.axis, source.from, source.to);
    const isChosen = source.secondFrom !== undefined || source.secondTo !== undefined;
    this.second =
      this.window &&
      (isChosen ? this.window.second(source.secondFrom, source.secondTo) : this.window.scaled(1, 1));
    this.population = source.shoppers ?? null;
    this.warnings = [
      ...panel.read.warnings,
      ...(this.window?.warnings ?? []),
      ...(this.second?.warnings ?? []),
    ];
  }

  static async of(panel: Panel, source: Source): Promise<Selection> {
    checkSource(panel, source);
    const selection = new Selection(panel, source);
    const { reporters, continuousReporters, reportingInterval, shoppers } = source;
    if (reporters) {
      selection.#limitTo(await listedReporters(panel, reporters.map(String), shoppers));
    } else if (continuousReporters ?? reportingInterval !== undefined) {
      const { window, second } = selection;
      const periods = [window, second]
        .flatMap((one) => one?.split(reportingInterval) ?? [])
        .map(({ period }) => period);
      selection.#limitTo(activeReporters(panel, window ? periods : [ALL_TIME], shoppers));
    }
    return selection;
  }

  #limitTo(reporters: Reporters): void {
    this.reporters = reporters;
    this.population = reporters.summary.kept;
    this.warnings.push(...reporters.warnings);
  }

  /** The `index`th period of `multiple` times the window's length; null where the panel cannot show it. */
  period(multiple = 1, index = 0): Period | null {
    if (this.window) return this.window.scaled(multiple, index)?.period ?? null;
    return multiple === 1 && index === 0 ? ALL_TIME : null;
  }

  /** The period against which repeat buying is observed: one of the same length that follows, or the chosen second. */
  repeatPeriod(multiple = 1): Period | null {
    if (multiple !== 1) return this.period(multiple, 1);
    return this.second && Math.abs(this.second.length / this.window!.length - 1) < 0.005
      ? this.second.period
      : null;
  }

  forEachShopper(visit: (shopper: Shopper) => void): void {
    const { reporters } = this;
    forEachShopper(
      this.panel.purchasePath,
      reporters ? (shopper) => reporters.includes(shopper) && visit(shopper) : visit,
    );
  }

  emptyWindow(): InputError {
    const when = this.window
      ? `between from (${this.window.from}) and to (${this.window.to})`
      : 'in the file';
    return new InputError(
      'empty-window',
      `No purchase that the request asks for lies ${when}. Choose a longer period, or more of the panel.`,
    );
  }
}
