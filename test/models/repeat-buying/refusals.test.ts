import { countsOfSummary } from '../../../src/models/nbd/counts.ts';
import { fitRepeatBuying, lsdWarnings } from '../../../src/models/repeat-buying/fit.ts';
import { modelOfKnown, parametersOf } from '../../../src/models/repeat-buying/parameters.ts';
import { expectClose } from '../../support/close.ts';
import { histogramOf, refusal, warning } from '../fixtures.ts';

const fit = (kind, summary, method) => fitRepeatBuying(kind, countsOfSummary(summary), method);
const tallied = (classes) => ({ histogram: histogramOf(classes) });
const LIKELIHOOD = 'maximum-likelihood';

describe.each([0.05, 0.5, 0.9])('at a penetration of %d', (penetration) => {
  const least = -Math.log(1 - penetration) / penetration;

  test.each(['nbd', 'hard-core-nbd'])('%s refuses a frequency at or below −ln(1 − b) / b', (kind) => {
    for (const purchaseFrequency of [1, 0.99 * least, least]) {
      const summary = { penetration, purchaseFrequency, ...(kind === 'hard-core-nbd' && { variance: 5 }) };
      expect(() => fit(kind, summary)).toThrow(refusal('frequency-too-low', /must be above .* per buyer/));
    }
  });

  test('the NBD just above that frequency is nearly a Poisson', () => {
    // a / ln(1 + a) = 1 + a/2 − …
    expectClose(fit('nbd', { penetration, purchaseFrequency: 1.0001 * least }).model.A, 0.0002, 1e-3);
  });
});

describe('the LSD', () => {
  test('refuses a frequency of 1', () => {
    const refused = refusal('frequency-too-low', /needs it above 1.*longer period/);
    expect(() => fit('lsd', { purchaseFrequency: 1 })).toThrow(refused);
    expect(() => fit('lsd', tallied({ 0: 90, 1: 10 }), LIKELIHOOD)).toThrow(refused);
  });

  test('refuses buyers who are all in one open class', () => {
    expect(() => fit('lsd', tallied({ 0: 90, '1+': 10 }))).toThrow(refusal('too-few-classes', /Split it/));
  });

  test('warns of a penetration above 0.2', () => {
    expect(lsdWarnings(0.2)).toEqual([]);
    expect(lsdWarnings(0.21)).toEqual([warning('penetration-too-high', /0\.21.*model nbd/)]);
  });
});

describe('a variance at or below the mean', () => {
  test.each(['nbd', 'hard-core-nbd'])('is refused by the moments of %s', (kind) => {
    for (const variance of [0.8, 1]) {
      expect(() => fit(kind, { penetration: 0.5, purchaseFrequency: 2, variance }, 'moments')).toThrow(
        refusal('variance-too-low', /at or below their mean \(1\)/),
      );
    }
  });

  // A binomial with 4 trials: mean 2, variance 1.
  test.each(['nbd', 'truncated-nbd', 'hard-core-nbd'])('is refused by the likelihood of %s', (kind) => {
    expect(() => fit(kind, tallied({ 0: 100, 1: 400, 2: 600, 3: 400, 4: 100 }), LIKELIHOOD)).toThrow(
      refusal('variance-too-low', /at or below the mean/),
    );
  });

  test('among buyers alone is refused by the moments too', () => {
    // Half buy 4 times each, give or take 1: a variance of 4.5 per shopper.
    const summary = { penetration: 0.5, purchaseFrequency: 4, variance: 4.5 };
    expect(() => fit('hard-core-nbd', summary)).toThrow(refusal('variance-too-low', /a variance of 1,/));
    expect(() => fit('truncated-nbd', summary)).toThrow(refusal('no-truncated-nbd', /among buyers of 1:/));
  });
});

describe('no hard core', () => {
  const noHardCore = warning('no-hard-core', /hardCoreShare is 0/);

  // K = 1 and A = 1 give b = 1/2, w = 2 and a variance of 2. With more, the buyers imply too many zeros already.
  test.each([2.2, 20])(
    'in moments with a variance of %d gives a share of 0 and the plain NBD',
    (variance) => {
      const { model, warnings } = fit('hard-core-nbd', { penetration: 0.5, purchaseFrequency: 2, variance });
      expectClose(parametersOf('hard-core-nbd', model), { K: 1, A: 1, hardCoreShare: 0 }, 1e-8);
      expect(warnings).toEqual([noHardCore]);
    },
  );

  test('in a histogram gives a share of 0 without a standard error', () => {
    // Buyers halve from class to class, which implies 512 zeros.
    const classes = { 0: 450, 1: 256, 2: 128, 3: 64, 4: 32, 5: 16, '6+': 16 };
    const { model, likelihood, warnings } = fit('hard-core-nbd', tallied(classes));
    expect(parametersOf('hard-core-nbd', model).hardCoreShare).toBe(0);
    expect(likelihood.standardErrors).toMatchObject({ K: expect.any(Number), hardCoreShare: null });
    expect(warnings).toEqual([noHardCore]);
  });
});

test('a hard core beside buyers who all have one rate gives a bound on K, with a warning', () => {
  const { warnings, likelihood } = fit(
    'hard-core-nbd',
    tallied({ 0: 3000, 1: 400, 2: 600, 3: 400, 4: 100 }),
    LIKELIHOOD,
  );
  expect(warnings).toContainEqual(warning('boundary-estimate', /K runs to infinity/));
  expect(likelihood.standardErrors).toEqual({ K: null, A: null, M: null, hardCoreShare: null });
});

test.each([
  ['nbd', { purchaseFrequency: 3 }, 'non-buyers-unknown', /zeroTruncated/],
  ['hard-core-nbd', { purchaseFrequency: 3, variance: 9 }, 'non-buyers-unknown', /shows none/],
  ['hard-core-nbd', { penetration: 0.3, purchaseFrequency: 3 }, 'missing-figure', /needs the variance/],
  ['truncated-nbd', { purchaseFrequency: 3 }, 'missing-figure', /needs the onceOnly/],
])('%s refuses the incomplete summary %j', (kind, summary, code, message) => {
  expect(() => fit(kind, summary)).toThrow(refusal(code, message));
});

test.each([
  ['lsd', {}, 'missing-figure', /neither q nor A/],
  ['lsd', { q: 0.5, A: 4 }, 'conflicting-parameters', /q is 0\.5, but the others give 0\.8/],
  ['hard-core-nbd', { K: 1.5, A: 2, hardCoreShare: 0.5, M: 3 }, 'conflicting-parameters', /give 1\.5/],
  ['nbd', { K: 1e5, A: 1e5 }, 'out-of-range', /beyond/],
])('%s refuses the parameters %j', (kind, known, code, message) => {
  expect(() => modelOfKnown(kind, known)).toThrow(refusal(code, message));
});
