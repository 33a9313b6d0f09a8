import { sum } from '../../numerics/arrays.ts';
import { lnGamma, lnRising } from '../../numerics/special.ts';
import { sumRule, type SumRule } from '../../numerics/sum-rule.ts';

/** The negative binomial distribution: Poisson purchases at a rate that is gamma(shape K, scale A) across shoppers. */
export interface Nbd {
  K: number;
  A: number;
}

/** b = 1 − (1 + A)^−K (Ehrenberg A.4). */
export function nbdPenetration({ K, A }: Nbd): number {
  return -Math.expm1(-K * Math.log1p(A));
}

/** ln P(n) (Rungie and Goodhardt, equation 1), also between whole numbers. */
export function nbdLnProbability({ K, A }: Nbd, n: number): number {
  const lnZero = -K * Math.log1p(A);
  if (n === 0) return lnZero;
  const lnCoefficient = n > K ? lnRising(n, K) - Math.log(n) - lnGamma(K) : lnRising(K, n) - lnGamma(n + 1);
  return lnZero + lnCoefficient - n * Math.log1p(1 / A);
}

/** Which terms of a series are wanted. */
export interface Span {
  from: number;
  to?: number;
  /** The largest purchase count whose probability the summand picks out; it is sharply peaked near that count. */
  largestCount?: number;
}

/** The count beyond which the rest of the series, even weighted by n², is below 1e-16 of its largest term. */
function lastTermThatMatters(nbd: Nbd, from: number): number {
  const peak = Math.max(from, Math.ceil((nbd.K - 1) * nbd.A), 1);
  const floor = nbdLnProbability(nbd, peak) - 37;
  const spread = Math.sqrt(nbd.K * nbd.A * (1 + nbd.A));
  for (let distance = Math.max(4, 6 * spread, 12 * nbd.A); ; distance *= 1.25) {
    const n = Math.ceil(peak + distance);
    if (!(nbdLnProbability(nbd, n) + 2 * Math.log(n / peak) > floor)) return n;
  }
}

/** The rule that sums P(n) · f(n) over a span of the NBD. */
export function nbdRule(nbd: Nbd, { from, to = Infinity, largestCount = 0 }: Span): SumRule {
  const { K, A } = nbd;
  const odds = A / (1 + A);
  const series = {
    lnTerm: (n: number) => nbdLnProbability(nbd, n),
    ratio: (n: number) => (odds * (K + n)) / (n + 1),
    smoothOver: (n: number) =>
      Math.min(
        0.8,
        2.5 * Math.sqrt(1 / K + 1 / n),
        2.5 / Math.sqrt(largestCount),
        12 / Math.abs(K - n * Math.log1p(1 / A)),
      ),
  };
  return sumRule(
    series,
    from,
    Math.min(to, lastTermThatMatters(nbd, Math.max(from, largestCount))),
    largestCount,
  );
}

/** P(n ≥ from), summed upwards so that it keeps its digits far out in the tail. */
export function nbdTail(nbd: Nbd, from: number): number {
  return from <= 0 ? 1 : sum(nbdRule(nbd, { from }).weights);
}
