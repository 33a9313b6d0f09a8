// Between the text in a form's fields and the values of a request.
import { isOfType, type Field, type Schema } from './schema.ts';

type Values = Record<string, unknown>;

const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(%?)$/i;

/** Splits at tabs, as a spreadsheet copies, or else at commas. A cell may be quoted. */
function cellsOf(line: string): string[] {
  const mark = line.includes('\t') ? '\t' : ',';
  const cell = new RegExp(`${mark} *(?:"((?:[^"]|"")*)" *(?=${mark}|$)|([^${mark}]*))`, 'g');
  return [...(mark + line).matchAll(cell)].map(
    ([, quoted, plain = '']) => quoted?.replaceAll('""', '"') ?? plain.trim(),
  );
}

/** A line for each item. Without a header, the cells are in the order of the item's fields. */
function rowsOf(text: string, columns: Record<string, Schema>): Values[] {
  const rows = text
    .split('\n')
    .filter((line) => line.trim())
    .map(cellsOf);
  const names = Object.keys(columns);
  const named = rows[0]!.map((cell) =>
    names.find((name) => name.toLowerCase() === cell.toLowerCase().replaceAll(' ', '')),
  );
  const heading = named.some(Boolean) ? rows.shift()! : null;
  const header = heading?.map((cell, i) => named[i] ?? cell) ?? names;
  return rows.map((cells) =>
    Object.fromEntries(
      cells.flatMap((cell, i) => {
        const name = header[i] ?? `column ${i + 1}`;
        return cell ? [[name, valueOf(cell, columns[name] ?? {})]] : [];
      }),
    ),
  );
}

/** Text that does not convert is left as it is, for the service to say what is wrong with it. */
export function valueOf(text: string, schema: Schema): unknown {
  const { items } = schema;
  if (isOfType(schema, 'object') || (items && text.startsWith('['))) {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  }
  if (items?.properties) return rowsOf(text, items.properties);
  if (items)
    return text
      .split('\n')
      .flatMap(cellsOf)
      .filter(Boolean)
      .map((cell) => valueOf(cell, items));
  if (isOfType(schema, 'boolean') && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const [, digits, percent] = NUMBER.exec(text) ?? [];
  if (!digits || !(isOfType(schema, 'number') || isOfType(schema, 'integer'))) return text;
  // Where text is allowed too, an id such as 007 must stay as it was written.
  if (isOfType(schema, 'string') && String(Number(text)) !== text) return text;
  return percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
}

export function requestOf(fields: readonly Field[], texts: Record<string, string>): Values {
  const request: Values = {};
  for (const { path, schema } of fields) {
    const text = texts[path];
    if (!text) continue;
    const names = path.split('.');
    const last = names.pop()!;
    names.reduce((parent, name) => (parent[name] ??= {}) as Values, request)[last] = valueOf(text, schema);
  }
  return request;
}

function cellText(value: unknown): string {
  if (typeof value !== 'string') return JSON.stringify(value) ?? '';
  return /[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

function textOf(value: unknown, { items }: Schema): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  if (!items?.properties) return value.map(cellText).join(', ');
  const rows = value as Values[];
  const header = Object.keys(items.properties).filter((name) => rows.some((row) => name in row));
  return [header, ...rows.map((row) => header.map((name) => cellText(row[name])))]
    .map((cells) => cells.join(', ').replace(/(, )+$/, ''))
    .join('\n');
}

/** The reverse of `requestOf`. */
export function textsOf(fields: readonly Field[], request: object): Record<string, string> {
  return Object.fromEntries(
    fields.flatMap(({ path, schema }) => {
      const value = path
        .split('.')
        .reduce<unknown>((parent, name) => (parent as Values | null)?.[name], request);
      return value === undefined ? [] : [[path, textOf(value, schema)]];
    }),
  );
}
