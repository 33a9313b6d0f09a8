import { InputError, listed } from '../models/problems.ts';
import type { DatasetOptions } from '../schemas/datasets.ts';

export const ROLES = ['shopper', 'brand', 'time', 'occasion'] as const;
export type Role = (typeof ROLES)[number];

/** The position of each role's column. */
export type Roles = Record<Role, number | null>;

/** A column name without what varies between exports: case, accents, spaces and punctuation. */
export const columnKey = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const withIdSuffixes = (stems: string) =>
  stems
    .split(' ')
    .flatMap((stem) => ['', 'id', 'no', 'nr', 'number', 'key', 'code'].map((suffix) => stem + suffix));

/** Names for each role, in tiers: a column of a later tier is used only where no earlier one is present. */
const KNOWN_NAMES: Record<Role, string[][]> = {
  shopper: [
    withIdSuffixes(
      'shopper panel panelist panellist household hh hhld customer cust buyer consumer respondent member client user',
    ),
    ['id'],
  ],
  brand: [['brand', 'brandname'], withIdSuffixes('brand')],
  time: [
    ['date', 'purchasedate', 'transactiondate', 'orderdate', 'timestamp', 'datetime'],
    ['time', 'week', 'day', 'month', 'period'],
  ],
  occasion: [withIdSuffixes('occasion trans transaction trip basket order receipt invoice visit')],
};

function named(header: readonly string[], wanted: string, option: string): number | null {
  for (const key of [(name: string) => name, columnKey]) {
    const found = header.flatMap((name, i) => (key(name) !== '' && key(name) === key(wanted) ? [i] : []));
    if (found.length === 1) return found[0]!;
  }
  if (wanted === 'none') return null;
  throw new InputError(
    'missing-column',
    `${option} is ${listed([wanted])}, but the file has no one column of that name. Its columns are ${listed(header, 40)}.`,
  );
}

function guessed(header: readonly string[], role: Role, taken: ReadonlySet<number | null>): number | null {
  for (const tier of KNOWN_NAMES[role]) {
    const found = header.flatMap((name, i) => (!taken.has(i) && tier.includes(columnKey(name)) ? [i] : []));
    if (found.length > 1) {
      throw new InputError(
        'ambiguous-column',
        `The columns ${listed(found.map((i) => header[i]!))} could each be the ${role}. Say which with ${role}Column.`,
      );
    }
    if (found.length === 1) return found[0]!;
  }
  return null;
}

/** Gives each role its column: the one the user names, or else the one whose name is usual for it. */
export function assignRoles(header: readonly string[], options: DatasetOptions): Roles {
  const roles: Roles = { shopper: null, brand: null, time: null, occasion: null };
  for (const role of ROLES) {
    const wanted = options[`${role}Column`];
    if (wanted !== undefined) roles[role] = named(header, wanted, `${role}Column`);
  }
  for (const role of ROLES) {
    if (options[`${role}Column`] === undefined)
      roles[role] = guessed(header, role, new Set(Object.values(roles)));
  }
  if (roles.shopper === null) {
    throw new InputError(
      'missing-column',
      `No column is recognisable as the shopper's id. Name it with shopperColumn; the file's columns are ${listed(header, 40)}.`,
    );
  }
  return roles;
}
