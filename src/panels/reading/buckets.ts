import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { slotOf } from './dictionary.ts';

const BUCKETS = 256;
const BLOCK_RECORDS = 2048;

/**
 * Brings each shopper's rows together without sorting the file or holding it: rows are dealt into buckets on disk by
 * the hash of their shopper, and one bucket at a time is small enough to group in memory.
 *
 * A record is `width` 32-bit numbers, of which the first two are that hash.
 */
export class Buckets {
  readonly width: number;
  /** Where `add` says to write a record. */
  readonly records: Int32Array;
  readonly #file: number;
  readonly #filled = new Int32Array(BUCKETS);
  /** For each bucket, the numbers of its blocks in the file. */
  readonly #blocks: number[][] = Array.from({ length: BUCKETS }, () => []);
  #blockCount = 0;

  constructor(path: string, width: number) {
    this.width = width;
    this.records = new Int32Array(BUCKETS * BLOCK_RECORDS * width);
    this.#file = openSync(path, 'w+');
  }

  /** Starts a record with its hash, and gives its position in `records`. */
  add(low: number, high: number): number {
    const bucket = high >>> 24;
    if (this.#filled[bucket] === BLOCK_RECORDS) this.#spill(bucket);
    const at = (bucket * BLOCK_RECORDS + this.#filled[bucket]!++) * this.width;
    this.records[at] = low;
    this.records[at + 1] = high;
    return at;
  }

  #spill(bucket: number): void {
    const bytes = 4 * BLOCK_RECORDS * this.width;
    for (let done = 0; done < bytes;)
      done += writeSync(
        this.#file,
        this.records,
        bucket * bytes + done,
        bytes - done,
        this.#blockCount * bytes + done,
      );
    this.#blocks[bucket]!.push(this.#blockCount++);
    this.#filled[bucket] = 0;
  }

  #load(bucket: number): Int32Array {
    const size = BLOCK_RECORDS * this.width;
    const blocks = this.#blocks[bucket]!;
    const rest = this.records.subarray(bucket * size, bucket * size + this.#filled[bucket]! * this.width);
    const records = new Int32Array(blocks.length * size + rest.length);
    blocks.forEach((block, i) => {
      if (readSync(this.#file, records.subarray(i * size), 0, 4 * size, 4 * size * block) !== 4 * size)
        throw new Error('A temporary file was cut short.');
    });
    records.set(rest, blocks.length * size);
    return records;
  }

  /** Visits each shopper, with the positions in `records` of their rows as `positions[from]` up to `to`, in the file's order. */
  forEachShopper(
    visit: (records: Int32Array, positions: Int32Array, from: number, to: number) => void,
  ): void {
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      const records = this.#load(bucket);
      const { positions, ends } = grouped(records, this.width);
      for (let shopper = 0, from = 0; shopper < ends.length; from = ends[shopper++]!)
        visit(records, positions, from, ends[shopper]!);
    }
  }

  close(): void {
    closeSync(this.#file);
  }
}

/** A counting sort by shopper. */
function grouped(records: Int32Array, width: number) {
  const count = records.length / width;
  const slots = new Int32Array(4 * 2 ** Math.ceil(Math.log2(1.3 * count + 2)));
  const shopperOf = new Int32Array(count);
  const next = new Int32Array(count + 1);
  let shoppers = 0;
  for (let row = 0, at = 0; row < count; row++, at += width) {
    const slot = slotOf(slots, records[at]!, records[at + 1]!);
    if (slots[slot + 2] === 0) {
      slots[slot] = records[at]!;
      slots[slot + 1] = records[at + 1]!;
      slots[slot + 2] = ++shoppers;
    }
    shopperOf[row] = slots[slot + 2]! - 1;
    next[slots[slot + 2]!]!++;
  }
  for (let shopper = 1; shopper <= shoppers; shopper++) next[shopper]! += next[shopper - 1]!;
  const positions = new Int32Array(count);
  for (let row = 0; row < count; row++) positions[next[shopperOf[row]!]!++] = row * width;
  return { positions, ends: next.subarray(0, shoppers) };
}
