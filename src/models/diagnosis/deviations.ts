// Which of a Dirichlet fit's deviations are more than sampling noise.
import { clamp, range, ratio } from '../../numerics/arrays.ts';
import { Random } from '../../numerics/random.ts';
import { categoryOf } from '../dirichlet/category.ts';
import {
  evidenceOfPanel,
  evidenceOfSummary,
  type Evidence,
  type MarketSummary,
} from '../dirichlet/evidence.ts';
import { fitDirichlet, type DirichletOptions } from '../dirichlet/fit.ts';
import type { Market } from '../dirichlet/market.ts';
import { measuresOf } from '../dirichlet/measures.ts';
import { ObservedMarket } from '../dirichlet/observed-market.ts';
import type { PanelTallies } from '../dirichlet/tallies.ts';
import { TheoreticalMarket, type DirichletModel } from '../dirichlet/theoretical-market.ts';
import { InputError } from '../problems.ts';
import { judge, type Judgement } from './bootstrap.ts';
import { resampledSummary } from './resampled-summary.ts';
import { ShopperSampler } from './sampler.ts';

/** `repeatRate` is left out: its error depends on how many purchases share a time, which the model does not describe. */
export const TESTED_MEASURES = [
  'penetration',
  'purchaseFrequency',
  'categoryFrequency',
  'shareOfRequirements',
  'soleBuyers',
  'onceOnly',
  'repeatBuyers',
] as const;
export type TestedMeasure = (typeof TESTED_MEASURES)[number];

/** Pairs are tested among this many of the largest brands. */
const PAIRED_BRANDS = 20;
/** The shoppers and purchases that are simulated in all: a few seconds' work. */
const BUDGET = 3e7;
/** A smaller simulated sample stands in for the real one only where it has this many buyers of a brand, or of a pair. */
const ENOUGH_BUYERS = 20;

export interface Fitted {
  model: DirichletModel;
  evidence: Evidence;
  options: DirichletOptions;
  /** The figures as they were given, for a fit to a summary. */
  summary: MarketSummary | null;
  shoppers: number;
}

/** Tallies `shoppers` draws of the sampler, with the brands in their own order. */
export type Tally = (sampler: ShopperSampler, shoppers: number, withNextPeriod: boolean) => PanelTallies;

export interface Compared extends Judgement {
  observed: number;
  theoretical: number;
  deviation: number;
  /** The deviation as a share of the norm. */
  relativeDeviation: number | null;
}
export type BrandDeviation = { brand: string; measure: TestedMeasure } & Compared;
export type PairDeviation = { brand: string; otherBrand: string } & Compared;

type Pair = readonly [number, number];
type Sides = [observed: number | null, theoretical: number | null][];

const coefficient = (market: Market, [i, j]: Pair) =>
  ratio(market.overlap(i, j).buyers, market.brandTotals(i).buyers * market.brandTotals(j).buyers);

function sidesOf(
  { observed, tallies, names }: Evidence,
  model: DirichletModel,
  pairs: readonly Pair[],
): Record<'brands' | 'pairs', Sides> {
  const norms = new TheoreticalMarket(model);
  const theoretical = measuresOf(norms, names.length).brands;
  const seen = tallies && new ObservedMarket(tallies);
  return {
    brands: observed.brands.flatMap((brand, j) =>
      TESTED_MEASURES.map((measure): Sides[number] => [
        brand.marketShare! > 0 ? brand[measure] : null,
        theoretical[j]![measure],
      ]),
    ),
    pairs: pairs.map((pair) => [seen && coefficient(seen, pair), coefficient(norms, pair)]),
  };
}

const gaps = (sides: Sides) =>
  sides.map(([observed, theoretical]) =>
    observed === null || theoretical === null ? null : observed - theoretical,
  );

