import type { Problem } from '../schemas/common.ts';
import type { Progress, Run, RunListing, RunQuery } from '../schemas/runs.ts';
import type { JobRow } from '../store/jobs.ts';
import type { RunRow } from '../store/records.ts';
import { VERSION } from '../version.ts';
import { planOfCommand, type Command } from './commands.ts';
import type { Context } from './context.ts';
import { found } from './errors.ts';

function listingOf(
  row: Omit<RunRow, 'request' | 'result'>,
  deletions: Map<string | null, string>,
): RunListing {
  const { id, model, durationMs, workspace, caller, requestId, version, seed, inputHash, datasetId, fitId } =
    row;
  return {
    id,
    kind: row.kind as RunListing['kind'],
    status: row.status as RunListing['status'],
    createdAt: row.createdAt.toISOString(),
    ...{ model, durationMs, workspace, caller, requestId, version, seed, inputHash, datasetId, fitId },
    datasetDeletedAt: deletions.get(datasetId),
    error: row.error === null ? null : (JSON.parse(row.error) as Problem),
    links: {
      self: `/v1/runs/${id}`,
      replay: `/v1/runs/${id}/replay`,
      ...(fitId && { fit: `/v1/fits/${fitId}` }),
    },
  };
}

function documentOf(row: RunRow, deletions: Map<string | null, string>): Run {
  const result = row.result === null ? null : (JSON.parse(row.result) as Run['result']);
  return { ...listingOf(row, deletions), request: JSON.parse(row.request) as Run['request'], result };
}

/** A job, in the shape of the run that it will become. */
export function runOfJob({ id, workspace, createdAt, caller, requestId, status, command }: JobRow): RunRow {
  const plan = planOfCommand(JSON.parse(command) as Command);
  const request = JSON.stringify({ job: plan.request });
  return {
    ...plan,
    id,
    workspace,
    createdAt,
    caller,
    requestId,
    status,
    version: VERSION,
    request,
    durationMs: 0,
    result: null,
    error: null,
  };
}

const pendingOf = ({ id, progress }: JobRow) => ({
  progress: JSON.parse(progress) as Progress,
  links: { self: `/v1/runs/${id}`, cancel: `/v1/runs/${id}/cancel` },
});

export async function getRun({ records }: Context, reference: string): Promise<Run> {
  // The job is looked for first: it goes only after its run has been committed.
  const job = await records.job(reference);
  const run = await records.run(reference);
  if (job && !run) return { ...documentOf(runOfJob(job), new Map()), ...pendingOf(job) };
  const row = found(run, 'run', reference);
  return documentOf(row, await records.deletions([row.datasetId]));
}

export async function listRuns({ records }: Context, query: RunQuery) {
  const { status, kind, model, inputHash, datasetId, fitId, ...others } = query;
  if (status === 'queued' || status === 'running') {
    const { rows, nextCursor } = await records.jobs({ ...others, status });
    const filters = Object.entries({ kind, model, inputHash, datasetId, fitId }) as [
      keyof RunListing,
      unknown,
    ][];
    const items = rows.map((job) => ({ ...listingOf(runOfJob(job), new Map()), ...pendingOf(job) }));
    return {
      items: items.filter((item) =>
        filters.every(([name, value]) => value === undefined || item[name] === value),
      ),
      nextCursor,
    };
  }
  const { rows, nextCursor } = await records.runs(query);
  const deletions = await records.deletions(rows.map(({ datasetId }) => datasetId));
  return { items: rows.map((row) => listingOf(row, deletions)), nextCursor };
}

/** Every finished run that the query picks, newest first, as lines of JSON. */
export async function* exportRuns({ records }: Context, query: RunQuery): AsyncGenerator<string> {
  let cursor: string | undefined;
  do {
    const { rows, nextCursor } = await records.wholeRuns({ ...query, cursor, limit: 50 });
    const deletions = await records.deletions(rows.map(({ datasetId }) => datasetId));
    for (const row of rows) yield `${JSON.stringify(documentOf(row, deletions))}\n`;
    cursor = nextCursor ?? undefined;
  } while (cursor);
}
