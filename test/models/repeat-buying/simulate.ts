// Shoppers drawn one at a time: a gamma rate, then Poisson counts. No formula of the models is used.
import { histogramFrom } from '../../../src/models/histogram.ts';
import { countsOfHistogram } from '../../../src/models/nbd/counts.ts';
import { total } from '../fixtures.ts';

const rateOf = (random, { K, A, hardCoreShare = 0 }) =>
  random.uniform() < hardCoreShare ? 0 : A * random.gamma(K);

/** One period's histogram, with its zero class. */
export function drawHistogram(random, market, shoppers) {
  const tally = new Map();
  for (let i = 0; i < shoppers; i++) {
    const count = random.poisson(rateOf(random, market));
    tally.set(count, (tally.get(count) ?? 0) + 1);
  }
  return histogramFrom(tally);
}

/**
 * Buyers of the LSD. As K → 0, a buyer's rate has a density in proportion to e^(−λ/A) (1 − e^(−λ)) / λ, which is a
 * mixture of exponentials with log-uniform means; so the count is geometric, with the ratio 1 − (1 + A)^−U (Kemp 1981).
 */
export function drawLsdHistogram(random, { A }, buyers) {
  const tally = new Map();
  for (let i = 0; i < buyers; i++) {
    const count = 1 + random.poisson(((1 + A) ** random.uniform() - 1) * random.gamma(1));
    tally.set(count, (tally.get(count) ?? 0) + 1);
  }
  return histogramFrom(tally);
}

/** The counts of a histogram, without the non-buyers or with an open last class if asked. */
export function countsOf(histogram, { buyersOnly = false, openFrom = Infinity } = {}) {
  const closed = histogram.filter(({ purchases }) => purchases >= Number(buyersOnly) && purchases < openFrom);
  const shoppers = total(
    histogram.filter(({ purchases }) => purchases >= openFrom).map((one) => one.shoppers),
  );
  return countsOfHistogram(
    shoppers > 0 ? [...closed, { purchases: openFrom, shoppers, orMore: true }] : closed,
    !buyersOnly,
  );
}

/** The cross-table of two periods. `lift` multiplies a shopper's second rate, by their first-period purchases. */
export function drawCells(random, market, shoppers, multiple, lift = () => 1) {
  const cells = new Map();
  for (let i = 0; i < shoppers; i++) {
    const rate = rateOf(random, market);
    const purchases = random.poisson(rate);
    const secondPurchases = random.poisson(rate * multiple * lift(purchases));
    const key = purchases * 10_000 + secondPurchases;
    if (!cells.has(key)) cells.set(key, { purchases, secondPurchases, shoppers: 0 });
    cells.get(key).shoppers++;
  }
  return [...cells.values()];
}

/** What a firm sees that cannot count those who never came. */
export const withoutAbsentees = (cells) =>
  cells.filter(({ purchases, secondPurchases }) => purchases + secondPurchases > 0);

export const meanOf = (values) => total(values) / values.length;

export function spreadOf(values) {
  const mean = meanOf(values);
  return Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}

/** Four standard errors, in relative terms, of a standard deviation over this many normal replications. */
export const spreadTolerance = (replications) => 4 / Math.sqrt(2 * replications);
