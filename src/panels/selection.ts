import { InputError, listed, type Warning } from '../models/problems.ts';
import type { PanelSource } from '../schemas/fit-parts.ts';
import type { Panel } from './panel.ts';
import { forEachShopper, type Shopper } from './purchase-file.ts';
import { ALL_TIME, Window, type Period } from './time-axis.ts';

/** The part of a panel that a request asks for: its shoppers, its brands and its period. */
export class Selection {
  readonly panel: Panel;
  readonly brands: readonly string[];
  /** Null where the panel has no time. */
  readonly window: Window | null;
  /** Everyone, non-buyers included; null where that is not known. */
  readonly population: number | null;
  readonly warnings: Warning[];

  constructor(panel: Panel, source: Omit<PanelSource, 'datasetId'>) {
    const { read, axis } = panel;
    if (!axis && (source.from !== undefined || source.to !== undefined)) {
      throw new InputError(
        'missing-column',
        `from and to pick a period, but the dataset has no time column. Name one with timeColumn when you upload (the columns are ${listed(read.header, 40)}), or leave them out.`,
      );
    }
    if (source.shoppers !== undefined && source.shoppers < read.shoppers) {
      throw new InputError(
        'too-few-shoppers',
        `shoppers is ${source.shoppers}, but the file has ${read.shoppers} different values of ${listed([read.columns.shopper!])}. Give the size of the whole panel, buyers and non-buyers together.`,
      );
    }
    this.panel = panel;
    this.brands = panel.brands;
    this.window = axis && new Window(axis, source.from, source.to);
    this.population = source.shoppers ?? null;
    this.warnings = [...read.warnings, ...(this.window?.warnings ?? [])];
  }

  /** The `index`th period of `multiple` times the window's length; null where the panel cannot show it. */
  period(multiple = 1, index = 0): Period | null {
    if (this.window) return this.window.scaled(multiple, index);
    return multiple === 1 && index === 0 ? ALL_TIME : null;
  }

  forEachShopper(visit: (shopper: Shopper) => void): void {
    forEachShopper(this.panel.purchasePath, visit);
  }

  emptyWindow(): InputError {
    return new InputError(
      'empty-window',
      `No purchase lies between from (${this.window?.from}) and to (${this.window?.to}). Choose a longer period.`,
    );
  }
}
