// The quick way in for clean delimited text. Cells are hashed as bytes; only a value not seen before becomes a string.
import { forEachPlainLine, type PlainLine } from '../formats/plain-lines.ts';
import type { TableSource } from '../formats/table-source.ts';
import { LIMITS, tooManyRows } from '../limits.ts';
import { hashBytes, hashText } from '../shopper-keys.ts';
import type { Dictionary } from './dictionary.ts';
import type { Plan } from './layout.ts';
import { MISSING_ID, TOTAL } from './names.ts';
import {
  FLOAT,
  HALVES,
  LINE,
  sampleHasClock,
  Staged,
  startsPlainly,
  type Coded,
  type Fields,
  type Parts,
} from './staged.ts';
import { splitClock } from './time-formats.ts';

const MISSING_IDS = new Set(MISSING_ID);
const NO_OCCASION = new Int32Array(2);
const COLON = 58;

const isDigit = (byte: number) => byte >= 48 && byte <= 57;

/** ASCII letters, dashes and the like, with a digit among them: no total, note or missing value looks so. */
function isPlainId(bytes: Buffer, start: number, end: number): boolean {
  let hasDigit = false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (isDigit(byte)) hasDigit = true;
    else if (byte > 122 || (byte < 65 && (at === start || (byte !== 45 && byte !== 46)))) return false;
  }
  return hasDigit;
}

/** Whatever the row-by-row way would skip or question. */
const isSuspect = (id: string) => id < '0' || MISSING_IDS.has(id) || TOTAL.test(id) || /^=|\+| .* /.test(id);

/** Null for an id that is suspect. */
function hashOfId(line: PlainLine, column: number, isOccasion: boolean): Int32Array | null {
  const start = line.starts[column]!;
  const end = line.ends[column]!;
  if (isPlainId(line.bytes, start, end)) return hashBytes(line.view, start, end, 0, 0);
  const id = line.text(column);
  if (isOccasion) return MISSING_IDS.has(id) ? NO_OCCASION : hashText(id);
  return isSuspect(id) ? null : hashText(id);
}

/** One coded column of the records. */
class Column {
  readonly offset: number;
  readonly #dictionary: Dictionary;
  readonly #parts: Parts;
  readonly #columns: number[];
  /** Which side of a date and time this is, if either. */
  readonly #side: number;

  constructor(staged: Staged, name: Coded, fields: Fields) {
    this.offset = staged.at[name];
    this.#dictionary = staged.dictionaries.get(name)!;
    this.#parts = fields[name === 'clock' ? 'time' : name]!;
    this.#columns = this.#parts.filter((part) => typeof part === 'number');
    this.#side = staged.at.clock < 0 ? -1 : ['time', 'clock'].indexOf(name);
  }

  codeIn(line: PlainLine): number {
    const columns = this.#columns;
    let low = 0;
    let high = 0;
    for (let k = 0; k < columns.length; k++) {
      const start = line.starts[columns[k]!]!;
      const end = line.ends[columns[k]!]!;
      const hash =
        this.#side < 0 ? hashBytes(line.view, start, end, low, high) : this.#hashOfSide(line, start, end);
      low = hash[0]!;
      high = hash[1]!;
    }
    const code = this.#dictionary.codeOfHash(low, high);
    return code >= 0 ? code : this.#dictionary.learn(low, high, this.#textIn(line));
  }

  /** The date ends before the hour's digits. A fraction of a second is no part of the clock, or each row would be new. */
  #hashOfSide({ bytes, view }: PlainLine, start: number, end: number): Int32Array {
    let hour = start;
    while (hour < end && bytes[hour] !== COLON) hour++;
    const colon = hour;
    if (colon < end) while (hour > start && hour > colon - 2 && isDigit(bytes[hour - 1]!)) hour--;
    if (this.#side === 0) return hashBytes(view, start, hour, 0, 0);
    let rest = colon + 6;
    if (rest >= end || bytes[rest] !== 46) return hashBytes(view, hour, end, 0, 0);
    do rest++;
    while (rest < end && isDigit(bytes[rest]!));
    const hash = hashBytes(view, hour, colon + 6, 0, 0);
    return hashBytes(view, rest, end, hash[0]!, hash[1]!);
  }

  #textIn(line: PlainLine): string {
    const text = this.#parts.map((part) => (typeof part === 'string' ? part : line.text(part))).join('');
    if (this.#side < 0) return text;
    const [date, clock] = splitClock(text);
    // The date's hash stands for every row of that day, so a clock that cannot be split off must fail as a clock.
    return this.#side === 0 ? date : clock === '' && text.includes(':') ? 'unreadable' : clock;
  }
}

function visitorFor(staged: Staged, { header }: Plan, fields: Fields) {
  const { buckets, at } = staged;
  const { records } = buckets;
  const columns = [...staged.dictionaries.keys()].map((name) => new Column(staged, name, fields));
  const [shopper, occasion, time] = [fields.shopper, fields.occasion, fields.time].map(
    (parts) => (parts?.[0] ?? -1) as number,
  ) as [number, number, number];
  const [headingLow, headingHigh] = hashText(header.names[shopper]!);
  const headerLine = header.line ?? 0;
  let rows = 0;
  return (line: PlainLine): boolean => {
    if (line.number === headerLine) return true;
    const id = hashOfId(line, shopper, false);
    if (!id || (id[0] === headingLow && id[1] === headingHigh)) return false;
    const start = buckets.add(id[0]!, id[1]!);
    records[start + LINE] = line.number;
    for (let k = 0; k < columns.length; k++) records[start + columns[k]!.offset] = columns[k]!.codeIn(line);
    if (occasion >= 0) {
      const hash = hashOfId(line, occasion, true)!;
      records[start + at.occasion] = hash[0]!;
      records[start + at.occasion + 1] = hash[1]!;
    }
    if (at.fineTime >= 0) {
      const text = line.text(time);
      if (!/^\d+(\.\d+)?$/.test(text)) return false;
      FLOAT[0] = Number(text);
      records.set(HALVES, start + at.fineTime);
    }
    if (++rows > LIMITS.rows) throw tooManyRows();
    return true;
  };
}

/** Null where the file is not plain enough. */
export function stageBytes(source: TableSource, plan: Plan, fields: Fields, scratch: string): Staged | null {
  const { plainText } = source;
  const hasClock = sampleHasClock(plan);
  if (!plainText || !startsPlainly(source, plan) || (hasClock && fields.time!.length > 1)) return null;
  const staged = new Staged(plan, fields, { way: 'bytes', hasClock, scratch });
  let isWhole = false;
  try {
    isWhole = forEachPlainLine(
      plainText.path,
      plainText.delimiter,
      plan.header.names.length,
      visitorFor(staged, plan, fields),
    );
  } finally {
    if (!isWhole) staged.buckets.close();
  }
  return isWhole ? staged : null;
}
