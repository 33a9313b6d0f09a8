import { createReadStream } from 'node:fs';
import { InputError } from '../models/problems.ts';
import { DelimitedReader, type Row } from './delimited.ts';
import { ROLES, type Roles } from './columns.ts';
import type { Connection } from './duck.ts';

async function* rowsOf(path: string): AsyncGenerator<Row[]> {
  const reader = new DelimitedReader(',');
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const bytes of createReadStream(path)) {
    let text;
    try {
      text = decoder.decode(bytes as Buffer, { stream: true });
    } catch {
      throw new InputError('unreadable-file', 'The file is not UTF-8 text. Save it as CSV in UTF-8.');
    }
    yield reader.push(text);
  }
  yield reader.end();
}

export async function headerOf(path: string): Promise<string[]> {
  for await (const [first] of rowsOf(path)) if (first) return first.cells.map((cell) => cell.trim());
  throw new InputError(
    'empty-file',
    'The file is empty. Send a CSV file with a header and one row a purchase.',
  );
}

/** Loads the columns that have a role into the table `staged`, as text. */
export async function stage(
  db: Connection,
  path: string,
  header: readonly string[],
  roles: Roles,
): Promise<void> {
  const columns = header.map((_, i) => `c${i}: 'VARCHAR'`).join(', ');
  const selected = ROLES.map(
    (role) => `${roles[role] === null ? "''" : `coalesce(trim(c${roles[role]}), '')`} AS ${role}`,
  );
  try {
    await db.run(
      `CREATE TABLE staged AS SELECT ${selected.join(', ')} FROM read_csv($1, auto_detect = false, header = true,
         delim = ',', quote = '"', escape = '"', compression = 'none', columns = {${columns}})`,
      [path],
    );
  } catch (error) {
    const line = /CSV Error on Line: (\d+)/.exec(String(error))?.[1];
    throw new InputError(
      'unreadable-file',
      `${line ? `Line ${line}` : 'A line'} does not have the header's ${header.length} comma-separated cells in UTF-8. Correct it.`,
    );
  }
}
