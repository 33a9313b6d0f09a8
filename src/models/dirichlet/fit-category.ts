import { sumBy } from '../../numerics/arrays.ts';
import { buyersOf, isOpen, shoppersIn, shoppersWith } from '../histogram.ts';
import type { LikelihoodFit } from '../likelihood.ts';
import type { Counts } from '../nbd/counts.ts';
import { fitCounts, type CountMethod, type Wording } from '../nbd/fit-counts.ts';
import { InputError, type Warning } from '../problems.ts';
import type { CategorySpec } from './category.ts';

export interface CategoryFit {
  spec: CategorySpec;
  /** For all shoppers, non-buyers included. Null unless the fit maximises it. */
  likelihood: (LikelihoodFit<'K' | 'A' | 'M'> & { parameterCount: number }) | null;
  warnings: Warning[];
}

const WORDING: Wording = {
  subject: 'the category',
  withoutNonBuyers: 'set categoryDistribution to "shifted-nbd" or "empirical", which describe buyers only.',
  whenTooRegular:
    'If buying really is this regular, set categoryDistribution to "empirical", with a histogram or a panel.',
};

/** The log-likelihood of classes that are each given their observed share. */
function saturated(classes: readonly number[]): number {
  const total = sumBy(classes, (shoppers) => shoppers);
  return sumBy(classes, (shoppers) => (shoppers > 0 ? shoppers * Math.log(shoppers / total) : 0));
}

function empirical({ histogram }: Counts, method: CountMethod): CategoryFit {
  if (!histogram || isOpen(histogram)) {
    throw new InputError(
      'missing-figure',
      'The empirical distribution needs every class of category purchases. Give a panel, or summary.category.histogram without an open last class.',
    );
  }
  const likelihood = {
    logLikelihood: saturated(histogram.map(({ shoppers }) => shoppers)),
    parameterCount: histogram.length - 1,
    converged: true,
    standardErrors: { K: null, A: null, M: null },
  };
  return {
    spec: { kind: 'empirical', histogram },
    likelihood: method === 'maximum-likelihood' ? likelihood : null,
    warnings: [],
  };
}

/** Fits the distribution of category purchases (Ehrenberg C.2). */
export function fitCategory(kind: CategorySpec['kind'], method: CountMethod, counts: Counts): CategoryFit {
  if (kind === 'empirical') return empirical(counts, method);
  const { nbd, likelihood, warnings } = fitCounts(kind, method, counts, WORDING);
  if (kind === 'nbd')
    return {
      spec: { kind, ...nbd },
      likelihood: likelihood && { ...likelihood, parameterCount: 2 },
      warnings,
    };

  const spec = { kind, ...nbd, penetration: counts.penetration };
  if (!likelihood) return { spec, likelihood, warnings };
  // The share of non-buyers is one more parameter; counting it keeps the BIC comparable with the NBD's.
  const nonBuyers = shoppersWith(counts.histogram!, 0);
  return {
    spec,
    likelihood: {
      converged: likelihood.converged,
      logLikelihood:
        likelihood.logLikelihood + saturated([nonBuyers, shoppersIn(buyersOf(counts.histogram!))]),
      parameterCount: nonBuyers > 0 ? 3 : 2,
      standardErrors: { ...likelihood.standardErrors, M: null },
    },
    warnings,
  };
}
