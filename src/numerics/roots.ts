/**
 * The root of `f` between `low` and `high`, or null when `f` has the same sign at both ends.
 * Chandrupatla's method (1997): inverse quadratic interpolation where it is safe, bisection elsewhere.
 *
 * @example findRoot((x) => x * x - 2, 0, 2) // 1.41421356…
 */
export function findRoot(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance = 1e-14,
): number | null {
  let newest = low;
  let fNewest = f(low);
  let opposite = high;
  let fOpposite = f(high);
  if (fNewest === 0) return low;
  if (fOpposite === 0) return high;
  if (Math.sign(fNewest) !== -Math.sign(fOpposite)) return null;

  let fraction = 0.5;
  for (;;) {
    const x = newest + fraction * (opposite - newest);
    const fx = f(x);
    if (Number.isNaN(fx)) return null;
    const sameSide = Math.sign(fx) === Math.sign(fNewest);
    const dropped = sameSide ? newest : opposite;
    const fDropped = sameSide ? fNewest : fOpposite;
    if (!sameSide) {
      opposite = newest;
      fOpposite = fNewest;
    }
    newest = x;
    fNewest = fx;

    const best = Math.abs(fNewest) < Math.abs(fOpposite) ? newest : opposite;
    const margin = (2 * Number.EPSILON * Math.abs(best) + tolerance) / Math.abs(opposite - newest);
    if (fx === 0 || margin > 0.5) return best;

    const xi = (newest - opposite) / (dropped - opposite);
    const phi = (fNewest - fOpposite) / (fDropped - fOpposite);
    fraction = 0.5;
    if (phi * phi < xi && (1 - phi) ** 2 < 1 - xi) {
      fraction =
        ((fNewest / (fOpposite - fNewest)) * fDropped) / (fOpposite - fDropped) +
        ((((dropped - newest) / (opposite - newest)) * fNewest) / (fDropped - fNewest)) *
          (fOpposite / (fDropped - fOpposite));
    }
    fraction = Math.min(1 - margin, Math.max(margin, fraction));
  }
}

/** `findRoot` for a positive unknown, searched in logs so that its precision is relative. */
export function findPositiveRoot(f: (x: number) => number, low: number, high: number): number | null {
  const root = findRoot((u) => f(Math.exp(u)), Math.log(low), Math.log(high));
  return root === null ? null : Math.exp(root);
}
