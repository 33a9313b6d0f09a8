import { nameKey } from '../models/dirichlet/brand-list.ts';
import { InputError, type Warning } from '../models/problems.ts';
import { MOST_BRANDS } from '../schemas/common.ts';
import type { DatasetOptions, WhatWasRead } from '../schemas/datasets.ts';
import { assignRoles, type Role } from './columns.ts';
import { chunksOf, columnBytes, countOf, keyOfHash, withDuckDb, type Connection } from './duck.ts';
import { PurchaseWriter } from './purchase-file.ts';
import { headerOf, stage } from './stage.ts';
import { AxisFinder, labelOf, type TimeAxis } from './time-axis.ts';
import { TIME_FORMATS } from './time-formats.ts';

export interface Reading {
  /** The options with every guess filled in, so that a later release reads the file the same way. */
  options: DatasetOptions;
  read: WhatWasRead;
  /** In the order of their indices in the purchase file. */
  brands: string[];
  axis: TimeAxis | null;
}

async function distinct(db: Connection, role: Role): Promise<string[]> {
  const values = [];
  for await (const chunk of chunksOf(db, `SELECT DISTINCT ${role} FROM staged ORDER BY 1`))
    values.push(...(chunk.getColumnValues(0) as string[]));
  return values;
}

async function lookup(db: Connection, table: string, entries: Iterable<[string, number]>): Promise<void> {
  await db.run(`CREATE TABLE ${table} (text VARCHAR, value DOUBLE)`);
  const appender = await db.createAppender(table);
  for (const [text, value] of entries) {
    appender.appendVarchar(text);
    appender.appendDouble(value);
    appender.endRow();
  }
  appender.closeSync();
}

const JOINED = 'staged LEFT JOIN brands ON brands.text = brand LEFT JOIN times ON times.text = time';
const USABLE = "shopper <> '' AND brands.value IS NOT NULL AND times.value IS NOT NULL";

/** Reads a purchase log, and writes its purchases to `purchasePath`. */
export async function readPanel(
  path: string,
  options: DatasetOptions,
  purchasePath: string,
  scratch: string,
): Promise<Reading> {
  const header = await headerOf(path);
  const roles = assignRoles(header, options);
  const nameOf = (role: Role) => (roles[role] === null ? null : header[roles[role]]!);
  const warnings: Warning[] = [];
  return withDuckDb(scratch, async (db) => {
    await stage(db, path, header, roles);

    const spellings = (await distinct(db, 'brand')).filter((name) => name !== '' || roles.brand === null);
    const keys = [...new Set(spellings.map(nameKey))];
    if (keys.length > MOST_BRANDS)
      throw new InputError(
        'too-many-brands',
        `The brand column has over ${MOST_BRANDS} values. Check brandColumn.`,
      );
    const brands = keys.map((key) => spellings.find((name) => nameKey(name) === key)!);
    await lookup(
      db,
      'brands',
      spellings.map((name) => [name, keys.indexOf(nameKey(name))]),
    );

    const texts = await distinct(db, 'time');
    const matches = (format: { parse(text: string): number | null }) =>
      texts.filter((text) => format.parse(text) !== null).length;
    const format =
      matches(TIME_FORMATS.date) > matches(TIME_FORMATS.number) ? TIME_FORMATS.date : TIME_FORMATS.number;
    const times = texts
      .map((text) => [text, roles.time === null ? 0 : format.parse(text)])
      .filter((entry): entry is [string, number] => entry[1] !== null);
    await lookup(db, 'times', times);
    const finder = new AxisFinder(format.kind);
    for (const [, time] of times) finder.add(time);

    const bad = await countOf(db, `SELECT count(*) FROM ${JOINED} WHERE NOT (${USABLE})`);
    if (bad > 0) {
      const first = await countOf(db, `SELECT min(staged.rowid) + 1 FROM ${JOINED} WHERE NOT (${USABLE})`);
      const message = `${bad} rows have no shopper, no brand or a time that is neither a number nor YYYY-MM-DD; the first is data row ${first}.`;
      if (options.badRows !== 'drop')
        throw new InputError('unusable-rows', `${message} Correct them, or set badRows to drop.`);
      warnings.push({ code: 'rows-dropped', message });
    }

    const writer = new PurchaseWriter(purchasePath);
    const purchases = brands.map(() => 0);
    const seen = new Set<string>();
    let [rows, shoppers, current] = [0, 0, -1n];
    const sql = `SELECT hash(shopper), times.value, brands.value, if(occasion = '', 0, hash(occasion))::UBIGINT FROM ${JOINED} WHERE ${USABLE} ORDER BY shopper, 2`;
    try {
      for await (const chunk of chunksOf(db, sql)) {
        const [shopper, occasion] = [0, 3].map((column) => new BigUint64Array(columnBytes(chunk, column, 8)));
        const [time, brand] = [1, 2].map((column) => new Float64Array(columnBytes(chunk, column, 8)));
        for (let i = 0; i < chunk.rowCount; i++, rows++) {
          if (shopper![i] !== current) {
            if (shoppers++ > 0) writer.endShopper(keyOfHash(current));
            current = shopper![i]!;
            seen.clear();
          }
          const key = `${occasion![i]} ${brand![i]}`;
          if (occasion![i] !== 0n && seen.has(key)) continue;
          seen.add(key);
          purchases[brand![i]!]!++;
          writer.purchase(time![i]!, brand![i]!);
        }
      }
      writer.endShopper(keyOfHash(current));
    } finally {
      writer.close();
    }
    if (rows === 0)
      throw new InputError(
        'empty-file',
        'The file has a header but no usable rows. Send one row a purchase.',
      );

    const axis = roles.time === null ? null : finder.axis;
    const columns = {
      shopper: nameOf('shopper'),
      brand: nameOf('brand'),
      time: nameOf('time'),
      occasion: nameOf('occasion'),
    };
    return {
      options: {
        ...options,
        ...Object.fromEntries(
          Object.entries(columns).map(([role, name]) => [`${role}Column`, name ?? 'none']),
        ),
      },
      brands,
      axis,
      read: {
        header,
        columns,
        rows,
        purchases: purchases.reduce((a, b) => a + b, 0),
        shoppers,
        brands:
          roles.brand === null
            ? []
            : brands
                .map((name, j) => ({ name, purchases: purchases[j]! }))
                .sort((a, b) => b.purchases - a.purchases),
        timeRange: axis && {
          kind: axis.kind,
          from: labelOf(axis.kind, axis.first),
          to: labelOf(axis.kind, axis.last),
        },
        warnings,
      },
    };
  });
}
