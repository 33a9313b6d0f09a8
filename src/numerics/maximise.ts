import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { clamp, range, sumBy } from './arrays.ts';

/** A smooth function to maximise; −Infinity marks a point that is not allowed. */
export interface Objective {
  (point: readonly number[]): number;
  /** Where it is known, far fewer evaluations are needed. */
  gradient?: (point: readonly number[]) => number[];
}

export interface Bounds {
  lower: readonly number[];
  upper: readonly number[];
}

export interface Maximum extends Summit {
  /** For each coordinate, the bound it rests on. */
  atBound: ('lower' | 'upper' | null)[];
}

export const STEP = 2e-4;
const GRADIENT_STEP = 1e-5;
const LONGEST_MOVE = 2;
const NEARBY = 0.1;
/** A gain in log-likelihood too small to matter. */
const NEGLIGIBLE = 1e-7;

export const moved = (point: readonly number[], axis: number, by: number) =>
  point.with(axis, point[axis]! + by);

/** Gradient and Hessian along `axes`, by central differences. */
export function derivatives(
  f: Objective,
  point: readonly number[],
  value: number,
  axes: readonly number[],
  step: number,
) {
  if (f.gradient) {
    const here = f.gradient(point);
    const nearby = axes.map((axis) => f.gradient!(moved(point, axis, GRADIENT_STEP)));
    const hessian = axes.map((a, i) =>
      axes.map((b, j) => (nearby[i]![b]! - here[b]! + nearby[j]![a]! - here[a]!) / (2 * GRADIENT_STEP)),
    );
    return { gradient: axes.map((axis) => here[axis]!), hessian };
  }
  const up = axes.map((axis) => f(moved(point, axis, step)));
  const down = axes.map((axis) => f(moved(point, axis, -step)));
  const bend = axes.map((_, i) => up[i]! + down[i]! - 2 * value);
  const hessian = axes.map((_, i) => axes.map((__, j) => (i === j ? bend[i]! / step ** 2 : 0)));
  for (let i = 0; i < axes.length; i++) {
    for (let j = 0; j < i; j++) {
      const along = (by: number) => f(moved(moved(point, axes[i]!, by), axes[j]!, by));
      const both = along(step) + along(-step) - 2 * value;
      hessian[i]![j] = hessian[j]![i] = (both - bend[i]! - bend[j]!) / (2 * step ** 2);
    }
  }
  return { gradient: axes.map((_, i) => (up[i]! - down[i]!) / (2 * step)), hessian };
}

export function principalAxes(symmetric: number[][]): { curvature: number; direction: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(symmetric), {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, k) => ({
    curvature: -value,
    direction: eigenvectorMatrix.getColumn(k),
  }));
}

/** Newton's step with each curvature taken as downward, so that it climbs at saddles and along flat ridges too. */
function ascent(gradient: number[], hessian: number[][]): number[] {
  const step = gradient.map(() => 0);
  for (const { curvature, direction } of principalAxes(hessian)) {
    const slope = sumBy(direction, (part, i) => part * gradient[i]!);
    const length = clamp(slope / Math.max(Math.abs(curvature), 1e-12), -LONGEST_MOVE, LONGEST_MOVE);
    direction.forEach((part, i) => (step[i]! += length * part));
  }
  return step;
}

interface Slopes {
  gradient: number[];
  hessian: number[][];
}

/** With a known gradient, the Hessian is measured only at every so many steps. */
const REFRESH = 8;

/** The Hessian, corrected by what the last step showed of it (the symmetric rank-one update). */
function updated(
  last: Slopes & { point: number[] },
  point: readonly number[],
  axes: readonly number[],
  fullGradient: number[],
): Slopes {
  const gradient = axes.map((axis) => fullGradient[axis]!);
  const step = axes.map((axis) => point[axis]! - last.point[axis]!);
  const miss = gradient.map(
    (slope, i) => slope - last.gradient[i]! - sumBy(step, (length, j) => last.hessian[i]![j]! * length),
  );
  const along = sumBy(miss, (value, i) => value * step[i]!);
  if (!(Math.abs(along) > 1e-6 * Math.hypot(...miss) * Math.hypot(...step)))
    return { gradient, hessian: last.hessian };
  return {
    gradient,
    hessian: last.hessian.map((row, i) => row.map((cell, j) => cell + (miss[i]! * miss[j]!) / along)),
  };
}

interface Summit {
  point: number[];
  value: number;
  converged: boolean;
}

