import { covarianceAt, deltaMethod } from '../../numerics/covariance.ts';
import type { Histogram } from '../histogram.ts';
import type { NbdForm } from '../nbd/fit-counts.ts';
import { InputError } from '../problems.ts';
import { focalFitOf, type FocalFit } from './focal-fit.ts';
import { checkOwnHistogram } from './problem.ts';
import { findOptimum, objectiveOf, openSearch, type NbdMarket } from './search.ts';

export type BetaBinomialParameters = Record<'r' | 'alpha' | 'a' | 'b' | 'S', number>;

export function betaBinomialParameters({ category, S, attractions }: NbdMarket): BetaBinomialParameters {
  return { r: category.K, alpha: 1 / category.A, a: attractions[0]!, b: S - attractions[0]!, S };
}

export interface BetaBinomialFit extends FocalFit {
  standardErrors: BetaBinomialParameters | null;
}

/**
 * The BB/NBD, or with the shifted form the BB/sNBD: a brand and its category from the brand's histogram alone.
 *
 * @param alsoFrom a market with the brand first, from which to search as well
 */
export function fitBetaBinomial(form: NbdForm, histogram: Histogram, alsoFrom?: NbdMarket): BetaBinomialFit {
  checkOwnHistogram(histogram);
  const search = openSearch(form, histogram, alsoFrom);
  const optimum = findOptimum(search, 0, histogram);
  if (!optimum)
    throw new InputError(
      'out-of-range',
      'These purchase counts are too large for the model. Check that they count purchases, not units or money.',
    );
  const fit = focalFitOf(optimum, 0, histogram, 4);

  const covariance =
    optimum.boundaries.length === 0 ? covarianceAt(objectiveOf(search, 0, histogram), optimum) : null;
  const errors =
    covariance &&
    deltaMethod(
      (point) => Object.values(betaBinomialParameters(search.marketAt(point)!)),
      optimum.point,
      covariance,
    );
  const [r, alpha, a, b, S] = errors ?? [];
  const twin =
    form === 'nbd'
      ? ' Swapping r and a gives the very same histogram wherever r is below S, so no amount of data tells those two markets apart.'
      : '';
  fit.warnings.push({
    code: 'weakly-identified',
    message: `One brand's histogram hardly separates how often shoppers buy the category from how often they choose the brand.${twin} Rely on the fit to the histogram, not on the market share or the share of wallet; for those, use a competitive inference.`,
  });
  return { ...fit, standardErrors: errors && { r: r!, alpha: alpha!, a: a!, b: b!, S: S! } };
}
