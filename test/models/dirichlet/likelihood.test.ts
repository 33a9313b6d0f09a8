// The expected figures come from SciPy: Nelder–Mead on the likelihood summed shopper by shopper, with
// standard errors from a numerical Hessian.
import { evidenceOfPanel, evidenceOfSummary } from '../../../src/models/dirichlet/evidence.ts';
import { fitDirichlet } from '../../../src/models/dirichlet/fit.ts';
import { expectClose } from '../../support/close.ts';
import { histogramOf, warning } from '../fixtures.ts';
import { talliesOfCounts } from './tally.ts';

// prettier-ignore
const BUYERS = [
  [6, 0, 0], [5, 1, 0], [0, 4, 0], [0, 3, 1], [1, 0, 3], [2, 2, 0], [3, 0, 0], [0, 0, 2],
  [1, 1, 1], [9, 0, 2], [2, 0, 0], [0, 1, 0], [1, 0, 0], [1, 0, 0], [0, 0, 1], [0, 7, 1],
];
const [S, CHOICE, CATEGORY] = [1.10460907, -35.01124147, -62.9624471];
const ATTRACTIONS = [0.50622665, 0.31662167, 0.28176075];

const fit = (options, rows = BUYERS) =>
  fitDirichlet(evidenceOfPanel(talliesOfCounts(rows, 40), true), {
    method: 'maximum-likelihood',
    ...options,
  });

describe('maximum likelihood on 16 buyers among 40 shoppers', () => {
  test('finds the parameters', () => {
    const model = { category: { K: 0.29635243, A: 5.14590023 }, S, attractions: ATTRACTIONS };
    expectClose(fit(), { model, converged: true, pooling: null }, 1e-6);
  });

  test('finds their standard errors', () => {
    const { standardErrors, brands } = fit();
    expectClose(standardErrors, { K: 0.112208, A: 2.542474, S: 0.570205 }, 1e-4);
    expectClose(
      brands.map((brand) => brand.attractionError),
      [0.297561, 0.190087, 0.160557],
      1e-4,
    );
  });

  test('reports the log-likelihoods, and the BIC of five parameters', () => {
    expectClose(
      fit(),
      {
        choiceLogLikelihood: CHOICE,
        categoryLogLikelihood: CATEGORY,
        logLikelihood: CHOICE + CATEGORY,
        bic: 5 * Math.log(40) - 2 * (CHOICE + CATEGORY),
      },
      1e-8,
    );
  });

  test("finds each brand's polarization against the rest", () => {
    const expected = [
      [0.840816, 0.521445],
      [0.966266, 0.609657],
      [3.057915, 3.446127],
    ].map(([own, error]) => ({
      polarization: 1 / (1 + own),
      polarizationError: error / (1 + own) ** 2,
    }));
    expectClose(fit().brands, expected, 1e-4);
  });

  test('with S fixed at its estimate, finds the same attractions with one parameter fewer', () => {
    expectClose(
      fit({ S }),
      {
        model: { attractions: ATTRACTIONS },
        pooling: 'fixed',
        standardErrors: { S: null },
        bic: 4 * Math.log(40) - 2 * (CHOICE + CATEGORY),
      },
      1e-6,
    );
  });

  test.each([
    ['shifted-nbd', { K: 1.41462956, A: 1.98815303 }, { K: 0.8659, A: 1.320401 }, -34.93156702],
    ['truncated-nbd', { K: 1.97839106, A: 1.64597234 }, { K: 1.883804, A: 1.386699 }, -34.87346361],
  ])('fits the %s, with the share of buyers as a further parameter', (kind, category, errors, ofBuyers) => {
    const found = fit({ categoryDistribution: kind });
    const logLikelihood = ofBuyers + 16 * Math.log(0.4) + 24 * Math.log(0.6) + CHOICE;
    expectClose(found.model.category, { ...category, penetration: 0.4 }, 1e-5);
    expectClose(found.standardErrors, errors, 1e-4);
    expectClose(found, { logLikelihood, bic: 6 * Math.log(40) - 2 * logLikelihood }, 1e-8);
  });

  test('counts an open class with its whole tail', () => {
    const histogram = histogramOf({ 0: 24, 1: 4, 2: 2, 3: 2, 4: 4, '5+': 4 });
    const evidence = evidenceOfSummary({
      category: { histogram },
      brands: [{ name: 'X', marketShare: 0.5 }],
    });
    expectClose(
      fitDirichlet(evidence, { categoryMethod: 'maximum-likelihood', S }),
      {
        model: { category: { K: 0.26422823, A: 6.3826657 } },
        categoryLogLikelihood: -54.0018307,
        logLikelihood: null,
      },
      1e-6,
    );
  });
});

describe('maximum likelihood at the edges', () => {
  test.each([
    [
      'lower',
      'nobody switches',
      [
        [5, 0],
        [0, 3],
        [2, 0],
        [0, 8],
        [1, 0],
      ],
      0.001,
      1,
    ],
    [
      'upper',
      'everybody splits evenly',
      [
        [3, 3],
        [1, 1],
        [2, 2],
        [5, 5],
        [1, 1],
      ],
      10_000,
      0,
    ],
  ])('sets S to its %s bound where %s', (side, _, rows, bound, polarization) => {
    const found = fit({}, rows);
    const brand = { polarization, polarizationError: null, attractionError: null };
    expectClose(found, { model: { S: bound }, standardErrors: { S: null }, brands: [brand, brand] }, 0);
    expect(found.warnings).toContainEqual(warning('s-at-bound', `${side} bound`));
  });

  test('gives no polarization to a brand whose buyers bought the category once only', () => {
    const rows = [
      [5, 1, 0],
      [0, 3, 0],
      [2, 0, 0],
      [1, 6, 0],
      [0, 0, 1],
    ];
    expect(fit({}, rows).brands.map(({ polarization }) => polarization === null)).toEqual([
      false,
      false,
      true,
    ]);
  });
});
