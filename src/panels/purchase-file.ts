// The working copy of a panel: its purchases in a flat file, shopper by shopper and in order of time. It is
// written once and then streamed, so a tally takes constant memory. It can always be rebuilt from the upload.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';

/** One shopper's purchases. The arrays are reused from shopper to shopper; only `length` entries are valid. */
export class Shopper {
  /** Stands for the shopper's id; see `shopperKeys`. */
  key = 0;
  weight = 1;
  length = 0;
  time = new Float64Array(64);
  brand = new Int32Array(64);
  /** The purchases that an entry stands for: 1 in a log. */
  count = new Int32Array(64);

  add(time: number, brand: number, count: number): void {
    if (this.length === this.time.length) {
      const [times, brands, counts] = [
        new Float64Array(2 * this.length),
        new Int32Array(2 * this.length),
        new Int32Array(2 * this.length),
      ];
      times.set(this.time);
      brands.set(this.brand);
      counts.set(this.count);
      [this.time, this.brand, this.count] = [times, brands, counts];
    }
    this.time[this.length] = time;
    this.brand[this.length] = brand;
    this.count[this.length++] = count;
  }
}

/** The index of a shopper's first purchase at or after `time`. */
export function firstFrom(shopper: Shopper, time: number, start = 0): number {
  while (start < shopper.length && shopper.time[start]! < time) start++;
  return start;
}

// A record is a float64 and two int32: time, brand and count. A copy for filtering adds two more: the cell, and a
// number that the rows of one purchase share. Negative brands mark a shopper's weight, and its end with its key.
const END_OF_SHOPPER = -1;
const WEIGHT = -2;
const BLOCK_RECORDS = 1 << 16;

function block(hasCells: boolean) {
  const recordBytes = hasCells ? 24 : 16;
  const bytes = new Uint8Array(recordBytes * BLOCK_RECORDS);
  return {
    recordBytes,
    bytes,
    floats: new Float64Array(bytes.buffer),
    integers: new Int32Array(bytes.buffer),
  };
}

export class PurchaseWriter {
  readonly #file: number;
  readonly #block: ReturnType<typeof block>;
  /** In bytes. */
  #used = 0;

  constructor(path: string, hasCells: boolean) {
    this.#block = block(hasCells);
    this.#file = openSync(path, 'w');
  }

  purchase(time: number, brand: number, count: number, cell: number, purchase: number): void {
    const { floats, integers, recordBytes, bytes } = this.#block;
    const at = this.#used >> 2;
    floats[at >> 1] = time;
    integers[at + 2] = brand;
    integers[at + 3] = count;
    if (recordBytes > 16) {
      integers[at + 4] = cell;
      integers[at + 5] = purchase;
    }
    if ((this.#used += recordBytes) === bytes.length) this.#flush();
  }

  endShopper(key: number, weight: number): void {
    if (weight !== 1) this.purchase(weight, WEIGHT, 0, 0, 0);
    this.purchase(key, END_OF_SHOPPER, 0, 0, 0);
  }

  #flush(): void {
    for (let written = 0; written < this.#used;)
      written += writeSync(this.#file, this.#block.bytes, written, this.#used - written);
    this.#used = 0;
  }

  close(): void {
    try {
      this.#flush();
    } finally {
      closeSync(this.#file);
    }
  }
}

/** Which of a copy's rows count, and as what. */
export interface Lens {
  /** For a copy with cells: whether each passes. */
  cells?: readonly boolean[];
  /** The index that each brand counts under. */
  brands?: readonly number[];
}

/** Visits every shopper who has a row that passes, even if it is a row of no purchases. */
export function forEachShopper(
  path: string,
  { cells, brands }: Lens,
  visit: (shopper: Shopper) => void,
): void {
  const file = openSync(path, 'r');
  const { recordBytes, bytes, floats, integers } = block(cells !== undefined);
  const shopper = new Shopper();
  const counted = new Set<number>();
  let isPresent = false;
  try {
    for (let position = 0; ;) {
      const records = Math.floor(readSync(file, bytes, 0, bytes.length, position) / recordBytes);
      if (records === 0) return;
      position += records * recordBytes;
      for (let at = 0, end = (records * recordBytes) >> 2; at < end; at += recordBytes >> 2) {
        const brand = integers[at + 2]!;
        if (brand >= 0) {
          if (cells && (!cells[integers[at + 4]!] || counted.size === counted.add(integers[at + 5]!).size))
            continue;
          isPresent = true;
          if (integers[at + 3]! > 0)
            shopper.add(floats[at >> 1]!, brands ? brands[brand]! : brand, integers[at + 3]!);
        } else if (brand === WEIGHT) {
          shopper.weight = floats[at >> 1]!;
        } else {
          shopper.key = floats[at >> 1]!;
          if (isPresent) visit(shopper);
          shopper.length = 0;
          shopper.weight = 1;
          isPresent = false;
          if (counted.size > 0) counted.clear();
        }
      }
    }
  } finally {
    closeSync(file);
  }
}
