// Decides what kind of table a file is, and what each column means, from its header and first rows.
import { InputError, listed, type Warning } from '../../models/problems.ts';
import type { DatasetOptions, Layout } from '../../schemas/datasets.ts';
import { Roles } from './columns.ts';
import { unitOfName } from './detect-time.ts';
import { isDate, type Header } from './header.ts';
import { isMatrixAsked, planMatrix } from './matrix.ts';
import { columnKey, KNOWN_NAMES, NOT_BRANDS } from './names.ts';
import { isNumeric } from './numbers.ts';
import { isCount, isUnique, mostly, valuesIn } from './sampled.ts';

export interface Plan {
  /** What the user asked for. With the sampled rows, it decides all the rest. */
  options: DatasetOptions;
  layout: Layout;
  header: Header;
  roles: Roles;
  /** A matrix's columns of brands. */
  brandColumns: number[];
  warnings: Warning[];
}

/** Time may be spread over columns: a week with its day, or a week or month with its year. */
function guessTime(header: Header, roles: Roles): void {
  const day = roles.isSettled('day') ? undefined : roles.candidates('day')[0];
  roles.guess('time');
  const time = roles.at('time');
  if (time === null) return;
  const unit = unitOfName(header.names[time]!);
  const times = valuesIn(header, time);
  const restartsYearly = mostly(
    times,
    (text) =>
      !isDate(text) &&
      !(Number(text) > (unit === 'week' ? 53 : 12)) &&
      text.length < 12 &&
      !/\d{4}/.test(text),
  );
  const isQuarter = mostly(times, (text) => /^q[1-4]$/i.test(text));
  if (isQuarter || ((unit === 'week' || unit === 'month') && restartsYearly)) roles.guess('year');
  if (day === undefined || day === time) return;
  const isWeekday = valuesIn(header, day).every((text) =>
    /^([0-7]|mon|tue|wed|thu|fri|sat|sun)(\p{L}*)$/iu.test(text),
  );
  const hasYear = roles.at('year') !== null;
  if (
    unit === 'week'
      ? isWeekday && !hasYear && mostly(times, (text) => /^\d{1,4}$/.test(text))
      : unit === 'month' && hasYear
  )
    roles.guess('day', day);
}

/** Without a header, dates and words show themselves; the shopper comes first by custom. */
function guessByContent(header: Header, roles: Roles): Warning[] {
  const asked = roles.free.length < header.names.length;
  const holding = (holds: (value: string) => boolean) =>
    roles.free.filter((i) => mostly(valuesIn(header, i), holds));
  const dates = holding(isDate);
  const serials = holding((text) => /^[34]\d{4}$/.test(text)).filter((i) => i > 0);
  if (dates.length === 1 || (dates.length === 0 && serials.length === 1 && header.names.length === 3))
    roles.guess('time', dates[0] ?? serials[0]);
  const distinct = (i: number) => new Set(valuesIn(header, i)).size;
  const texts = holding((text) => !isNumeric(text) && !isDate(text)).sort(
    (a, b) => distinct(a) - distinct(b) || b - a,
  );
  const isBrand =
    texts.length === 1
      ? texts[0] !== roles.free[0] || distinct(texts[0]!) < distinct(roles.free[1] ?? 0) / 2
      : texts.length === 2 && texts.includes(roles.free[0]!);
  if (isBrand) roles.guess('brand', texts[0]);
  if (roles.free.length > 0) roles.guess('shopper', roles.free[0]);

  const rest = roles.free.filter((i) => valuesIn(header, i).length > 0);
  const pairs = header.body.map(
    ({ cells }) => `${cells[roles.at('shopper') ?? 0]}\n${cells[roles.at('brand') ?? -1]}`,
  );
  // A last column of numbers is a count if no shopper has a brand twice; that is settled on the whole file.
  if (
    rest.length === 1 &&
    mostly(valuesIn(header, rest[0]!), isNumeric) &&
    !isUnique(pairs) &&
    !roles.isSettled('count')
  )
    roles.guess('time', rest[0]);
  if (
    !asked &&
    (dates.length > 1 || (texts.length > 1 && !isBrand) || (roles.at('time') === null && rest.length > 1))
  ) {
    throw new InputError(
      'ambiguous-column',
      `The file has no header, and its ${header.names.length} columns cannot be told apart by their values. Number them from 1 with shopperColumn, brandColumn, timeColumn and occasionColumn, or add a header.`,
    );
  }
  const guesses = (['shopper', 'brand', 'time'] as const).flatMap((role) =>
    roles.at(role) === null ? [] : [`${roles.nameOf(role)} is the ${role}`],
  );
  const message = `The file has no header. Going by the values, ${guesses.join(', ')}. If not, number the columns with shopperColumn, brandColumn, timeColumn and occasionColumn.`;
  return asked ? [] : [{ code: 'columns-guessed', message }];
}

