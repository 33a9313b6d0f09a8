// The working copy of a panel: its purchases in a flat file, shopper by shopper and in order of time. It is
// written once and then streamed, so a tally takes constant memory. It can always be rebuilt from the upload.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';

/** One shopper's purchases. The arrays are reused from shopper to shopper; only `length` entries are valid. */
export class Shopper {
  /** Stands for the shopper's id; see `shopperKeys`. */
  key = 0;
  length = 0;
  time = new Float64Array(64);
  brand = new Int32Array(64);

  add(time: number, brand: number): void {
    if (this.length === this.time.length) {
      const [times, brands] = [new Float64Array(2 * this.length), new Int32Array(2 * this.length)];
      times.set(this.time);
      brands.set(this.brand);
      [this.time, this.brand] = [times, brands];
    }
    this.time[this.length] = time;
    this.brand[this.length++] = brand;
  }
}

// A record is a float64 and two int32: time, brand and 0 for a purchase; brand −1 ends a shopper, with its key.
const RECORD_BYTES = 16;
const BLOCK_RECORDS = 1 << 16;
const END_OF_SHOPPER = -1;

function block() {
  const bytes = new Uint8Array(RECORD_BYTES * BLOCK_RECORDS);
  return { bytes, floats: new Float64Array(bytes.buffer), integers: new Int32Array(bytes.buffer) };
}

export class PurchaseWriter {
  readonly #file: number;
  readonly #block = block();
  #records = 0;

  constructor(path: string) {
    this.#file = openSync(path, 'w');
  }

  purchase(time: number, brand: number): void {
    this.#block.floats[2 * this.#records] = time;
    this.#block.integers[4 * this.#records + 2] = brand;
    if (++this.#records === BLOCK_RECORDS) this.#flush();
  }

  endShopper(key: number): void {
    this.purchase(key, END_OF_SHOPPER);
  }

  #flush(): void {
    const size = this.#records * RECORD_BYTES;
    for (let written = 0; written < size;)
      written += writeSync(this.#file, this.#block.bytes, written, size - written);
    this.#records = 0;
  }

  close(): void {
    try {
      this.#flush();
    } finally {
      closeSync(this.#file);
    }
  }
}

export function forEachShopper(path: string, visit: (shopper: Shopper) => void): void {
  const file = openSync(path, 'r');
  const { bytes, floats, integers } = block();
  const shopper = new Shopper();
  try {
    for (let position = 0; ;) {
      const records = Math.floor(readSync(file, bytes, 0, bytes.length, position) / RECORD_BYTES);
      if (records === 0) return;
      position += records * RECORD_BYTES;
      for (let i = 0; i < records; i++) {
        const brand = integers[4 * i + 2]!;
        if (brand !== END_OF_SHOPPER) {
          shopper.add(floats[2 * i]!, brand);
        } else {
          shopper.key = floats[2 * i]!;
          visit(shopper);
          shopper.length = 0;
        }
      }
    }
  } finally {
    closeSync(file);
  }
}

/** The index of a shopper's first purchase at or after `time`. */
export function firstFrom(shopper: Shopper, time: number, start = 0): number {
  while (start < shopper.length && shopper.time[start]! < time) start++;
  return start;
}
