// Turns one shopper's staged records into usable rows in order of time, and accounts for the others.
import { InputError, shown } from '../../models/problems.ts';
import { keyOfHash } from '../shopper-keys.ts';
import type { Interpretation } from './interpret.ts';
import { LINES_SHOWN, type Reason, type Skipped } from './skipped.ts';
import { FLOAT, HALVES, LINE, type Coded, type Staged } from './staged.ts';

interface Fault {
  rows: number;
  lastLine: number;
  /** The earliest lines, with the value at fault. */
  first: [line: number, example: string][];
}

export class ShopperRows {
  length = 0;
  weight = 1;
  /** The rows, as indices into the arrays below. */
  order = new Int32Array(256);
  time = new Float64Array(256);
  brand = new Int32Array(256);
  count = new Int32Array(256);
  cell = new Int32Array(256);
  /** 53 bits of the occasion's hash; 0 for none. */
  occasion = new Float64Array(256);
  readonly #staged: Staged;
  readonly #interpretation: Interpretation;
  readonly #faults = new Map<Reason, Fault>();

  constructor(staged: Staged, interpretation: Interpretation) {
    this.#staged = staged;
    this.#interpretation = interpretation;
  }

  load(records: Int32Array, positions: Int32Array, from: number, to: number): void {
    if (to - from > this.time.length) {
      const size = 2 * (to - from);
      [this.time, this.occasion] = [new Float64Array(size), new Float64Array(size)];
      [this.order, this.brand, this.count, this.cell] = [
        new Int32Array(size),
        new Int32Array(size),
        new Int32Array(size),
        new Int32Array(size),
      ];
    }
    const { at } = this.#staged;
    const { values, fineTime } = this.#interpretation;
    const { time, brand, count, cell, occasion } = this;
    let length = 0;
    for (let i = from; i < to; i++) {
      const start = positions[i]!;
      const purchases = values.count ? values.count[records[start + at.count]!]! : 1;
      const bought = values.brand ? values.brand[records[start + at.brand]!]! : 0;
      const weight = values.weight ? values.weight[records[start + at.weight]!]! : 1;
      const quantity = values.quantity ? values.quantity[records[start + at.quantity]!]! : 1;
      let when = values.time ? values.time[records[start + at.time]!]! : 0;
      if (values.clock) when += values.clock[records[start + at.clock]!]!;
      if (at.fineTime >= 0) {
        HALVES[0] = records[start + at.fineTime]!;
        HALVES[1] = records[start + at.fineTime + 1]!;
        when = fineTime(FLOAT[0]!);
      }
      // A count of 0 says that the shopper was there and bought nothing, which needs no brand or time.
      if (Number.isNaN(purchases + weight + quantity + (purchases === 0 ? 0 : bought + when))) {
        const [reason, ...columns] = faultOf({ quantity, bought, when, purchases });
        this.#note(reason, records, start, columns);
        continue;
      }
      if (length > 0 && weight !== this.weight) {
        throw new InputError(
          'varying-weight',
          `The shopper on line ${records[start + LINE]} has the weights ${shown(this.weight)} and ${shown(weight)}. A panel weight must be the same on all of a shopper's rows; check that weightColumn is not a pack's weight.`,
        );
      }
      this.weight = weight;
      time[length] = when || 0;
      brand[length] = bought;
      count[length] = purchases;
      cell[length] = at.cell < 0 ? 0 : records[start + at.cell]!;
      occasion[length++] =
        at.occasion < 0 ? 0 : keyOfHash(records[start + at.occasion]!, records[start + at.occasion + 1]!);
    }
    this.length = length;
    this.#sort();
  }

  #sort(): void {
    const { order, time, length } = this;
    if (length > 100) {
      for (let row = 0; row < length; row++) order[row] = row;
      order.subarray(0, length).sort((a, b) => time[a]! - time[b]! || a - b);
      return;
    }
    for (let row = 0; row < length; row++) {
      let place = row;
      for (; place > 0 && time[order[place - 1]!]! > time[row]!; place--) order[place] = order[place - 1]!;
      order[place] = row;
    }
  }

  #note(reason: Reason, records: Int32Array, start: number, columns: Coded[]): void {
    const { at, dictionaries } = this.#staged;
    const line = records[start + LINE]!;
    const fault = this.#faults.get(reason) ?? { rows: 0, lastLine: -1, first: [] };
    this.#faults.set(reason, fault);
    // The cells of a matrix's row follow one another, and are one row.
    if (line === fault.lastLine) return;
    fault.rows++;
    fault.lastLine = line;
    if (line > (fault.first[LINES_SHOWN - 1]?.[0] ?? Infinity)) return;
    const example = columns
      .map((name) => dictionaries.get(name)?.texts[records[start + at[name]]!] ?? '')
      .join(' ')
      .trim();
    fault.first = [...fault.first, [line, example] as [number, string]]
      .sort((a, b) => a[0] - b[0])
      .slice(0, LINES_SHOWN);
  }

  /** Enters the unusable rows of all shoppers so far. */
  report(skipped: Skipped): void {
    for (const [reason, { rows, first }] of [...this.#faults].sort(
      ([, a], [, b]) => a.first[0]![0] - b.first[0]![0],
    ))
      skipped.add(
        reason,
        first.map(([line]) => line),
        rows,
        first[0]![1],
      );
  }
}

/** The reason, and the columns whose text shows it. */
function faultOf({
  quantity,
  bought,
  when,
  purchases,
}: Record<'quantity' | 'bought' | 'when' | 'purchases', number>): [Reason, ...Coded[]] {
  if (Number.isNaN(quantity)) return ['return'];
  if (purchases !== 0 && Number.isNaN(bought)) return ['no-brand'];
  if (purchases !== 0 && Number.isNaN(when)) return ['bad-time', 'time', 'clock'];
  return Number.isNaN(purchases) ? ['bad-count', 'count'] : ['bad-weight', 'weight'];
}
