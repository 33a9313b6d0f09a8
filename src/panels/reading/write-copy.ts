// Streams the usable rows out of DuckDB, shopper by shopper, into the purchase file.
import { InputError, shown } from '../../models/problems.ts';
import { chunksOf, columnBytes, keyOfHash, type Connection } from '../duck.ts';
import { PurchaseWriter } from '../purchase-file.ts';
import { AxisFinder } from '../time-axis.ts';
import type { Interpretation } from './interpret.ts';

/** One shopper's rows, as they come from the sort. */
class Rows {
  length = 0;
  weight = 1;
  time: number[] = [];
  brand: number[] = [];
  count: number[] = [];
  cell: number[] = [];
  /** 53 bits of the occasion's hash; 0 for none. */
  occasion: number[] = [];
}

/** Up to here, looking back through a shopper's rows is quicker than a map. */
const FEW_ROWS = 40;

class Copy {
  readonly totals = { rows: 0, shoppers: 0, nonBuyers: 0, repeatsABrand: false, occasionsOverTime: 0 };
  readonly purchases: number[];
  readonly finder: AxisFinder | null;
  /** For each filtered column, whether it is the same on all rows of every shopper. */
  readonly describesShopper: boolean[];
  readonly #writer: PurchaseWriter;
  readonly #cells: string[][];
  readonly #lastShopper: Float64Array;

  constructor(writer: PurchaseWriter, { brands, form, cells }: Interpretation) {
    this.#writer = writer;
    this.#cells = cells;
    this.#lastShopper = new Float64Array(brands.length);
    this.purchases = brands.map(() => 0);
    this.finder = form && new AxisFinder(form);
    this.describesShopper = (cells[0] ?? []).map(() => true);
  }

  /** The first row of the same purchase: the same occasion and brand. */
  #firstOf({ occasion, brand }: Rows, row: number, seen: Map<string, number> | null): number {
    if (occasion[row] === 0) return row;
    if (!seen) {
      let first = 0;
      while (occasion[first] !== occasion[row] || brand[first] !== brand[row]) first++;
      return first;
    }
    const key = `${occasion[row]} ${brand[row]}`;
    if (!seen.has(key)) seen.set(key, row);
    return seen.get(key)!;
  }

  add(rows: Rows, key: number): void {
    const { totals } = this;
    const isFiltered = this.#cells.length > 0;
    const seen = rows.length > FEW_ROWS ? new Map<string, number>() : null;
    const shopper = ++totals.shoppers;
    let bought = false;
    for (let row = 0; row < rows.length; row++) {
      const time = rows.time[row]!,
        brand = rows.brand[row]!,
        count = rows.count[row]!,
        cell = rows.cell[row]!;
      const first = this.#firstOf(rows, row, seen);
      if (first !== row && Math.floor(time) !== Math.floor(rows.time[first]!)) totals.occasionsOverTime++;
      // A filter may pass only some rows of a purchase, so its copy keeps them all, marked as belonging together.
      if (first === row || isFiltered) this.#writer.purchase(time, brand, count, cell, first);
      if (cell !== rows.cell[0])
        this.#cells[cell]!.forEach(
          (value, i) => (this.describesShopper[i] &&= value === this.#cells[rows.cell[0]!]![i]),
        );
      if (first !== row || count === 0) continue;
      bought = true;
      this.purchases[brand]! += count;
      this.finder?.add(time);
      if (this.#lastShopper[brand] === shopper) totals.repeatsABrand = true;
      this.#lastShopper[brand] = shopper;
    }
    totals.rows += rows.length;
    if (!bought) totals.nonBuyers++;
    this.#writer.endShopper(key, rows.weight);
    rows.length = 0;
  }
}

/**
 * Shoppers are told apart by a 64-bit hash of their id, which sorts far faster than text. The chance that any two
 * of a million share one is 3 in 100 million.
 */
export async function writeCopy(db: Connection, interpretation: Interpretation, path: string) {
  const { values, from, cells } = interpretation;
  const types = {
    time: 'DOUBLE',
    brand: 'INTEGER',
    count: 'INTEGER',
    cell: 'INTEGER',
    weight: 'DOUBLE',
    occasion: 'UBIGINT',
  };
  const present = (Object.keys(types) as (keyof typeof types)[]).filter((name) => values[name] !== null);
  const sql = `SELECT ${['hash(shopper)', ...present.map((name) => `(${values[name]})::${types[name]}`)].join(', ')} ${from} ORDER BY 1${values.time ? ', 2' : ''}`;

  const writer = new PurchaseWriter(path, cells.length > 0);
  const copy = new Copy(writer, interpretation);
  const rows = new Rows();
  let low = 0,
    high = 0;
  try {
    for await (const chunk of chunksOf(db, sql)) {
      const bytes = (name: keyof typeof types) =>
        present.includes(name)
          ? columnBytes(chunk, present.indexOf(name) + 1, types[name] === 'INTEGER' ? 4 : 8)
          : null;
      const view = <View>(name: keyof typeof types, Type: new (buffer: ArrayBufferLike) => View) =>
        present.includes(name) ? new Type(bytes(name)!) : null;
      const shopper = new Uint32Array(columnBytes(chunk, 0, 8));
      const [time, weight] = [
        view<Float64Array>('time', Float64Array),
        view<Float64Array>('weight', Float64Array),
      ];
      const [brand, count, cell] = [
        view<Int32Array>('brand', Int32Array),
        view<Int32Array>('count', Int32Array),
        view<Int32Array>('cell', Int32Array),
      ];
      const occasion = view<Uint32Array>('occasion', Uint32Array);
      for (let i = 0, size = chunk.rowCount; i < size; i++) {
        if (shopper[2 * i] !== low || shopper[2 * i + 1] !== high) {
          if (rows.length > 0) copy.add(rows, keyOfHash(low, high));
          low = shopper[2 * i]!;
          high = shopper[2 * i + 1]!;
        }
        const row = rows.length++;
        rows.time[row] = time ? time[i]! : 0;
        rows.brand[row] = brand ? brand[i]! : 0;
        rows.count[row] = count ? count[i]! : 1;
        rows.cell[row] = cell ? cell[i]! : 0;
        rows.occasion[row] = occasion ? keyOfHash(occasion[2 * i]!, occasion[2 * i + 1]!) : 0;
        if (!weight) continue;
        if (row > 0 && weight[i] !== rows.weight) {
          throw new InputError(
            'varying-weight',
            `One shopper has the weights ${shown(rows.weight)} and ${shown(weight[i]!)}. A panel weight must be the same on all of a shopper's rows; check that weightColumn is not a pack's weight.`,
          );
        }
        rows.weight = weight[i]!;
      }
    }
    if (rows.length > 0) copy.add(rows, keyOfHash(low, high));
  } finally {
    writer.close();
  }
  const { totals, purchases, finder, describesShopper } = copy;
  return { ...totals, purchases, describesShopper, axis: finder?.axis ?? null };
}
