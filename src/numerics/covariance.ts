// The sampling error of maximum-likelihood estimates.
import { range, sumBy } from './arrays.ts';
import { derivatives, moved, principalAxes, STEP, type Maximum, type Objective } from './maximise.ts';
import type { Random } from './random.ts';

/** The inverse of an information matrix; null where it says next to nothing in some direction. */
export function inverseOfInformation(information: number[][]): number[][] | null {
  const scale = information.map((row, i) => Math.sqrt(row[i]!));
  const correlations = information.map((row, i) => row.map((cell, j) => -cell / (scale[i]! * scale[j]!)));
  if (!correlations.flat().every(Number.isFinite)) return null;
  const axes = principalAxes(correlations);
  if (!axes.every(({ curvature }) => curvature > 1e-10)) return null;
  return scale.map((a, i) =>
    scale.map(
      (b, j) =>
        sumBy(axes, ({ curvature, direction }) => (direction[i]! * direction[j]!) / curvature) / (a * b),
    ),
  );
}

/**
 * The estimates' covariance: the inverse of the observed information. Coordinates on a bound count as known.
 * Null where the likelihood does not curve down in every other direction.
 */
export function covarianceAt(f: Objective, { point, value, atBound }: Maximum): number[][] | null {
  const axes = range(0, point.length - 1).filter((i) => atBound[i] === null);
  const covariance = point.map(() => point.map(() => 0));
  if (axes.length === 0) return covariance;
  const { hessian } = derivatives(f, point, value, axes, 10 * STEP);
  const inverse = inverseOfInformation(hessian.map((row) => row.map((cell) => -cell)));
  if (!inverse) return null;
  axes.forEach((row, i) => axes.forEach((column, j) => (covariance[row]![column] = inverse[i]![j]!)));
  return covariance;
}

/** Standard errors of functions of the estimates, by the delta method. */
export function deltaMethod(
  quantities: (point: readonly number[]) => number[],
  point: readonly number[],
  covariance: number[][],
): number[] {
  const slopes = point.map((_, axis) => {
    const [up, down] = [quantities(moved(point, axis, STEP)), quantities(moved(point, axis, -STEP))];
    return up.map((value, k) => (value - down[k]!) / (2 * STEP));
  });
  return slopes[0]!.map((_, k) => {
    const variance = sumBy(covariance, (row, i) =>
      sumBy(row, (cell, j) => cell * slopes[i]![k]! * slopes[j]![k]!),
    );
    return Math.sqrt(Math.max(0, variance));
  });
}

/** Gives draws from the normal distribution with this mean and covariance, which may be singular. */
export function normalDraws(mean: readonly number[], covariance: number[][], random: Random): () => number[] {
  const axes = principalAxes(covariance.map((row) => row.map((cell) => -cell)));
  return () => {
    const lengths = axes.map(({ curvature }) => Math.sqrt(Math.max(0, curvature)) * random.normal());
    return mean.map((centre, i) => centre + sumBy(axes, ({ direction }, k) => direction[i]! * lengths[k]!));
  };
}
