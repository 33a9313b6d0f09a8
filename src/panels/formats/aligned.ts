// Text whose columns are set apart by spaces.
import type { RowSplitter } from './lines.ts';

/** Any run of spaces ends a cell, unless the cell is in quotes. */
export const bySpaces: RowSplitter = {
  split: (text, line) => ({
    line,
    cells: (text.match(/"[^"]*"(?=\s|$)|\S+/g) ?? []).map((cell) =>
      /^".*"$/.test(cell) ? cell.slice(1, -1) : cell,
    ),
  }),
};

/** Two or more spaces end a cell, so that a name may hold single ones. */
export const byWideSpaces: RowSplitter = {
  split: (text, line) => ({ line, cells: text.trim().split(/\s{2,}|\t/) }),
};

/** The positions at which columns start: after each gutter that is blank in all of these lines, and has a heading. */
export function columnStarts(lines: readonly string[]): number[] {
  const width = Math.min(4096, Math.max(0, ...lines.map((text) => text.length)));
  const isGutter = Array.from({ length: width }, (_, at) => lines.every((text) => (text[at] ?? ' ') === ' '));
  const starts = isGutter.flatMap((gutter, at) => (!gutter && (isGutter[at - 1] ?? true) ? [at] : []));
  // A gutter with no heading after it is merely the space within names of the same length.
  return starts.filter((start, i) => i === 0 || lines[0]!.slice(start, starts[i + 1]).trim() !== '');
}

/** Cuts at fixed positions. A line that has text across a cut comes back whole, as one cell. */
export function byPositions(starts: readonly number[]): RowSplitter {
  return {
    split(text, line) {
      const fits = starts.every((start, i) => i === 0 || (text[start - 1] ?? ' ') === ' ');
      return {
        line,
        cells: fits ? starts.map((start, i) => text.slice(i === 0 ? 0 : start, starts[i + 1])) : [text],
      };
    },
  };
}
