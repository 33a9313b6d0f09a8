import { Type, type Static, type TObject } from '@sinclair/typebox';
import { Id, Links, paging, PeriodMultiple, Strict, Timestamp } from './common.ts';
import { DirichletPrediction } from './dirichlet.ts';
import { recordFields, Seed } from './fit-parts.ts';
import { RepeatPrediction } from './repeat-buying.ts';
import { Classes } from './tables.ts';

export const PredictionRequest = Strict(
  {
    periodMultiple: Type.Optional(PeriodMultiple),
    classes: Type.Optional(Classes),
    seed: Type.Optional(Seed),
  },
  { title: 'PredictionRequest' },
);
export type PredictionRequest = Static<typeof PredictionRequest>;

const recorded = (result: TObject, title: string) =>
  Type.Object({ ...recordFields, fitId: Id, model: Type.String(), ...result.properties }, { title });

export const Prediction = Type.Union(
  [recorded(DirichletPrediction, 'MarketPrediction'), recorded(RepeatPrediction, 'RepeatPrediction')],
  {
    title: 'Prediction',
    description: 'What a fit implies. Its fields depend on the model.',
  },
);

export const PredictionListing = Type.Object(
  { id: Id, runId: Id, fitId: Id, createdAt: Timestamp, request: PredictionRequest, links: Links },
  { title: 'PredictionListing' },
);
export type PredictionListing = Static<typeof PredictionListing>;

export const PredictionQuery = Strict({ ...paging, fitId: Type.Optional(Id) });
export type PredictionQuery = Static<typeof PredictionQuery>;
