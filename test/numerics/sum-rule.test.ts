import { sumRule } from '../../src/numerics/sum-rule.ts';
import { expectClose } from '../support/close.ts';

const seriesOf = (lnTerm, stretch = 0.5) => ({
  lnTerm,
  ratio: (n) => Math.exp(lnTerm(n + 1) - lnTerm(n)),
  smoothOver: () => stretch,
});
const power = (exponent) => seriesOf((n) => exponent * Math.log(n));
const geometric = (scale) => seriesOf((n) => -n / scale);

const apply = ({ points, weights }, f = () => 1) =>
  points.reduce((total, n, i) => total + weights[i] * f(n), 0);

function bruteForce({ lnTerm }, first, last, f = () => 1) {
  let total = 0;
  for (let n = last; n >= first; n--) total += Math.exp(lnTerm(n)) * f(n);
  return total;
}

describe('sumRule', () => {
  // 1257 and 1258 are either side of the switch from plain summation to the integral.
  test.each([
    [1, 1],
    [1, 40],
    [7, 300],
    [1, 1257],
    [1, 1258],
    [1, 5000],
    [900, 20_000],
    [1, 200_000],
  ])('matches the plain sum from %p to %p, also where the last terms are the largest', (first, last) => {
    for (const series of [power(-1.5), power(2), geometric(100), geometric(30_000)]) {
      for (const f of [() => 1, (n) => n, (n) => 1 - (n + 2) ** -0.3]) {
        expectClose(apply(sumRule(series, first, last), f), bruteForce(series, first, last, f), 1e-11);
      }
    }
  });

  test('sums a million million terms with about a thousand points', () => {
    const last = 1e12;
    const harmonic = sumRule(power(-1), 1, last);
    expectClose(apply(harmonic), Math.log(last) + 0.5772156649015329 + 0.5 / last, 1e-12);
    expectClose(
      apply(harmonic, (n) => 1 / n),
      Math.PI ** 2 / 6 - 1 / last,
      1e-12,
    );
    expectClose(
      apply(harmonic, (n) => n * n),
      (last * (last + 1)) / 2,
      1e-12,
    );
    expect(harmonic.points.length).toBeLessThan(1200);
  });

  test('picks up a series whose first terms underflow', () => {
    const bell = seriesOf((n) => -((n - 800) ** 2) / (2 * 15 ** 2));
    expectClose(apply(sumRule(bell, 0, 1200)), 15 * Math.sqrt(2 * Math.PI), 1e-11);
  });

  test('takes a summand that is rough up to roughUntil', () => {
    const f = (n) => (n <= 3000 ? n % 2 : 1);
    expectClose(apply(sumRule(power(-1), 1, 50_000, 3000), f), bruteForce(power(-1), 1, 50_000, f), 1e-11);
  });

  test.each([60, 1e6])('starts with a run of consecutive whole numbers when it ends at %p', (last) => {
    const { points, run } = sumRule(power(-2), 5, last);
    expect(run).toBeGreaterThanOrEqual(56);
    expect(points.slice(0, run)).toEqual(Array.from({ length: run }, (_, i) => 5 + i));
  });

  test('is empty over an empty span', () => {
    expect(sumRule(power(-2), 5, 4)).toEqual({ points: [], weights: [], run: 0 });
  });
});
