// Tells the rows of data from the titles, totals and notes around them.
import { isBlank, type Row, type TableSource } from '../formats/table-source.ts';
import { LIMITS, tooManyRows } from '../limits.ts';
import { filledIn } from './header.ts';
import type { Plan } from './layout.ts';
import { TOTAL } from './names.ts';
import type { Reason, Skipped } from './skipped.ts';

/** Says why a row is no part of the data, if it is not. */
function screenOf(
  { format, sample }: TableSource,
  { header, roles, layout }: Plan,
): (row: Row) => Reason | null {
  const { names, line, body } = header;
  const firstLine = line ?? (body[0]?.line ?? 1) - 1;
  const headerCells = sample.find((row) => row.line === line)?.cells;
  const shopper = roles.at('shopper');
  const keys = [shopper ?? 0, ...[roles.at('brand'), roles.at('time')].filter((column) => column !== null)];
  // Spreadsheets leave out empty cells at the end of a row. In text that is trusted only where it is a habit.
  const lengths = body.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const used = Math.max(...keys, roles.at('occasion') ?? 0, roles.at('count') ?? 0) + 1;
  const isText = format === 'delimited' || format === 'aligned';
  const shortest = !isText
    ? 0
    : format === 'delimited'
      ? Math.min(names.length, Math.max(used, lengths[2] ?? names.length))
      : names.length;

  return (row) => {
    const { cells } = row;
    if (isBlank(row)) return 'blank';
    if (row.line <= firstLine) return 'title';
    const id = cells[keys[0]!] ?? '';
    if (layout !== 'summary' && (TOTAL.test(id) || (id === '' && cells.some((cell) => TOTAL.test(cell)))))
      return 'total';
    if (id === headerCells?.[keys[0]!] && headerCells.every((cell, i) => cell === (cells[i] ?? '')))
      return 'repeated-header';
    const lacksKey =
      keys.some((column) => !cells[column]) || cells.length !== names.length || layout === 'matrix';
    if (lacksKey || id[0] === '-' || id[0] === '=') {
      const text = cells.join(' ').trim();
      const isRemark =
        /^(#|\(\d+ rows?|(source|notes?|base)\b.*:|©|\*)/i.test(text) &&
        (filledIn(row) === 1 || format === 'aligned' || cells.length !== names.length);
      if (
        /^[-=+_ ]{3,}$/.test(text) ||
        isRemark ||
        (names.length > 1 &&
          filledIn(row) === 1 &&
          /\p{L}.* .* /u.test(text.slice(0, 200)) &&
          format !== 'aligned')
      )
        return 'note';
      if (
        layout !== 'summary' &&
        (TOTAL.test(cells[0]!) || /^(.+ total|total .+)$/i.test(id)) &&
        keys.some((column) => !cells[column])
      )
        return 'total';
    }
    return cells.length < shortest ||
      (isText && cells.length > names.length && cells.slice(names.length).some(Boolean))
      ? 'wrong-width'
      : null;
  };
}

/** The rows of data, trimmed. All others are entered in `skipped`. */
export async function* dataRows(source: TableSource, plan: Plan, skipped: Skipped): AsyncGenerator<Row[]> {
  const screen = screenOf(source, plan);
  let count = 0;
  for await (const rows of source.rows()) {
    if ((count += rows.length) > LIMITS.rows) throw tooManyRows();
    yield rows.filter((row) => {
      if (row.line === plan.header.line) return false;
      for (let i = 0; i < row.cells.length; i++) row.cells[i] = row.cells[i]!.trim();
      const reason = screen(row);
      if (reason) skipped.add(reason, [row.line]);
      return !reason;
    });
  }
}
