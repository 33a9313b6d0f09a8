// Loads the columns that matter into DuckDB's table `staged`, as text. A clean file is read by DuckDB itself; any
// other goes row by row, which is several times slower but knows every row's line and shape.
import { chunksOfFile } from '../formats/encoding.ts';
import type { Row, TableSource } from '../formats/table-source.ts';
import { rowsOfQuery, type Connection } from '../duck.ts';
import { LIMITS, tooManyRows } from '../limits.ts';
import { unitOfName } from './detect-time.ts';
import type { Plan } from './layout.ts';
import { MISSING_ID, TOTAL } from './names.ts';
import { parseNumber } from './numbers.ts';
import { dataRows } from './screen.ts';
import type { Skipped } from './skipped.ts';
import { CLOCK_PATTERN, splitClock } from './time-formats.ts';

/** A staged column is one or more of the file's, joined by fixed text. */
type Parts = (number | string)[];

/** The staged columns that a plan has, in order. `cell` joins the columns that a request filters by. */
export type Fields = Partial<
  Record<'shopper' | 'brand' | 'time' | 'occasion' | 'count' | 'quantity' | 'weight' | 'cell', Parts>
>;

export const CELL_SEPARATOR = '\x1f';

export function fieldsOf({ roles, header }: Plan, by: readonly number[]): Fields {
  const fields: Fields = {};
  for (const role of ['shopper', 'brand', 'time', 'occasion', 'count', 'quantity', 'weight'] as const)
    if (roles.at(role) !== null) fields[role] = [roles.at(role)!];
  const [time, year, day] = [roles.at('time'), roles.at('year'), roles.at('day')];
  if (time !== null) {
    const isWeek = unitOfName(header.names[time]!) === 'week';
    fields.time = [
      ...(year === null ? [] : [year, isWeek ? '-W' : '-']),
      time,
      ...(day === null ? [] : [year === null ? '/' : '-', day]),
    ];
  }
  if (by.length > 0) fields.cell = by.flatMap((column, i) => (i === 0 ? [column] : [CELL_SEPARATOR, column]));
  return fields;
}

export const sqlList = (texts: readonly string[]): string => texts.map((text) => `'${text}'`).join(', ');

export interface Staged {
  columns: ReadonlySet<string>;
  /** The SQL for a row's line; null if lines are unknown, and the file must be staged row by row to name one. */
  line(): Promise<string | null>;
  /** Whether titles, totals and the like have been taken out. */
  isScreened: boolean;
}

async function countLines(path: string): Promise<number> {
  let [lines, last] = [0, 10];
  for await (const chunk of chunksOfFile(path)) {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
    last = chunk.at(-1)!;
  }
  return lines + Number(last !== 10);
}

/** Null where the file is not plain enough. */
export async function stageDirectly(
  db: Connection,
  { direct, format, sample }: TableSource,
  plan: Plan,
  fields: Fields,
): Promise<Staged | null> {
  const { names, line, body } = plan.header;
  if (
    !direct ||
    plan.layout === 'matrix' ||
    sample[0]!.line > 1 ||
    (sample[0]!.line !== line && sample[0] !== body[0])
  )
    return null;
  const text = (parts: Parts) =>
    `concat(${parts.map((part) => (typeof part === 'string' ? `'${part}'` : parts.length > 1 ? `trim(c${part})` : `c${part}`)).join(', ')})`;
  const selected = new Map(
    Object.entries(fields).map(([name, parts]) => [
      name,
      parts.length === 1 ? `coalesce(c${parts[0]}, '')` : text(parts),
    ]),
  );
  if (fields.time && body.some(({ cells }) => splitClock(cells[plan.roles.at('time')!] ?? '')[1] !== '')) {
    const time = selected.get('time')!;
    selected
      .set('time', `regexp_replace(${time}, '${CLOCK_PATTERN}', '')`)
      .set(
        'clock',
        `regexp_replace(regexp_extract(${time}, '${CLOCK_PATTERN}'), '${CLOCK_PATTERN}', '\\1\\2')`,
      );
  }
  try {
    const list = [...selected].map(([name, sql]) => `${sql} AS ${name}`).join(', ');
    await db.run(
      `CREATE OR REPLACE TABLE staged AS SELECT ${list} FROM ${direct.sql(names.length, line !== null)}`,
      [direct.path],
    );
  } catch {
    return null;
  }
  // Anything that the careful path would trim, skip or question sends the file there. Most ids start with a digit.
  const odd = (id: string) =>
    `(${id} < '0' OR suffix(${id}, ' ') OR suffix(${id}, chr(160)) OR suffix(${id}, chr(9)) OR ${id} >= chr(127))`;
  const isSuspect = `${odd('shopper')} OR (shopper >= ':' AND (shopper IN ($1, ${sqlList(MISSING_ID)}) OR regexp_matches(shopper, $2, 'i') OR (strlen(shopper) > 12 AND contains(shopper, ' '))))
    ${fields.occasion ? `OR (occasion <> '' AND ${odd('occasion')})` : ''}`;
  const counts = await db.runAndReadAll(`SELECT count(*), count(*) FILTER (${isSuspect}) FROM staged`, [
    names[fields.shopper![0] as number]!,
    TOTAL.source,
  ]);
  const [rows, suspects] = counts.getRows()[0]!.map(Number) as [number, number];
  if (rows > LIMITS.rows) throw tooManyRows();
  if (suspects > 0) return null;
  const offset = format === 'delimited' && line !== null ? 2 : 1;
  const hasPlainLines = async () =>
    format === 'parquet' || (await countLines(direct.path)) === rows + offset - 1;
  return {
    columns: new Set(selected.keys()),
    isScreened: false,
    line: async () => ((await hasPlainLines()) ? `staged.rowid + ${offset}` : null),
  };
}