/** A brand that nobody in a simulated panel bought is left out of its refit, as it would be in a real one. */
function refitted(evidence: Evidence, options: DirichletOptions): DirichletModel {
  const { tallies, names, counts } = evidence;
  const bought = range(0, names.length - 1).filter((j) => !tallies || tallies.brands[j]!.joint.length > 0);
  if (bought.length === names.length) return fitDirichlet(evidence, options, { isBrief: true }).model;
  const present = evidenceOfPanel(
    { ...tallies!, brands: bought.map((j) => tallies!.brands[j]!), pairs: [] },
    counts.nonBuyersKnown,
  );
  const excludeBrands = options.excludeBrands?.filter((name) => present.names.includes(name));
  const { model } = fitDirichlet(present, { ...options, excludeBrands }, { isBrief: true });
  return { ...model, attractions: names.map((_, j) => model.attractions[bought.indexOf(j)] ?? 0) };
}

export function findDeviations(
  { model, evidence, options, summary, shoppers }: Fitted,
  tally: Tally,
  seed: number,
  simulations: number,
) {
  const { names, observed, counts, tallies } = evidence;
  const withNextPeriod =
    model.category.kind === 'nbd' && observed.brands.some(({ repeatBuyers }) => repeatBuyers !== null);
  const work = simulations * (1 + categoryOf(model.category).mean) * (withNextPeriod ? 2 : 1);
  const sampleSize = Math.min(Math.round(shoppers), clamp(Math.floor(BUDGET / work), 200, 50_000));
  const shrink = Math.sqrt(sampleSize / Math.round(shoppers));
  const pairs = range(1, tallies ? Math.min(names.length, PAIRED_BRANDS) - 1 : 0).flatMap((j) =>
    range(0, j - 1).map((i): Pair => [i, j]),
  );

  const random = new Random(seed);
  const sampler = new ShopperSampler(model, random);
  const replicates = range(1, simulations).flatMap(() => {
    const simulated = tally(sampler, sampleSize, withNextPeriod);
    try {
      const again = summary
        ? evidenceOfSummary(resampledSummary(summary, simulated, 1 / shrink, random))
        : evidenceOfPanel(simulated, counts.nonBuyersKnown);
      return [
        sidesOf(
          again,
          refitted({ ...again, counts: { ...again.counts, nonBuyersKnown: counts.nonBuyersKnown } }, options),
          pairs,
        ),
      ];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  if (replicates.length < simulations / 2) {
    throw new InputError(
      'sample-too-small',
      `Only ${replicates.length} of ${simulations} samples like this one could be fitted, so sampling alone can do almost anything to it. Use more shoppers or a longer period.`,
    );
  }

  const real = sidesOf(evidence, model, pairs);
  const norms = new TheoreticalMarket(model);
  const family = (name: 'brands' | 'pairs', buyersAt: (k: number) => number) => {
    const testable = gaps(real[name]).map((gap, k) =>
      buyersAt(k) * sampleSize < (shrink < 1 ? ENOUGH_BUYERS : 5) ? null : gap,
    );
    const { judgements, jointly } = judge(
      testable,
      replicates.map((replicate) => gaps(replicate[name])),
      shrink,
    );
    const compared = real[name].map(([seen, norm], k): Compared | null =>
      seen === null || norm === null
        ? null
        : {
            observed: seen,
            theoretical: norm,
            deviation: seen - norm,
            relativeDeviation: ratio(seen - norm, norm),
            ...judgements[k]!,
          },
    );
    return { compared, jointly };
  };
  const brandAt = (k: number) => Math.floor(k / TESTED_MEASURES.length);
  const ofBrands = family('brands', (k) => norms.brandTotals(brandAt(k)).buyers);
  const ofPairs = family('pairs', (k) => norms.overlap(...pairs[k]!).buyers);
  return {
    simulations: replicates.length,
    sampleSize,
    brands: ofBrands.compared.flatMap((one, k): BrandDeviation[] =>
      one
        ? [{ brand: names[brandAt(k)]!, measure: TESTED_MEASURES[k % TESTED_MEASURES.length]!, ...one }]
        : [],
    ),
    pairs: ofPairs.compared.flatMap((one, k): PairDeviation[] =>
      one ? [{ brand: names[pairs[k]![0]]!, otherBrand: names[pairs[k]![1]]!, ...one }] : [],
    ),
    /** Whether one S suits all brands: their penetrations, taken together. */
    commonSPValue: ofBrands.jointly(names.map((_, j) => j * TESTED_MEASURES.length)),
  };
}
export type Deviations = ReturnType<typeof findDeviations>;
