import { fitRepeatBuying } from '../../../src/models/repeat-buying/fit.ts';
import { parametersOf } from '../../../src/models/repeat-buying/parameters.ts';
import { Random } from '../../../src/numerics/random.ts';
import { expectClose } from '../../support/close.ts';
import { countsOf, drawHistogram, drawLsdHistogram, meanOf, spreadOf, spreadTolerance } from './simulate.ts';

const REPLICATIONS = 200;
const SHOPPERS = 5000;
const NBD = { K: 0.8, A: 3, M: 2.4 };
const TRUTH = {
  nbd: NBD,
  'truncated-nbd': NBD,
  lsd: { A: 4, q: 0.8 },
  'hard-core-nbd': { K: 1.5, A: 2, M: 1.8, hardCoreShare: 0.4 },
};

const replicate = (seed, draw, truth) => {
  const random = new Random(seed);
  return Array.from({ length: REPLICATIONS }, () => draw(random, truth, SHOPPERS));
};
const plain = replicate(1, drawHistogram, NBD);
const SAMPLES = {
  nbd: plain,
  'truncated-nbd': plain,
  lsd: replicate(2, drawLsdHistogram, TRUTH.lsd),
  'hard-core-nbd': replicate(3, drawHistogram, TRUTH['hard-core-nbd']),
};

describe.each([
  ['nbd', 'mean-and-zeros', 'closed'],
  ['nbd', 'moments', 'closed'],
  ['nbd', 'maximum-likelihood', 'closed'],
  ['nbd', 'maximum-likelihood', 'open'],
  ['truncated-nbd', 'mean-and-zeros', 'closed'],
  ['truncated-nbd', 'moments', 'closed'],
  ['truncated-nbd', 'maximum-likelihood', 'closed'],
  ['truncated-nbd', 'maximum-likelihood', 'open'],
  ['lsd', 'mean-and-zeros', 'closed'],
  ['lsd', 'maximum-likelihood', 'closed'],
  ['lsd', 'maximum-likelihood', 'open'],
  ['hard-core-nbd', 'moments', 'closed'],
  ['hard-core-nbd', 'maximum-likelihood', 'closed'],
  ['hard-core-nbd', 'maximum-likelihood', 'open'],
])('%s by %s, last class %s', (kind, method, last) => {
  const options = {
    buyersOnly: kind === 'lsd' || kind === 'truncated-nbd',
    openFrom: last === 'open' ? 8 : Infinity,
  };
  const byName = (figure) => Object.fromEntries(Object.keys(TRUTH[kind]).map((name) => [name, figure(name)]));
  const estimates = (name) => fits.map(({ model }) => parametersOf(kind, model)[name]);
  let fits;
  beforeAll(() => {
    fits = SAMPLES[kind].map((histogram) => fitRepeatBuying(kind, countsOf(histogram, options), method));
  });

  test('recovers the parameters', () => {
    for (const [name, truth] of Object.entries(TRUTH[kind])) {
      const spread = spreadOf(estimates(name));
      // One sample settles each to about a tenth or better, and their mean is within four of its standard errors.
      expect(spread / truth).toBeLessThan(0.12);
      expectClose(
        { [name]: meanOf(estimates(name)) },
        { [name]: truth },
        0,
        (4 * spread) / Math.sqrt(REPLICATIONS),
      );
    }
  });

  // The rest is large-sample theory, which holds for efficient estimators only.
  if (method !== 'maximum-likelihood') return;

  test('has standard errors that match the spread of the estimates', () => {
    expect(fits.filter(({ likelihood }) => !likelihood.converged)).toEqual([]);
    const errors = byName((name) => meanOf(fits.map(({ likelihood }) => likelihood.standardErrors[name])));
    expectClose(
      byName((name) => spreadOf(estimates(name))),
      errors,
      spreadTolerance(REPLICATIONS),
    );
  });

  test('has uniform chi-square p-values', () => {
    const pValues = fits.map(({ histogramFit }) => histogramFit.pValue).sort((a, b) => a - b);
    // Kolmogorov's distance, against its 0.1% point.
    const distance = Math.max(
      ...pValues.map((p, i) => Math.max(p - i / REPLICATIONS, (i + 1) / REPLICATIONS - p)),
    );
    expect(distance).toBeLessThan(1.95 / Math.sqrt(REPLICATIONS));
  });
});

test('the chi-square test and the BIC both notice a hard core that the NBD leaves out', () => {
  for (const histogram of SAMPLES['hard-core-nbd'].slice(0, 10)) {
    const [nbd, hardCore] = ['nbd', 'hard-core-nbd'].map((kind) =>
      fitRepeatBuying(kind, countsOf(histogram), 'maximum-likelihood'),
    );
    expect(nbd.warnings.map(({ code }) => code)).toEqual(['poor-fit']);
    expect(hardCore.bic).toBeLessThan(nbd.bic);
  }
});