/** A matrix's row as a brand and a count for each filled cell; a row of zeros stays, as a non-buyer. */
function unpivoted({ cells }: Row, { brandColumns, header }: Plan): [brand: string, count: string][] {
  const bought = brandColumns.filter((i) => cells[i] && !/^(0|-|NA)$/.test(cells[i]));
  const entries = bought.map((i): [string, string] => [header.names[i]!.replace(/ \[\d+\]$/, ''), cells[i]!]);
  // One bad cell spoils the whole row, or the shopper would count with only some of their purchases.
  const bad = entries.find(
    ([, count]) =>
      !/^\d+$/.test(count) &&
      !(['.', ','] as const).some(
        (mark) => Number.isInteger(parseNumber(count, mark)) && parseNumber(count, mark)! >= 0,
      ),
  );
  return bad ? [bad] : entries.length > 0 ? entries : [[header.names[brandColumns[0]!]!, '0']];
}

export async function stageRows(
  db: Connection,
  source: TableSource,
  plan: Plan,
  fields: Fields,
  skipped: Skipped,
): Promise<Staged> {
  const isMatrix = plan.layout === 'matrix';
  const { shopper, time, ...others } = fields;
  const columns = [
    'shopper',
    ...(time ? ['time', 'clock'] : []),
    ...Object.keys(others),
    ...(isMatrix ? ['brand', 'count'] : []),
  ];
  await db.run(
    `CREATE OR REPLACE TABLE staged (line DOUBLE, ${columns.map((name) => `${name} VARCHAR`).join(', ')})`,
  );
  const appender = await db.createAppender('staged');
  const textOf = (parts: Parts, cells: readonly string[]) =>
    parts.reduce<string>((text, part) => text + (typeof part === 'string' ? part : (cells[part] ?? '')), '');
  const rest = Object.values(others);
  try {
    for await (const rows of dataRows(source, plan, skipped)) {
      for (const row of rows) {
        const values = [
          shopper ? textOf(shopper, row.cells) : String(row.line),
          ...(time ? splitClock(textOf(time, row.cells)) : []),
          ...rest.map((parts) => textOf(parts, row.cells)),
        ];
        for (const entry of isMatrix ? unpivoted(row, plan) : [[]]) {
          appender.appendDouble(row.line);
          for (const value of values) appender.appendVarchar(value);
          for (const value of entry) appender.appendVarchar(value);
          appender.endRow();
        }
      }
    }
  } finally {
    appender.closeSync();
  }
  const [[rows]] = (await rowsOfQuery(db, 'SELECT count(*) FROM staged')) as [[bigint]];
  if (rows > LIMITS.rows) throw tooManyRows();
  return { columns: new Set(columns), isScreened: true, line: () => Promise.resolve('line') };
}
