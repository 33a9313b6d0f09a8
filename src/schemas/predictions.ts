import { Type, type Static, type TObject } from '@sinclair/typebox';
import { Id, Links, paging, Strict, Timestamp } from './common.ts';
import { DirichletPrediction, Scenario } from './dirichlet.ts';
import { recordFields, Seed } from './fit-parts.ts';
import { RepeatPrediction } from './repeat-buying.ts';
import { NsegForecast } from './nseg.ts';
import { TableOptions } from './tables.ts';

export const PredictionRequest = Strict(
  {
    ...Type.Pick(TableOptions, ['periodMultiple', 'classes', 'horizon', 'after', 'until', 'maxPurchases'])
      .properties,
    simulations: Type.Optional(
      Type.Integer({
        minimum: 100,
        maximum: 10_000,
        description: 'For NSEG. Default 4,000, or fewer for a large cohort.',
      }),
    ),
    scenario: Type.Optional(Scenario),
    seed: Type.Optional(Seed),
  },
  { title: 'PredictionRequest' },
);
export type PredictionRequest = Static<typeof PredictionRequest>;

const recorded = (result: TObject, title: string) =>
  Type.Object({ ...recordFields, fitId: Id, model: Type.String(), ...result.properties }, { title });

export const Prediction = Type.Union(
  [
    recorded(DirichletPrediction, 'MarketPrediction'),
    recorded(RepeatPrediction, 'RepeatPrediction'),
    recorded(NsegForecast, 'NsegPrediction'),
  ],
  {
    title: 'Prediction',
    description: 'What a fit implies. Its fields depend on the model.',
  },
);

export const PredictionResult = Type.Union([DirichletPrediction, RepeatPrediction, NsegForecast], {
  title: 'PredictionResult',
  description: 'A prediction that is not stored.',
});

export const PredictionListing = Type.Object(
  { id: Id, runId: Id, fitId: Id, createdAt: Timestamp, request: PredictionRequest, links: Links },
  { title: 'PredictionListing' },
);
export type PredictionListing = Static<typeof PredictionListing>;

export const PredictionQuery = Strict({ ...paging, fitId: Type.Optional(Id) });
export type PredictionQuery = Static<typeof PredictionQuery>;
