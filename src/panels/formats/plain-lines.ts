// Splits a UTF-8 delimited file as bytes, with no string made. It takes only lines that leave no doubt.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];
const BLOCK_BYTES = 1 << 20;

/** The line that is being visited. */
export class PlainLine {
  /** With room to end the last line, and to read a whole word at any place. */
  readonly bytes = Buffer.alloc(BLOCK_BYTES + 8);
  readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  /** Of each cell, without its quotes. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  number = 0;

  constructor(width: number) {
    this.starts = new Int32Array(width);
    this.ends = new Int32Array(width);
  }

  text(column: number): string {
    const text = this.bytes.toString('utf8', this.starts[column], this.ends[column]);
    return (this.bytes[this.starts[column]! - 1] === QUOTE ? text.replaceAll('""', '"') : text).trim();
  }

  /** Finds the cells of the line that starts at `at`. Gives where the next line starts, or −1 if this one is not plain. */
  split(at: number, delimiter: number): number {
    const { bytes, starts, ends } = this;
    const last = starts.length - 1;
    for (let column = 0; ; column++, at++) {
      let byte = bytes[at]!;
      if (byte === QUOTE) {
        starts[column] = ++at;
        for (; (byte = bytes[at]!) !== QUOTE || bytes[++at] === QUOTE; at++)
          if (byte < SPACE && byte !== TAB) return -1;
        ends[column] = at - 1;
        byte = bytes[at]!;
      } else {
        starts[column] = at;
        while (byte !== delimiter && (byte > QUOTE || byte === SPACE || byte === 33)) byte = bytes[++at]!;
        ends[column] = at;
      }
      if (column === last) return byte === LF ? at + 1 : byte === CR && bytes[at + 1] === LF ? at + 2 : -1;
      if (byte !== delimiter) return -1;
    }
  }
}

type Visit = (line: PlainLine) => boolean;

function visitBlock(line: PlainLine, from: number, to: number, delimiter: number, visit: Visit): boolean {
  const { bytes } = line;
  for (let at = from; at < to;) {
    line.number++;
    if (bytes[at] === LF) at++;
    else if (bytes[at] === CR && bytes[at + 1] === LF) at += 2;
    else if ((at = line.split(at, delimiter)) < 0 || !visit(line)) return false;
  }
  return true;
}

/** Visits each line that is not empty. False as soon as one is not plain, or `visit` says so. */
export function forEachPlainLine(path: string, delimiter: string, width: number, visit: Visit): boolean {
  const line = new PlainLine(width);
  const { bytes } = line;
  const file = openSync(path, 'r');
  try {
    for (let position = 0; ;) {
      let size = readSync(file, bytes, 0, BLOCK_BYTES, position);
      const isLast = size < BLOCK_BYTES;
      if (isLast && bytes[size - 1] !== LF) bytes[size++] = LF;
      const end = bytes.lastIndexOf(LF, size - 1) + 1;
      const from = position === 0 && bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
      if (
        end === 0 ||
        !isUtf8(bytes.subarray(0, end)) ||
        !visitBlock(line, from, end, delimiter.charCodeAt(0), visit)
      )
        return false;
      if (isLast) return true;
      position += end;
    }
  } finally {
    closeSync(file);
  }
}
