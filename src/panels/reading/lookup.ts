// A staged column's different values are few, so they are interpreted here, once each, and joined back. The file's
// text reaches DuckDB only as data: no SQL is ever built from it.
import { listed } from '../../models/problems.ts';
import { chunksOf, type Connection } from '../duck.ts';
import { LIMITS, pastLimit } from '../limits.ts';

/** How a staged column becomes a number. */
export interface Lookup {
  /** SQL for the number; NULL where the text has none. */
  value: string;
  join: string;
  /** Whether every row has one. */
  isComplete: boolean;
}

/** A column's different values with their numbers of rows; null if there are more than `most`. */
export async function distinctValues(
  db: Connection,
  column: string,
  most: number,
): Promise<Map<string, number> | null> {
  const values = new Map<string, number>();
  for await (const chunk of chunksOf(
    db,
    `SELECT ${column}, count(*)::DOUBLE FROM staged GROUP BY 1 LIMIT ${most + 1}`,
  )) {
    for (const [text, rows] of chunk.getRows()) values.set(text as string, rows as number);
  }
  return values.size > most ? null : new Map([...values].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export async function allValues(db: Connection, column: string, name: string): Promise<string[]> {
  const values = await distinctValues(db, column, LIMITS.distinctValues);
  if (values) return [...values.keys()];
  throw pastLimit(
    `The column ${listed([name])} has over ${LIMITS.distinctValues} different values, too many for its role. Check that it is the right column, or round it.`,
  );
}

export async function lookupOf(
  db: Connection,
  column: string,
  texts: readonly string[],
  valueOf: (text: string) => number | null,
): Promise<Lookup> {
  const table = `${column}_values`;
  await db.run(`CREATE OR REPLACE TABLE ${table} (text VARCHAR, value DOUBLE)`);
  const appender = await db.createAppender(table);
  let isComplete = true;
  for (const text of texts) {
    const value = valueOf(text);
    isComplete &&= value !== null;
    if (value === null) continue;
    appender.appendVarchar(text);
    appender.appendDouble(value);
    appender.endRow();
  }
  appender.closeSync();
  return {
    value: `${table}.value`,
    join: `LEFT JOIN ${table} ON ${table}.text = staged.${column}`,
    isComplete,
  };
}
