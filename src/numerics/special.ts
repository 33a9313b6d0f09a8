import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

export const lnGamma: (x: number) => number = gammaln;

/** From here up, the asymptotic series below are exact to double precision. */
const ASYMPTOTIC = 16;

function stirlingRemainder(x: number): number {
  const y = 1 / (x * x);
  return (y * (-1 / 360 + y * (1 / 1260 + y * (-1 / 1680 + y / 1188)))) / x;
}

/**
 * ln Γ(x + a) − ln Γ(x), for x > 0 and a ≥ 0. Subtracting two log-gammas loses every digit when a is tiny
 * or x is huge, and both are common here (a minute brand, a very heavy buyer).
 *
 * @example lnRising(3, 2) // ln(3 · 4)
 */
export function lnRising(x: number, a: number): number {
  if (a === 0) return 0;
  if (x < ASYMPTOTIC && a >= 1) return gammaln(x + a) - gammaln(x);
  let excess = 0; // Π (1 + a/(x + i)) − 1 over the steps up to the asymptotic range
  for (; x < ASYMPTOTIC; x++) excess += (a / x) * (1 + excess);
  const leading = a * Math.log(x + a) + (x - 0.5) * Math.log1p(a / x) - a - a / (12 * x * (x + a));
  return leading + (stirlingRemainder(x + a) - stirlingRemainder(x)) - Math.log1p(excess);
}

/** ln C(n, k), for real n ≥ k ≥ 0. */
export function lnChoose(n: number, k: number): number {
  const smaller = Math.min(k, n - k);
  return lnRising(n - smaller + 1, smaller) - gammaln(smaller + 1);
}

/** ψ(x + n) − ψ(x) = Σ 1/(x + i) over i < n, for n whole or above 40: the derivative of `lnRising` in x. */
export function digammaDifference(x: number, n: number): number {
  let total = 0;
  for (; n > 0 && (x < 2 * ASYMPTOTIC || n < 8); x++, n--) total += 1 / x;
  if (n === 0) return total;
  const remainder = (z: number) => {
    const y = 1 / (z * z);
    return y * (1 / 12 - y * (1 / 120 - y * (1 / 252 - y / 240)));
  };
  return total + Math.log1p(n / x) + n / (2 * x * (x + n)) + remainder(x) - remainder(x + n);
}

/** ψ′(x) − ψ′(x + n) = Σ 1/(x + i)² over i < n, for whole n. */
export function trigammaDifference(x: number, n: number): number {
  let total = 0;
  for (; n > 0 && (x < 2 * ASYMPTOTIC || n < 8); x++, n--) total += 1 / (x * x);
  if (n === 0) return total;
  const remainder = (z: number) => {
    const y = 1 / (z * z);
    return y / 2 + (y / z) * (1 / 6 - y * (1 / 30 - y * (1 / 42 - y / 30)));
  };
  return total + n / (x * (x + n)) + remainder(x) - remainder(x + n);
}

/** The p-value of a chi-square statistic. */
export function chiSquareTail(statistic: number, degreesOfFreedom: number): number {
  return statistic <= 0 ? 1 : gammainc(statistic / 2, degreesOfFreedom / 2, true, true);
}

/** The half-width of a 95% normal interval, in standard errors. */
export const Z_95 = 1.959963984540054;

export const logit = (p: number): number => Math.log(p / (1 - p));
export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
