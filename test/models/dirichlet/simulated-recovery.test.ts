import { evidenceOfPanel } from '../../../src/models/dirichlet/evidence.ts';
import { fitDirichlet } from '../../../src/models/dirichlet/fit.ts';
import { expectClose } from '../../support/close.ts';
import { simulateDirichlet } from '../../support/simulate-dirichlet.ts';
import { histogramOf, total } from '../fixtures.ts';
import { talliesOf } from './tally.ts';

const [K, A, S] = [0.8, 4, 2];
const ATTRACTIONS = [1.1, 0.6, 0.3];
const NAMES = ['X', 'Y', 'Z'];
const LIKELIHOOD = 'maximum-likelihood';
const METHODS = ['mean-and-zeros', 'moments', LIKELIHOOD];

const mean = (values) => total(values) / values.length;
function spread(values) {
  const centre = mean(values);
  return Math.sqrt(total(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

function replicate(category, count, shoppers) {
  return Array.from({ length: count }, (_, seed) => {
    const panel = simulateDirichlet({ category, attractions: ATTRACTIONS }, { shoppers, seed });
    return evidenceOfPanel(talliesOf(panel, NAMES), true);
  });
}

/** The estimates centre on the truth, within four standard errors of their mean and within 10% in any case. */
function expectRecovered(fits, estimateOf, truth) {
  const estimates = fits.map(estimateOf);
  expectClose(
    mean(estimates),
    truth,
    0,
    Math.min(0.1 * truth, (4 * spread(estimates)) / Math.sqrt(fits.length)),
  );
}

function expectChoiceRecovered(fits) {
  expectRecovered(fits, ({ model }) => model.S, S);
  ATTRACTIONS.forEach((truth, j) => expectRecovered(fits, ({ model }) => model.attractions[j], truth));
}

describe.each([
  { kind: 'nbd', K, A },
  { kind: 'shifted-nbd', K, A, penetration: 0.7 },
  { kind: 'truncated-nbd', K, A, penetration: 0.7 },
  { kind: 'empirical', histogram: histogramOf({ 0: 3, 1: 2, 2: 4, 3: 1, 6: 2, 15: 1 }) },
])('panels simulated from the $kind distribution', (category) => {
  let panels;
  beforeAll(() => (panels = replicate(category, 16, 3000)));
  const fitAll = (options) =>
    panels.map((panel) => fitDirichlet(panel, { categoryDistribution: category.kind, ...options }));

  test.each(METHODS)('give their parameters back by %s', (method) => {
    const fits = fitAll({ method });
    expect(fits.flatMap(({ warnings }) => warnings)).toEqual([]);
    expectChoiceRecovered(fits);
    for (const name of ['K', 'A', 'penetration'].filter((key) => key in category)) {
      expectRecovered(fits, ({ model }) => model.category[name], category[name]);
    }
  });
});

describe('maximum likelihood over 150 panels', () => {
  let fits;
  beforeAll(() => {
    fits = replicate({ kind: 'nbd', K, A }, 150, 600).map((panel) =>
      fitDirichlet(panel, { method: LIKELIHOOD }),
    );
  });

  test.each([
    ['K', K, (fit) => fit.model.category.K, (fit) => fit.standardErrors.K],
    ['A', A, (fit) => fit.model.category.A, (fit) => fit.standardErrors.A],
    ['M', K * A, (fit) => fit.model.category.K * fit.model.category.A, (fit) => fit.standardErrors.M],
    ['S', S, (fit) => fit.model.S, (fit) => fit.standardErrors.S],
    ...NAMES.flatMap((name, j) => [
      [
        `the attraction of ${name}`,
        ATTRACTIONS[j],
        (fit) => fit.model.attractions[j],
        (fit) => fit.brands[j].attractionError,
      ],
      [
        `the polarization of ${name}`,
        1 / (1 + S),
        (fit) => fit.brands[j].polarization,
        (fit) => fit.brands[j].polarizationError,
      ],
    ]),
  ])('recovers %s, with a standard error that matches its spread', (_, truth, estimateOf, errorOf) => {
    expectRecovered(fits, estimateOf, truth);
    // The spread of 150 estimates is itself uncertain by 6%.
    expectClose(mean(fits.map(errorOf)), spread(fits.map(estimateOf)), 0.2);
  });
});

test("a brand's own polarization shows loyalty that its rivals lack", () => {
  // X against the rest has S = 0.5. Each of the other purchases goes to Y or Z in turn, with no loyalty.
  const market = { category: { kind: 'nbd', K, A }, attractions: [0.2, 0.3] };
  let turn = 0;
  const shoppers = simulateDirichlet(market, { shoppers: 6000, seed: 1 }).map(({ purchases }) => ({
    purchases: purchases.map((brand) => (brand === 0 ? 0 : 1 + (turn++ % 2))),
  }));
  const [x, y, z] = fitDirichlet(evidenceOfPanel(talliesOf(shoppers, NAMES), true), {
    method: LIKELIHOOD,
  }).brands;
  expectClose(x.polarization, 1 / 1.5, 0, 4 * x.polarizationError);
  expect(Math.max(y.polarization, z.polarization)).toBeLessThan(0.3);
});

test.each(['nbd', 'shifted-nbd'])('the BIC picks out the %s distribution that made the panel', (kind) => {
  const [panel] = replicate({ kind, K, A, penetration: 0.5 }, 1, 6000);
  const bicOf = (categoryDistribution) =>
    fitDirichlet(panel, { method: LIKELIHOOD, categoryDistribution }).bic;
  expect(bicOf(kind)).toBeLessThan(bicOf(kind === 'nbd' ? 'shifted-nbd' : 'nbd'));
  expect(bicOf(kind)).toBeLessThan(bicOf('empirical'));
});
