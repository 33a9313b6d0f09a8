/** A column's different values, numbered. There are few of them, so each is interpreted once. */
export class Dictionary {
  readonly texts: string[] = [];
  /** For each value, its number of rows. */
  readonly rows: number[] = [];
  readonly #codes = new Map<string, number>();
  readonly #check: (size: number) => void;
  /** An open hash table of (low, high, code + 1), for values that arrive as 64-bit hashes. */
  #slots = new Int32Array(4 * 1024);
  #hashes = 0;

  /** `check` may refuse a dictionary that has grown too large. */
  constructor(check: (size: number) => void) {
    this.#check = check;
  }

  codeOf(text: string): number {
    let code = this.#codes.get(text);
    if (code === undefined) {
      this.#check(this.texts.length + 1);
      // A copy, since a slice would keep the whole block of the file that it came from in memory.
      const own = Buffer.from(text).toString();
      this.#codes.set(own, (code = this.texts.push(own) - 1));
      this.rows.push(0);
    }
    this.rows[code]!++;
    return code;
  }

  /** Counts a row for the value with this hash. −1 where it is new, and must be given to `learn`. */
  codeOfHash(low: number, high: number): number {
    const code = this.#slots[slotOf(this.#slots, low, high) + 2]! - 1;
    if (code >= 0) this.rows[code]!++;
    return code;
  }

  learn(low: number, high: number, text: string): number {
    const code = this.codeOf(text);
    this.#slots.set([low, high, code + 1], slotOf(this.#slots, low, high));
    if (8 * ++this.#hashes > this.#slots.length) this.#grow();
    return code;
  }

  /** Turns a chunk of hashes into codes. Only a value not seen before is fetched as text. */
  encode(hashes: Int32Array, textAt: (row: number) => string, codes: Int32Array): void {
    for (let row = 0; row < hashes.length >> 1; row++) {
      const code = this.codeOfHash(hashes[2 * row]!, hashes[2 * row + 1]!);
      codes[row] = code >= 0 ? code : this.learn(hashes[2 * row]!, hashes[2 * row + 1]!, textAt(row));
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(4 * old.length);
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 2] !== 0)
        this.#slots.set(old.subarray(at, at + 3), slotOf(this.#slots, old[at]!, old[at + 1]!));
    }
  }
}

/** Where a hash is, or would go, in a table of four numbers a slot whose third is 0 when empty. */
export function slotOf(slots: Int32Array, low: number, high: number): number {
  const mask = slots.length - 1;
  let at = (low << 2) & mask;
  while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high)) at = (at + 4) & mask;
  return at;
}
