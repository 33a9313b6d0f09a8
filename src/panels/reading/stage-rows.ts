// The careful way in: row by row. It is several times slower, but takes any format and knows every row's line.
import type { Row, TableSource } from '../formats/table-source.ts';
import { hashText } from '../shopper-keys.ts';
import type { Plan } from './layout.ts';
import { MISSING_ID } from './names.ts';
import { parseNumber } from './numbers.ts';
import { dataRows } from './screen.ts';
import type { Skipped } from './skipped.ts';
import { FLOAT, HALVES, LINE, Staged, type Coded, type Fields, type Parts } from './staged.ts';
import { splitClock } from './time-formats.ts';

const MISSING_IDS = new Set(MISSING_ID);
const ROUNDED_ID = /^\d([.,]\d{1,9})?E\+\d+$/;

/** A matrix's row as a brand and a count for each filled cell; a row of zeros stays, as a non-buyer. */
function unpivoted({ cells }: Row, { brandColumns, header }: Plan): [brand: string, count: string][] {
  const bought = brandColumns.filter((i) => cells[i] && !/^(0|-|NA)$/.test(cells[i]));
  const entry = (i: number, count: string): [string, string] => [
    header.names[i]!.replace(/ \[\d+\]$/, ''),
    count,
  ];
  const entries = bought.map((i) => entry(i, cells[i]!));
  // One bad cell spoils the whole row, or the shopper would count with only some of their purchases.
  const isCount = (value: number | null) => Number.isInteger(value) && value! >= 0;
  const bad = entries.find(
    ([, count]) =>
      !/^\d+$/.test(count) && !isCount(parseNumber(count, '.')) && !isCount(parseNumber(count, ',')),
  );
  return bad ? [bad] : entries.length > 0 ? entries : [entry(brandColumns[0]!, '0')];
}

function textOf(parts: Parts, cells: readonly string[]): string {
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : (cells[part] ?? '');
  return text;
}

function add(staged: Staged, plan: Plan, fields: Fields, row: Row, skipped: Skipped): void {
  const { buckets, dictionaries, at } = staged;
  const { records } = buckets;
  const { cells, line } = row;
  const id = fields.shopper ? textOf(fields.shopper, cells) : String(line);
  if (MISSING_IDS.has(id) || ROUNDED_ID.test(id))
    return skipped.add(MISSING_IDS.has(id) ? 'no-shopper' : 'rounded-id', [line]);
  const time = fields.time ? textOf(fields.time, cells) : '';
  const [date, clock] = splitClock(time);
  const occasion = fields.occasion ? textOf(fields.occasion, cells) : '';

  for (const entry of plan.layout === 'matrix' ? unpivoted(row, plan) : [null]) {
    const hash = hashText(id);
    const start = buckets.add(hash[0]!, hash[1]!);
    const textFor = (name: Coded) =>
      name === 'time'
        ? date
        : name === 'clock'
          ? clock
          : entry && (name === 'brand' || name === 'count')
            ? entry[name === 'brand' ? 0 : 1]
            : textOf(fields[name]!, cells);
    records[start + LINE] = line;
    for (const [name, dictionary] of dictionaries)
      records[start + at[name]] = dictionary.codeOf(textFor(name));
    if (at.occasion >= 0)
      records.set(MISSING_IDS.has(occasion) ? [0, 0] : hashText(occasion), start + at.occasion);
    if (at.fineTime >= 0) {
      FLOAT[0] = parseNumber(time, '.') ?? NaN;
      records.set(HALVES, start + at.fineTime);
    }
  }
}

export async function stageRows(
  source: TableSource,
  plan: Plan,
  fields: Fields,
  scratch: string,
  skipped: Skipped,
): Promise<Staged> {
  const staged = new Staged(plan, fields, { way: 'rows', hasClock: true, scratch });
  try {
    for await (const rows of dataRows(source, plan, skipped))
      for (const row of rows) add(staged, plan, fields, row, skipped);
  } catch (error) {
    staged.buckets.close();
    throw error;
  }
  return staged;
}
