import { Type, type Static, type TObject } from '@sinclair/typebox';
import {
  ByModel,
  Figure,
  DatasetDeletedAt,
  Id,
  Links,
  Name,
  Nullable,
  paging,
  Strict,
  Timestamp,
} from './common.ts';
import { DirichletRequest, DirichletResult } from './dirichlet.ts';
import { fitRecordFields } from './fit-parts.ts';
import {
  BbNbdRequest,
  BbSnbdRequest,
  betaBinomialResult,
  LindRequest,
  LindResult,
  LindValidationRequest,
  LindValidationResult,
} from './lind.ts';
import { NsegRequest, NsegResult } from './nseg.ts';
import { HardCoreRequest, LsdRequest, NbdRequest, repeatResult } from './repeat-buying.ts';

export const fitRequests = [
  DirichletRequest,
  LindRequest,
  BbNbdRequest,
  BbSnbdRequest,
  LindValidationRequest,
  NbdRequest,
  LsdRequest,
  HardCoreRequest,
  NsegRequest,
] as const;

export const FitRequest = ByModel(fitRequests, { title: 'FitRequest' });
export type FitRequest = Static<typeof FitRequest>;

const recorded = (result: TObject, title: string) =>
  Type.Object({ ...fitRecordFields, ...result.properties }, { title });

const results = {
  Dirichlet: DirichletResult,
  Lind: LindResult,
  BbNbd: betaBinomialResult('bb-nbd'),
  BbSnbd: betaBinomialResult('bb-snbd'),
  LindValidation: LindValidationResult,
  Nbd: repeatResult('nbd', ['K', 'A', 'M']),
  Lsd: repeatResult('lsd', ['q', 'A']),
  HardCore: repeatResult('hard-core-nbd', ['K', 'A', 'M', 'hardCoreShare']),
  Nseg: NsegResult,
};

export const LindFit = recorded(LindResult, 'LindFit');

export const Fit = ByModel(
  Object.entries(results).map(([name, result]) => recorded(result, `${name}Fit`)),
  { title: 'Fit', description: 'A fitted model.' },
);

export const FitResult = ByModel(
  Object.entries(results).map(([name, { properties }]) =>
    Type.Object(properties, { title: `${name}Result` }),
  ),
  { title: 'FitResult', description: 'A fit that is not stored.' },
);

export const FitListing = Type.Object(
  {
    id: Id,
    runId: Id,
    createdAt: Timestamp,
    label: Nullable(Type.String()),
    model: Type.String(),
    method: Type.String(),
    datasetId: Nullable(Id),
    datasetDeletedAt: DatasetDeletedAt,
    parameters: Type.Record(Type.String(), Figure()),
    links: Links,
  },
  { title: 'FitListing' },
);
export type FitListing = Static<typeof FitListing>;

export const FitQuery = Strict({
  ...paging,
  model: Type.Optional(Name('Only fits of this model.')),
  method: Type.Optional(Name('Only fits by this method.')),
  label: Type.Optional(Name('Only fits with this label.')),
  datasetId: Type.Optional(Id),
});
export type FitQuery = Static<typeof FitQuery>;
