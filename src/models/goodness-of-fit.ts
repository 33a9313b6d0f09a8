import { sum, sumBy } from '../numerics/arrays.ts';
import { chiSquareTail } from '../numerics/special.ts';
import { isOpen, shoppersIn, type Histogram } from './histogram.ts';
import { shown, type Warning } from './problems.ts';

export interface ComparedClass {
  fromPurchases: number;
  /** Null for the open last class. */
  toPurchases: number | null;
  observed: number;
  expected: number;
}

export interface GoodnessOfFit {
  classes: ComparedClass[];
  chiSquare: number;
  degreesOfFreedom: number;
  /** Null where the parameters use up all the classes. */
  pValue: number | null;
  /** The share of shoppers who would have to change class for a perfect fit: the size of the misfit. */
  misplaced: number;
}

/** Pearson's approximation needs about this many shoppers expected in each class. */
const LEAST_EXPECTED = 5;
const LAST_CLOSED_CLASS = 1000;

/** Pearson's test of expected against observed counts by class; the last entry of each is an open class. */
export function chiSquareTest(
  observed: readonly number[],
  expected: readonly number[],
  parameterCount: number,
  first = 0,
): GoodnessOfFit {
  const classes: ComparedClass[] = [];
  let left = sum(expected);
  let current: ComparedClass | null = null;
  expected.forEach((count, i) => {
    if (!current)
      classes.push((current = { fromPurchases: first + i, toPurchases: null, observed: 0, expected: 0 }));
    current.observed += observed[i]!;
    current.expected += count;
    left -= count;
    if (current.expected >= LEAST_EXPECTED && left >= LEAST_EXPECTED) {
      current.toPurchases = first + i;
      current = null;
    }
  });
  const chiSquare = sumBy(classes, (one) => (one.observed - one.expected) ** 2 / one.expected);
  const degreesOfFreedom = Math.max(0, classes.length - 1 - parameterCount);
  return {
    classes,
    chiSquare,
    degreesOfFreedom,
    pValue: degreesOfFreedom > 0 ? chiSquareTail(chiSquare, degreesOfFreedom) : null,
    misplaced: sumBy(classes, (one) => Math.abs(one.observed - one.expected)) / (2 * sum(observed)),
  };
}

/**
 * Tests a histogram against a model. `probabilitiesUpTo(n)` gives the model's P(0), …, P(n); with `first` = 1
 * the histogram holds buyers only, and so must they.
 */
export function histogramFit(
  histogram: Histogram,
  probabilitiesUpTo: (largest: number) => number[],
  parameterCount: number,
  first = 0,
): GoodnessOfFit {
  const openClass = Math.min(
    histogram.at(-1)!.purchases + (isOpen(histogram) ? 0 : 1),
    LAST_CLOSED_CLASS + 1,
  );
  const closed = probabilitiesUpTo(openClass - 1).slice(first);
  const total = shoppersIn(histogram);
  const expected = [...closed, Math.max(0, 1 - sum(closed))].map((probability) => probability * total);
  const observed = expected.map(() => 0);
  for (const { purchases, shoppers } of histogram)
    observed[Math.min(purchases, openClass) - first]! += shoppers;
  return chiSquareTest(observed, expected, parameterCount, first);
}

export function poorFitWarnings(
  { chiSquare, degreesOfFreedom, pValue, misplaced }: GoodnessOfFit,
  subject: string,
): Warning[] {
  if (pValue === null || pValue >= 0.01) return [];
  const test = `chi-square ${shown(chiSquare)} on ${degreesOfFreedom} degrees of freedom, p ${pValue < 1e-4 ? '< 0.0001' : `= ${shown(pValue)}`}`;
  const message = `The model does not reproduce the histogram of ${subject} (${test}): ${shown(100 * misplaced)}% of shoppers are in another class than expected. In a large sample a small misfit is significant too, so judge by that share.`;
  return [{ code: 'poor-fit', message }];
}
