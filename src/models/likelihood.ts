import { covarianceAt, deltaMethod } from '../numerics/covariance.ts';
import type { Maximum, Objective } from '../numerics/maximise.ts';

/** What every likelihood fit reports beside its estimates. */
export interface LikelihoodFit<Name extends string = string> {
  logLikelihood: number;
  converged: boolean;
  standardErrors: Record<Name, number | null>;
}

/** The Bayesian information criterion: lower is better, among fits to the same data. */
export function bic(logLikelihood: number, parameterCount: number, sampleSize: number): number {
  return parameterCount * Math.log(sampleSize) - 2 * logLikelihood;
}

/**
 * The summary of a maximum, with standard errors for the named parameters. They are null at a boundary,
 * where the usual large-sample theory does not hold.
 */
export function likelihoodFit<Name extends string>(
  objective: Objective,
  maximum: Maximum,
  parametersAt: (point: readonly number[]) => Record<Name, number>,
): LikelihoodFit<Name> {
  const covariance = maximum.atBound.some(Boolean) ? null : covarianceAt(objective, maximum);
  const errors =
    covariance &&
    deltaMethod((point) => Object.values<number>(parametersAt(point)), maximum.point, covariance);
  const names = Object.keys(parametersAt(maximum.point));
  return {
    logLikelihood: maximum.value,
    converged: maximum.converged,
    standardErrors: Object.fromEntries(names.map((name, i) => [name, errors?.[i] ?? null])) as Record<
      Name,
      number | null
    >,
  };
}
