import { Type, type Static } from '@sinclair/typebox';
import {
  Choice,
  Id,
  Links,
  Name,
  Nullable,
  paging,
  Strict,
  TimeLabel,
  Timestamp,
  Warnings,
} from './common.ts';

const column = (role: string) =>
  Type.Optional(
    Name(`The column that holds ${role}. Guessed from the header if absent; \`none\` for no such column.`),
  );

export const DatasetOptions = Strict({
  shopperColumn: column("the shopper's id"),
  brandColumn: column('the brand'),
  timeColumn: column('the time, as a number or a date'),
  occasionColumn: column('the shopping trip or order'),
  badRows: Type.Optional(
    Choice(['refuse', 'drop'], 'What to do with rows that cannot be used. Default refuse.'),
  ),
});
export type DatasetOptions = Static<typeof DatasetOptions>;

const ColumnName = Nullable(Type.String());
export const Columns = Type.Object(
  { shopper: ColumnName, brand: ColumnName, time: ColumnName, occasion: ColumnName },
  { title: 'Columns', description: "The file's column for each role." },
);
export type Columns = Static<typeof Columns>;

export const WhatWasRead = Type.Object({
  header: Type.Array(Type.String(), { description: 'The names of all columns.' }),
  columns: Columns,
  rows: Type.Integer({ description: 'Rows used.' }),
  purchases: Type.Integer({ description: 'Rows that share shopper, occasion and brand count once.' }),
  shoppers: Type.Integer(),
  brands: Type.Array(Type.Object({ name: Type.String(), purchases: Type.Integer() })),
  timeRange: Nullable(
    Type.Object({
      kind: Type.String(),
      from: TimeLabel('The earliest time.'),
      to: TimeLabel('The latest time.'),
    }),
  ),
  warnings: Warnings,
});
export type WhatWasRead = Static<typeof WhatWasRead>;

export const Dataset = Type.Object(
  {
    id: Id,
    createdAt: Timestamp,
    sha256: Type.String({ description: 'Of the file as it was sent.' }),
    bytes: Type.Integer(),
    fileName: Nullable(Type.String()),
    ...WhatWasRead.properties,
    links: Links,
  },
  { title: 'Dataset', description: 'A stored panel file and what was read from it.' },
);
export type Dataset = Static<typeof Dataset>;

export const DatasetQuery = Strict({
  ...paging,
  sha256: Type.Optional(Type.String({ pattern: '^[0-9a-f]{64}$' })),
});
export type DatasetQuery = Static<typeof DatasetQuery>;