/** Columns that were passed over, though the results would differ if they had a role. */
function passedOver(header: Header, roles: Roles): Warning[] {
  const namesOf = (columns: number[]) => listed(columns.map((i) => header.names[i]!));
  const warnings: Warning[] = [];
  const words = roles.isSettled('brand')
    ? []
    : roles.free.filter((i) => mostly(valuesIn(header, i), (text) => /\p{L}/u.test(text) && !isDate(text)));
  if (words.length > 0)
    warnings.push({
      code: 'no-brand-column',
      message: `No column is recognisable as the brand, so all rows count as one product. If the brand is among ${namesOf(words)}, name it with brandColumn.`,
    });
  const years = roles.isSettled('year') ? [] : roles.candidates('year');
  if (
    years.length > 0 &&
    mostly(valuesIn(header, roles.at('time') ?? -1), (text) => /^\p{L}?\d{1,3}$/u.test(text))
  )
    warnings.push({
      code: 'year-not-used',
      message: `${namesOf(years)} is not used, and ${listed([roles.nameOf('time')!])} is read as running on from year to year. If it starts again each year, add a column of dates.`,
    });
  return warnings;
}

export function planLayout(header: Header, options: DatasetOptions): Plan {
  const roles = new Roles(header.names, options);
  const plan = (layout: Layout, brandColumns: number[] = [], warnings: Warning[] = []) => ({
    options,
    layout,
    header,
    roles,
    brandColumns,
    warnings,
  });
  const has = (role: 'shopper' | 'penetration' | 'share') =>
    roles.at(role) !== null || (!roles.isSettled(role) && roles.candidates(role).length > 0);
  if (
    options.layout === 'summary' ||
    (options.layout === undefined && has('penetration') && (has('share') || !has('shopper')))
  ) {
    for (const role of ['brand', 'share', 'penetration', 'frequency'] as const) roles.guess(role);
    const text = roles.free.find((i) => mostly(valuesIn(header, i), (cell) => /\p{L}/u.test(cell)));
    if (text !== undefined) roles.guess('brand', text);
    return plan('summary');
  }

  const isMatrix = isMatrixAsked(options);
  const warnings = header.line === null && !isMatrix ? guessByContent(header, roles) : [];
  roles.guess('shopper');
  if (!isMatrix) roles.guess('brand');
  guessTime(header, roles);
  const matrix =
    isMatrix || (options.layout === undefined && roles.at('brand') === null && roles.at('count') === null)
      ? planMatrix(header, roles, options)
      : null;
  if (matrix) return plan('matrix', matrix.brandColumns, matrix.warnings);

  if (roles.at('shopper') === null) {
    throw new InputError(
      'missing-column',
      `No column is recognisable as the shopper's id. Name it with shopperColumn; the file's columns are ${listed(header.names, 40)}.`,
    );
  }
  const dates = roles.free.filter((i) =>
    mostly(valuesIn(header, i), (text) => isDate(text) && !/^\d+$/.test(text)),
  );
  if (
    dates.length === 1 &&
    /date|time|day|when|_at$/i.test(header.names[dates[0]!]!) &&
    !/birth|dob|join|sign/i.test(header.names[dates[0]!]!)
  )
    roles.guess('time', dates[0]);
  if (roles.at('count') === null && options.layout !== 'counts') roles.guess('occasion');
  if (roles.at('occasion') === null && options.layout !== 'log') roles.guess('count');
  const numbers = roles.free.filter(
    (i) =>
      mostly(valuesIn(header, i), isCount) &&
      !KNOWN_NAMES.weight.flat().includes(columnKey(header.names[i]!)),
  );
  if (options.layout === 'counts' && numbers.length === 1) roles.guess('count', numbers[0]);
  if (options.layout === 'counts' && roles.at('count') === null)
    throw new InputError(
      'missing-column',
      `The layout counts needs the column of purchases. Name it with countColumn; the columns are ${listed(header.names, 40)}.`,
    );
  if (roles.candidates('quantity').length === 1) roles.guess('quantity');
  return plan(roles.at('count') === null ? 'log' : 'counts', [], [...warnings, ...passedOver(header, roles)]);
}

/** Columns of whole numbers that could be counts of purchases, though their names do not say so. */
export function possibleCounts({ header, roles }: Plan): string[] {
  const columns = [
    ...roles.free.filter((i) => !NOT_BRANDS.has(columnKey(header.names[i]!))),
    ...[roles.at('quantity') ?? []].flat(),
  ];
  return columns
    .filter(
      (i) => mostly(valuesIn(header, i), isCount) && valuesIn(header, i).some((text) => parseInt(text) > 1),
    )
    .map((i) => header.names[i]!);
}
