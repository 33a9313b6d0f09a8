import { InputError } from '../models/problems.ts';

/** The cells of one record, and the line of the file on which it starts. */
export interface Row {
  line: number;
  cells: string[];
}

const LONGEST_RECORD = 1 << 20;
const LINE_END = /\r\n|\n|\r/;

/**
 * Splits delimited text into rows as it arrives. It is lenient where that is safe (mixed line ends, a quote
 * inside a cell) and refuses a quote that is left open, which would swallow the rows after it.
 */
export class DelimitedReader {
  readonly #delimiter: string;
  #unfinishedLine = '';
  #line = 0;
  /** A record whose last cell runs on over the end of a line. */
  #open: (Row & { text: string }) | null = null;

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
  }

  push(text: string): Row[] {
    const whole = this.#unfinishedLine + text;
    // A final CR may be the first half of a CRLF.
    const held = whole.endsWith('\r') ? '\r' : '';
    const lines = whole.slice(0, whole.length - held.length).split(LINE_END);
    this.#unfinishedLine = lines.pop()! + held;
    const rows = this.#rows(lines);
    if (this.#unfinishedLine.length > LONGEST_RECORD) {
      throw new InputError(
        'unreadable-file',
        `Line ${this.#line + 1} is over a million characters long, so this is no table. Send one row a line.`,
      );
    }
    return rows;
  }

  end(): Row[] {
    const rows = this.#unfinishedLine === '' ? [] : this.#rows([this.#unfinishedLine.replace(/\r$/, '')]);
    if (this.#open) throw this.#unclosed(this.#open.line);
    return rows;
  }

  #unclosed(line: number): InputError {
    return new InputError(
      'unclosed-quote',
      `Line ${line} opens a quote (") that is not closed at the end of a cell, so the rows after it cannot be told apart. Close or remove that quote.`,
    );
  }

  #rows(lines: string[]): Row[] {
    const rows: Row[] = [];
    for (const text of lines) {
      this.#line++;
      const row =
        this.#open || text.includes('"')
          ? this.#quoted(text)
          : { line: this.#line, cells: text.split(this.#delimiter) };
      if (row) rows.push(row);
    }
    return rows;
  }

  #quoted(text: string): Row | null {
    const { line, cells } = this.#open ?? { line: this.#line, cells: [] as string[] };
    let carried = this.#open ? `${this.#open.text}\n` : null;
    this.#open = null;
    for (let start = 0; start <= text.length;) {
      let opening = start;
      while (text[opening] === ' ' && this.#delimiter !== ' ') opening++;
      if (carried === null && text[opening] !== '"') {
        const end = this.#cellEnd(text, start);
        cells.push(text.slice(start, end));
        start = end + 1;
        continue;
      }
      const from = carried === null ? opening + 1 : start;
      let closing = text.indexOf('"', from);
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
      const content =
        (carried ?? '') + text.slice(from, closing < 0 ? undefined : closing).replaceAll('""', '"');
      if (closing < 0) {
        if (content.length > LONGEST_RECORD) throw this.#unclosed(line);
        this.#open = { line, cells, text: content };
        return null;
      }
      const end = this.#cellEnd(text, closing + 1);
      const isWhole = text.slice(closing + 1, end).trim() === '';
      if (!isWhole && carried !== null) throw this.#unclosed(line);
      cells.push(isWhole ? content : text.slice(start, end));
      carried = null;
      start = end + 1;
    }
    return { line, cells };
  }

  #cellEnd(text: string, from: number): number {
    const end = text.indexOf(this.#delimiter, from);
    return end < 0 ? text.length : end;
  }
}
