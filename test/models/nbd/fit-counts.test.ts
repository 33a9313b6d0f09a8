import { countsOfSummary } from '../../../src/models/nbd/counts.ts';
import { fitCounts } from '../../../src/models/nbd/fit-counts.ts';
import { expectClose } from '../../support/close.ts';
import { histogramOf, refusal, warning } from '../fixtures.ts';

const WORDING = {
  subject: 'tea',
  withoutNonBuyers: 'count buyers only.',
  whenTooRegular: 'Try another model.',
};
const [ZEROS, MOMENTS, LIKELIHOOD] = ['mean-and-zeros', 'moments', 'maximum-likelihood'];
const fit = (form, method, summary) =>
  fitCounts(form, method, countsOfSummary(summary, undefined, 'tea'), WORDING);
const classes = (counts) => ({ histogram: histogramOf(counts) });

/** A million shoppers spread exactly as the distribution says; 60% are buyers where it leaves that open. */
function idealHistogram(form, K, A) {
  const nbd = [(1 + A) ** -K];
  for (let n = 0; n < 800; n++) nbd.push((nbd[n] * (K + n) * A) / ((n + 1) * (1 + A)));
  const buyers = form === 'shifted-nbd' ? nbd : nbd.slice(1).map((p) => p / (1 - nbd[0]));
  const shares = form === 'nbd' ? nbd : [0.4, ...buyers.map((p) => 0.6 * p)];
  return shares.map((share, purchases) => ({ purchases, shoppers: 1e6 * share }));
}

describe.each(['nbd', 'shifted-nbd', 'truncated-nbd'])('the %s', (form) => {
  test.each([ZEROS, MOMENTS, LIKELIHOOD])(
    'is recovered exactly from its own probabilities by %s',
    (method) => {
      for (const [K, A] of [
        [0.05, 12],
        [0.8, 2],
        [9, 0.3],
        [3, 15],
      ]) {
        const found = fit(form, method, { histogram: idealHistogram(form, K, A) });
        expectClose(found, { nbd: { K, A }, warnings: [] }, method === LIKELIHOOD ? 1e-5 : 1e-9);
      }
    },
  );
});

test('buyers more skewed than the LSD put K on its bound, with a warning and no standard error', () => {
  const { nbd, likelihood, warnings } = fit(
    'truncated-nbd',
    LIKELIHOOD,
    classes({ 1: 900, 2: 40, 3: 10, 30: 20 }),
  );
  expectClose(nbd.K, 1e-6, 1e-9);
  expect(likelihood.standardErrors.K).toBeNull();
  expect(warnings).toEqual([warning('boundary-estimate', /LSD/)]);
});

test.each([
  ['nbd', MOMENTS, { penetration: 0.5, purchaseFrequency: 4 }, 'missing-figure', /needs the variance of tea/],
  ['nbd', LIKELIHOOD, { penetration: 0.5, purchaseFrequency: 4 }, 'missing-figure', /needs the histogram/],
  ['nbd', ZEROS, classes({ 0: 5, 1: 3, '2+': 2 }), 'missing-figure', /open last class/],
  ['shifted-nbd', ZEROS, { purchaseFrequency: 4 }, 'missing-figure', /needs the onceOnly/],
  ['nbd', ZEROS, { purchaseFrequency: 4 }, 'non-buyers-unknown', /count buyers only/],
  [
    'nbd',
    MOMENTS,
    { penetration: 0.5, purchaseFrequency: 4, variance: 2 },
    'variance-too-low',
    /Try another model/,
  ],
  ['shifted-nbd', MOMENTS, { purchaseFrequency: 4, variance: 2.5 }, 'variance-too-low', /\(2\.5\).*\(3\)/],
  ['nbd', LIKELIHOOD, classes({ 0: 10, 1: 80, 2: 10 }), 'variance-too-low', /rises without end/],
  ['nbd', LIKELIHOOD, classes({ 0: 50, '1+': 50 }), 'too-few-classes', /fewer than two closed classes/],
  ['nbd', LIKELIHOOD, classes({ 0: 0.5, 1: 0.3, 5: 0.2 }), 'too-few-classes', /not shares/],
  ['shifted-nbd', ZEROS, { purchaseFrequency: 1.6, onceOnly: 0.5 }, 'frequency-too-low', /above 1\.693/],
  ['shifted-nbd', ZEROS, classes({ 2: 5, 6: 5 }), 'frequency-too-low', /some buyers must buy once only/],
  [
    'truncated-nbd',
    ZEROS,
    { purchaseFrequency: 5, onceOnly: 0.9 },
    'no-truncated-nbd',
    /once-only share of 0\.9/,
  ],
  [
    'truncated-nbd',
    MOMENTS,
    { purchaseFrequency: 5, variance: 1 },
    'no-truncated-nbd',
    /variance among buyers of 1/,
  ],
])('refusal %#: the %s by %s', (form, method, summary, code, message) => {
  expect(() => fit(form, method, summary)).toThrow(refusal(code, message));
});