/** Climbs from `start`. On reaching the slope of a summit that is already `known`, it goes no further. */
function climb(
  f: Objective,
  start: readonly number[],
  { lower, upper }: Bounds,
  known: readonly Summit[] = [],
): Summit {
  const inside = (point: readonly number[]) => point.map((x, i) => clamp(x, lower[i]!, upper[i]!));
  const axes = range(0, start.length - 1).filter((i) => lower[i]! < upper[i]!);
  let point = inside(start);
  let value = f(point);
  if (!Number.isFinite(value)) return { point, value: -Infinity, converged: false };
  let last: (Slopes & { point: number[] }) | null = null;
  for (let iteration = 0; iteration < 200; iteration++) {
    const reached = known.find(
      (summit) =>
        summit.converged &&
        summit.value >= value &&
        point.every((x, i) => Math.abs(x - summit.point[i]!) < NEARBY),
    );
    if (reached) return reached;
    const isUpdated: boolean = f.gradient !== undefined && last !== null && iteration % REFRESH !== 0;
    const { gradient, hessian }: Slopes = isUpdated
      ? updated(last!, point, axes, f.gradient!(point))
      : derivatives(f, point, value, axes, STEP);
    last = { point, gradient, hessian };
    if (!hessian.flat().every(Number.isFinite)) break;
    const free = range(0, axes.length - 1).filter(
      (k) => point[axes[k]!] !== (gradient[k]! > 0 ? upper : lower)[axes[k]!],
    );
    if (free.length === 0) return { point, value, converged: true };
    const step = ascent(
      free.map((k) => gradient[k]!),
      free.map((k) => free.map((l) => hessian[k]![l]!)),
    );
    const promised = sumBy(free, (k, i) => gradient[k]! * step[i]!);
    const noise = 1e-10 + 1e-14 * Math.abs(value);

    let improved = false;
    for (let scale = 1; !improved && scale > (isUpdated ? 0.3 : 1e-6); scale /= 3) {
      const trial = inside(free.reduce((at, k, i) => moved(at, axes[k]!, scale * step[i]!), point));
      const trialValue = f(trial);
      // The last step is taken on trust: it still sharpens the point when its gain is lost in rounding.
      improved = trialValue > value - (promised < noise ? noise : 0);
      if (improved) [point, value] = [trial, trialValue];
    }
    // An updated Hessian is not trusted to end the climb.
    if (isUpdated && (promised < noise || !improved)) {
      last = null;
      continue;
    }
    if (promised < noise) return { point, value, converged: true };
    if (!improved) return { point, value, converged: promised < 1e-4 + 1e-10 * Math.abs(value) };
  }
  return { point, value, converged: false };
}

/** A likelihood that levels off towards a limit stops the climb early; the limit is then the honest answer. */
function atLimits(f: Objective, summit: Summit, bounds: Bounds): Maximum {
  let best = summit;
  for (let axis = 0; axis < summit.point.length; axis++) {
    const [low, high, x] = [bounds.lower[axis]!, bounds.upper[axis]!, best.point[axis]!];
    const nearer = x - low < high - x ? low : high;
    // The bounds are costly places to evaluate, so one step towards them comes first.
    if (nearer === x || !(f(moved(best.point, axis, clamp(nearer - x, -1, 1))) > best.value - 1e-3)) continue;
    const point = best.point.with(axis, nearer);
    const value = f(point);
    if (value > best.value + NEGLIGIBLE) best = climb(f, point, bounds);
    else if (value > best.value - NEGLIGIBLE) best = { ...best, point, value };
  }
  const atBound = best.point.map((x, i) =>
    x === bounds.lower[i] ? 'lower' : x === bounds.upper[i] ? 'upper' : null,
  );
  return { ...best, atBound };
}

/**
 * The local maximum of a log-likelihood of a few parameters within a box, by Newton's method. `f` is also
 * evaluated just outside the box. A coordinate with equal bounds is held fixed.
 *
 * @example maximise(([x]) => -((x - 1) ** 2), [0], { lower: [-5], upper: [5] }).point // [1]
 */
export function maximise(f: Objective, start: readonly number[], bounds: Bounds): Maximum {
  return atLimits(f, climb(f, start, bounds), bounds);
}

/**
 * The distinct maxima reached from several starts, the highest first; none where `f` allows no start.
 *
 * @param twinOf gives a further start from the best so far, for a likelihood with a known second peak
 */
export function maximaFrom(
  f: Objective,
  starts: readonly (readonly number[])[],
  bounds: Bounds,
  twinOf?: (point: readonly number[]) => number[],
): Maximum[] {
  const summits: Summit[] = [];
  const climbFrom = (start: readonly number[]) => {
    const summit = climb(f, start, bounds, summits);
    if (summits.includes(summit) || summit.value === -Infinity) return;
    // Among equals the earlier start stays ahead, so that rounding does not decide.
    const lower = summits.findIndex(({ value }) => summit.value > value + NEGLIGIBLE);
    summits.splice(lower < 0 ? summits.length : lower, 0, summit);
  };
  starts.forEach(climbFrom);
  if (twinOf && summits[0]) climbFrom(twinOf(summits[0].point));
  return summits.map((summit, i) =>
    i === 0 ? atLimits(f, summit, bounds) : { ...summit, atBound: summit.point.map(() => null) },
  );
}
