import type { Cell, TableBody } from '../schemas/tables.ts';

function field(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 CSV. Without the byte-order mark, Excel would not read it as UTF-8. */
export function toCsv({ columns, rows }: TableBody): string {
  const lines = rows.map((row) => columns.map(({ name }) => field(row[name])).join(','));
  return `\uFEFF${[columns.map(({ name }) => field(name)).join(','), ...lines].join('\r\n')}\r\n`;
}
