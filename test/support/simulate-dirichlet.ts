// The Dirichlet model acted out shopper by shopper. It uses none of the model's formulas, so it can check them.
import { Random } from '../../src/numerics/random.ts';

function pick(random, weights) {
  let left = random.uniform() * weights.reduce((a, b) => a + b);
  for (let i = 0; i < weights.length - 1; i++) if ((left -= weights[i]) < 0) return i;
  return weights.length - 1;
}

/** One shopper's number of category purchases in this period and, under the NBD, in the next. */
function purchaseCounts(random, category, periodMultiple) {
  if (category.kind === 'empirical') {
    const sizes = category.histogram.map(({ shoppers }) => shoppers);
    return [category.histogram[pick(random, sizes)].purchases];
  }
  const rate = () => random.gamma(category.K) * category.A * periodMultiple;
  if (category.kind === 'nbd') {
    const own = rate();
    return [random.poisson(own), random.poisson(own)];
  }
  if (random.uniform() > category.penetration) return [0];
  if (category.kind === 'shifted-nbd') return [1 + random.poisson(rate())];
  for (;;) {
    const count = random.poisson(rate());
    if (count > 0) return [count];
  }
}

/**
 * Shoppers as `{ purchases, next }`: the indices of the brands bought, in order, in one period and the next
 * (undefined where the category's distribution has no next period). The attractions must cover all brands.
 */
export function simulateDirichlet({ category, attractions }, { shoppers, seed, periodMultiple = 1 }) {
  const random = new Random(seed);
  return Array.from({ length: shoppers }, () => {
    // Independent gammas, as shares of their sum, are Dirichlet.
    const preferences = attractions.map((attraction) => random.gamma(attraction));
    const [purchases, next] = purchaseCounts(random, category, periodMultiple).map((count) => {
      const brands = [];
      while (brands.length < count) brands.push(pick(random, preferences));
      return brands;
    });
    return { purchases, next };
  });
}
