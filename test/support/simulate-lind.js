// Simulated markets for LIND, drawn shopper by shopper. The full study in bench/ and its quick subset in the tests
// share this file, so it takes what it needs from the service's code as arguments.

/** A market of 2 to 40 brands and 1.2 to 60 purchases a buyer, and one sample of its category buyers. */
export function simulateMarket(random) {
  const between = (low, high) => low * (high / low) ** random.uniform();
  const brandCount = Math.round(between(2, 40));
  const [r, S, buyers] = [between(0.3, 5), between(0.3, 10), Math.round(between(2000, 20_000))];
  const A = (between(1.2, 60) - 1) / r;
  const sizes = Array.from({ length: brandCount }, (_, j) => between(0.7, 1.4) / (j + 1));
  const attractions = sizes.map((size) => (S * size) / sizes.reduce((a, b) => a + b));
  const focal = Math.floor(random.uniform() * Math.min(brandCount, 6));

  return sampleMarket(
    { category: { kind: 'shifted-nbd', K: r, A, penetration: 1 }, S, attractions },
    buyers,
    focal,
    random,
  );
}

/** A sample of a market's category buyers, and what the focal firm would know of it. */
export function sampleMarket(truth, buyers, focal, random) {
  const { category, S, attractions } = truth;
  const brands = attractions.map((_, j) => ({ name: `B${j}`, buyers: 0, purchases: 0 }));
  const classes = new Map();
  const focalBuyers = [];
  for (let shopper = 0; shopper < buyers; shopper++) {
    // Pólya's urn gives Dirichlet-multinomial choices without drawing the shopper's tastes.
    const counts = attractions.map(() => 0);
    const purchases = 1 + random.poisson(random.gamma(category.K) * category.A);
    for (let made = 0; made < purchases; made++) {
      let brand = 0;
      for (
        let left = random.uniform() * (S + made);
        brand < counts.length - 1 && (left -= attractions[brand] + counts[brand]) > 0;
      )
        brand++;
      counts[brand]++;
    }
    counts.forEach((count, j) => {
      brands[j].buyers += Math.sign(count);
      brands[j].purchases += count;
    });
    classes.set(counts[focal], (classes.get(counts[focal]) ?? 0) + 1);
    focalBuyers.push([counts[focal], purchases]);
  }
  const total = brands.reduce((sum, { purchases }) => sum + purchases, 0);
  return {
    truth,
    focal,
    shoppers: focalBuyers,
    histogram: [...classes]
      .sort((a, b) => a[0] - b[0])
      .map(([purchases, shoppers]) => ({ purchases, shoppers })),
    knowledge: {
      focalBrand: `B${focal}`,
      categoryBuyers: buyers,
      brands: brands.map(({ name, buyers: count, purchases }) => ({
        name,
        buyers: count,
        marketShare: purchases / total,
      })),
    },
  };
}

/** The best value of `f` on a grid over a box, and then on finer grids around the best cell. */
export function gridSearch(f, box, pointsPerAxis, zooms = 4) {
  let best = { value: -Infinity, point: null };
  for (let zoom = 0, count = pointsPerAxis; zoom <= zooms; zoom++, count = 7) {
    const axes = box.map(([low, high]) =>
      Array.from({ length: count }, (_, i) => low + ((high - low) * i) / (count - 1)),
    );
    const points = axes.reduce((all, axis) => all.flatMap((point) => axis.map((x) => [...point, x])), [[]]);
    for (const point of points) {
      const value = f(point);
      if (value > best.value) best = { value, point };
    }
    box = axes.map((axis, i) => [-1.5, 1.5].map((side) => best.point[i] + side * (axis[1] - axis[0])));
  }
  return best.value;
}

/**
 * The best log-likelihood on a grid in the paper's own terms: r from 0.1 to 1,000, category purchases within a
 * factor of three of the truth, and, with shares, S from 0.05 to 200.
 */
export function gridLogLikelihood(
  { categoryOf, solveConstraints, focalLogLikelihood },
  problem,
  truth,
  pointsPerAxis,
) {
  const { constraint, figures, focal, histogram } = problem;
  let near = { S: 1, shares: figures.map((figure) => figure / 2) };
  const f = ([lnR, lnMean, lnS]) => {
    const category = { kind: 'shifted-nbd', K: Math.exp(lnR), A: Math.exp(lnMean - lnR), penetration: 1 };
    const choice =
      constraint === 'penetration'
        ? solveConstraints(categoryOf(category).buyers, figures, near)
        : { S: Math.exp(lnS), shares: figures };
    if (!choice) return -Infinity;
    near = choice;
    const attraction = choice.S * choice.shares[focal];
    return focalLogLikelihood('shifted-nbd', category, attraction, choice.S - attraction, histogram);
  };
  const mean = truth.category.K * truth.category.A;
  const box = [[0.1, 1000], [mean / 3, mean * 3], ...(constraint === 'penetration' ? [] : [[0.05, 200]])];
  return gridSearch(
    f,
    box.map((ends) => ends.map(Math.log)),
    pointsPerAxis,
  );
}
