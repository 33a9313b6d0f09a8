import { createHash } from 'node:crypto';
import { v7 as newId } from 'uuid';
import type { Problem } from '../schemas/common.ts';
import type { RunKind } from '../schemas/runs.ts';
import type { RunRecords } from '../store/records.ts';
import { VERSION } from '../version.ts';
import type { Context } from './context.ts';
import { FailedRun, problemOf } from './errors.ts';

export const DEFAULT_SEED = 1;

/** SHA-256 of a value's JSON with its keys sorted, so that the order of a request's fields does not matter. */
export function hashOf(value: unknown): string {
  const sorted = (item: unknown): unknown => {
    if (item === null || typeof item !== 'object') return item;
    if (Array.isArray(item)) return item.map(sorted);
    const entries = Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1));
    return Object.fromEntries(entries.map(([key, inner]) => [key, sorted(inner)]));
  };
  return createHash('sha256')
    .update(JSON.stringify(sorted(value)))
    .digest('hex');
}

/** What is known of a run before it starts. */
export interface RunPlan {
  kind: RunKind;
  model: string | null;
  request: object;
  inputHash: string;
  seed: number;
  datasetId: string | null;
  fitId: string | null;
}

/** What every record of one run shares. */
export interface Stamp {
  runId: string;
  workspace: string;
  createdAt: Date;
}

export interface Outcome extends Omit<RunRecords, 'run'> {
  answer: object;
  /** Wraps the commit, for what must be stored along with it. */
  around?: (commit: () => Promise<boolean>) => Promise<boolean>;
}

/** What the context's run answered, where its id is fixed and it has ended before. A failure is thrown again. */
export async function storedAnswer({ runId, records }: Context): Promise<string | null> {
  const run = runId === null ? null : await records.run(runId);
  if (run?.error) throw new FailedRun(JSON.parse(run.error) as Problem, null);
  return run?.result ?? null;
}

/**
 * Does `work` as one run. The run is committed, with whatever it made, before the answer is returned; a failure
 * is committed alone and thrown as a `FailedRun`. Work that the service could not take on (a 503) is no run.
 *
 * @returns the answer as the JSON text that was stored
 */
export async function audited(
  context: Context,
  plan: RunPlan,
  work: (stamp: Stamp) => Promise<Outcome>,
): Promise<string> {
  const started = performance.now();
  const { caller, requestId, records } = context;
  const stamp = { runId: context.runId ?? newId(), workspace: caller.workspace, createdAt: new Date() };
  const run = () => ({
    ...plan,
    id: stamp.runId,
    workspace: stamp.workspace,
    createdAt: stamp.createdAt,
    caller: caller.name,
    requestId,
    version: VERSION,
    request: JSON.stringify(plan.request),
    durationMs: performance.now() - started,
  });

  let outcome: Outcome;
  try {
    outcome = await work(stamp);
  } catch (error) {
    const problem = { ...problemOf(error), requestId, runId: stamp.runId };
    if (problem.status === 503) throw error;
    if (
      await records.saveRun({
        run: { ...run(), status: 'failed', result: null, error: JSON.stringify(problem) },
      })
    )
      throw new FailedRun(problem, error);
    return (await storedAnswer(context))!;
  }
  const { answer, around = (commit) => commit(), ...made } = outcome;
  const result = JSON.stringify(answer);
  const links = { fitId: made.fit?.id ?? plan.fitId, datasetId: made.dataset?.id ?? plan.datasetId };
  const isFirst = await around(() =>
    records.saveRun({ ...made, run: { ...run(), ...links, status: 'succeeded', result, error: null } }),
  );
  return isFirst ? result : (await storedAnswer(context))!;
}

/** The fields that open the answer of a fit or a prediction. */
export function recordHeader(id: string, { runId, createdAt }: Stamp, { inputHash }: RunPlan) {
  return { id, runId, createdAt: createdAt.toISOString(), version: VERSION, inputHash };
}
