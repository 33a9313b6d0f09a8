/**
 * Points and weights with Σ weights[i] · f(points[i]) = Σ P(n) · f(n) for any smooth f, however long the
 * series over n is. This is what spares users a cut-off: a short series is summed term by term, and the
 * far part of a long one is an integral with Euler–Maclaurin corrections at its ends.
 */
export interface SumRule {
  readonly points: readonly number[];
  readonly weights: readonly number[];
  /** The first `run` points are consecutive whole numbers, so f can be found there by recurrence. */
  readonly run: number;
}

/** The terms P(n) of a series, which must be defined and smooth between whole numbers too. */
export interface Series {
  lnTerm(n: number): number;
  /** P(n + 1) / P(n). */
  ratio(n: number): number;
  /** The stretch of ln n around n over which the summand is close to a low polynomial. */
  smoothOver(n: number): number;
}

/** Terms summed one by one before the integral starts; the end corrections then err by under 1e-13. */
const HEAD = 256;
/** Up to this many further terms, recurrence is cheaper than the integral. */
const SHORT = 1000;
/** The midpoint Euler–Maclaurin correction in central differences, on the three terms either side of an end. */
const END_CORRECTION = [-1, -1, -1, 1, 1, 1].map(
  (side, i) =>
    side * ([0, 0, 1, 1, 0, 0][i]! / 24 - (17 * [0, 1, -3, -3, 1, 0][i]!) / 5760) +
    (side * 367 * [1, -5, 10, 10, -5, 1][i]!) / 967680,
);

function gaussLegendre(order: number): { node: number; weight: number }[] {
  return Array.from({ length: order }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= order; k++)
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
const PANEL = gaussLegendre(12);

/** The rule for the terms `first` to `last`. The summand need only be smooth beyond `roughUntil`. */
export function sumRule(series: Series, first: number, last: number, roughUntil = first): SumRule {
  const points: number[] = [];
  const weights: number[] = [];
  const boundary = Math.max(first, roughUntil) + HEAD;
  const isShort = last <= boundary + SHORT;

  let term = 0;
  for (let n = first; n <= (isShort ? last : boundary + 2); n++) {
    term = term > 1e-290 ? term * series.ratio(n - 1) : Math.exp(series.lnTerm(n));
    points.push(n);
    weights.push(term);
  }
  const run = points.length;
  if (isShort) return { points, weights, run };

  const add = (n: number, factor: number) => {
    const weight = factor * Math.exp(series.lnTerm(n));
    if (weight === 0) return;
    points.push(n);
    weights.push(weight);
  };
  END_CORRECTION.forEach((correction, i) => {
    weights[run - 6 + i]! *= (i < 3 ? 1 : 0) + correction;
    add(last - 2 + i, -correction);
  });
  const end = Math.log(last + 0.5);
  for (let start = Math.log(boundary - 0.5); start < end;) {
    const stop = Math.min(end, start + series.smoothOver(Math.exp(start)));
    for (const { node, weight } of PANEL) {
      const n = Math.exp(start + node * (stop - start));
      add(n, weight * (stop - start) * n);
    }
    start = stop;
  }
  return { points, weights, run };
}
