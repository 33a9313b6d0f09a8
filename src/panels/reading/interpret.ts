// Gives every staged row its numbers, and finds the rows that have none.
import type { Warning } from '../../models/problems.ts';
import type { DatasetOptions } from '../../schemas/datasets.ts';
import { rowsOfQuery, type Connection } from '../duck.ts';
import { readBrands } from './brand-column.ts';
import type { Plan } from './layout.ts';
import { allValues, lookupOf, type Lookup } from './lookup.ts';
import { MISSING_ID } from './names.ts';
import { decimalOf, parseNumber, type DecimalHints } from './numbers.ts';
import { LINES_SHOWN, type Reason, type Skipped } from './skipped.ts';
import { CELL_SEPARATOR, sqlList, type Staged } from './stage.ts';
import { readTimes, type AxisForm } from './time-column.ts';

export interface Interpretation {
  /** The FROM and WHERE clauses that give the usable rows. */
  from: string;
  /** SQL for each of a row's numbers; null where the file has no such column. */
  values: Record<'brand' | 'time' | 'occasion' | 'count' | 'weight' | 'cell', string | null>;
  brands: { name: string; spellings: string[] }[];
  form: AxisForm | null;
  /** The different combinations of the filtered columns. */
  cells: string[][];
  warnings: Warning[];
}

const MOST_PURCHASES = 1e6;

/** Null where some rows are unusable and the staging cannot say which; the file must then go row by row. */
export async function interpret(
  db: Connection,
  staged: Staged,
  plan: Plan,
  options: DatasetOptions,
  hints: DecimalHints,
  skipped: Skipped,
): Promise<Interpretation | null> {
  const has = (column: string) => staged.columns.has(column);
  const numbers = async (
    role: 'count' | 'quantity' | 'weight',
    check: (value: number | null) => number | null,
    fallback = hints,
  ) => {
    if (!has(role)) return null;
    const name = plan.roles.nameOf(role) ?? 'of a brand';
    const texts = await allValues(db, role, name);
    const decimal = decimalOf(texts, fallback, name);
    return lookupOf(db, role, texts, (text) => check(parseNumber(text, decimal)));
  };
  const brands = has('brand')
    ? await readBrands(
        db,
        plan.roles.nameOf('brand') ?? '',
        plan.brandColumns.map((i) => plan.header.names[i]!.replace(/ \[\d+\]$/, '')),
      )
    : null;
  const times = has('time') ? await readTimes(db, staged, plan, options, hints) : null;
  const count = await numbers('count', (value) =>
    Number.isInteger(value) && value! >= 0 && value! <= MOST_PURCHASES ? value : null,
  );
  // Only the sign of a quantity matters, and that is the same with either decimal mark.
  const quantity = await numbers('quantity', (value) => (value !== null && value <= 0 ? null : 1), {
    usual: '.',
    ...hints,
  });
  const weight = await numbers('weight', (value) =>
    value !== null && value >= 0 && value < 1e12 ? value : null,
  );
  const cellTexts = has('cell') ? await allValues(db, 'cell', 'that is filtered by') : [];
  const cellIndices = new Map(cellTexts.map((text, i) => [text, i]));
  const cell = has('cell') ? await lookupOf(db, 'cell', cellTexts, (text) => cellIndices.get(text)!) : null;

  const lacking = (lookup: Lookup | null | undefined) =>
    lookup && !lookup.isComplete ? `(${lookup.value}) IS NULL` : null;
  // A count of 0 says that the shopper was there and bought nothing, which needs no brand or time.
  const whenBought = (fault: string | null) =>
    fault && (count ? `${fault} AND ${count.value} IS DISTINCT FROM 0` : fault);
  const candidates: [Reason, string | null, string?][] = [
    ['no-shopper', staged.isScreened ? `shopper IN (${sqlList(MISSING_ID)})` : null],
    ['rounded-id', "contains(shopper, 'E+') AND regexp_full_match(shopper, '\\d([.,]\\d{1,9})?E\\+\\d+')"],
    ['return', count ? null : lacking(quantity)],
    ['no-brand', whenBought(lacking(brands?.lookup))],
    [
      'bad-time',
      whenBought(lacking(times?.lookup)),
      has('clock') ? "trim(staged.time || ' ' || staged.clock)" : 'staged.time',
    ],
    ['bad-count', lacking(count), 'staged.count'],
    ['bad-weight', lacking(weight), 'staged.weight'],
  ];
  const faults = candidates.filter(([, condition]) => condition !== null);
  const fault = `CASE ${faults.map(([, condition], i) => `WHEN ${condition} THEN ${i}`).join(' ')} END`;
  const joined = (lookups: (Lookup | null | undefined)[]) =>
    `staged ${lookups.map((lookup) => lookup?.join ?? '').join(' ')}`;
  const checked = joined([
    count,
    ...[brands?.lookup, times?.lookup, quantity, weight].filter((lookup) => lacking(lookup)),
  ]);
  const found = (
    await rowsOfQuery(
      db,
      `SELECT DISTINCT ${fault} AS fault FROM ${checked} WHERE fault IS NOT NULL ORDER BY 1`,
    )
  ).map(([i]) => Number(i));
  if (found.length > 0) {
    const line =
      staged.isScreened || found.every((i) => faults[i]![0] === 'return') ? await staged.line() : null;
    if (line === null) return null;
    for (const i of found) {
      const [reason, , example = "''"] = faults[i]!;
      const rows = await rowsOfQuery(
        db,
        `SELECT line, example, count(*) OVER () FROM (SELECT DISTINCT ${line} AS line, ${example} AS example FROM ${checked} WHERE ${fault} = ${i}) ORDER BY 1 LIMIT ${LINES_SHOWN}`,
      );
      skipped.add(
        reason,
        rows.map(([at]) => Number(at)),
        Number(rows[0]![2]),
        rows[0]![1] as string,
      );
    }
  }

  const orZero = (lookup?: Lookup) =>
    lookup ? (lookup.isComplete ? lookup.value : `coalesce(${lookup.value}, 0)`) : null;
  return {
    from: `FROM ${joined([brands?.lookup, times?.lookup, count, found.length > 0 ? quantity : null, weight, cell])}${found.length > 0 ? ` WHERE ${fault} IS NULL` : ''}`,
    values: {
      brand: orZero(brands?.lookup),
      time: orZero(times?.lookup),
      occasion:
        has('occasion') && !count ? `if(occasion IN (${sqlList(MISSING_ID)}), 0, hash(occasion))` : null,
      count: count?.value ?? null,
      weight: weight?.value ?? null,
      cell: cell?.value ?? null,
    },
    brands: brands?.brands ?? [{ name: '', spellings: [] }],
    form: times?.form ?? null,
    cells: cellTexts.map((text) => text.split(CELL_SEPARATOR).map((value) => value.trim())),
    warnings: brands?.warnings ?? [],
  };
}
