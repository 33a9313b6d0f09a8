import type { Problem } from '../schemas/common.ts';
import type { Run, RunListing, RunQuery } from '../schemas/runs.ts';
import type { RunRow } from '../store/records.ts';
import type { Context } from './context.ts';
import { found } from './errors.ts';

function listingOf(row: Omit<RunRow, 'request' | 'result'>): RunListing {
  const { id, model, durationMs, workspace, caller, requestId, version, seed, inputHash, datasetId, fitId } =
    row;
  return {
    id,
    kind: row.kind as RunListing['kind'],
    status: row.status as RunListing['status'],
    createdAt: row.createdAt.toISOString(),
    ...{ model, durationMs, workspace, caller, requestId, version, seed, inputHash, datasetId, fitId },
    error: row.error === null ? null : (JSON.parse(row.error) as Problem),
    links: {
      self: `/v1/runs/${id}`,
      replay: `/v1/runs/${id}/replay`,
      ...(fitId && { fit: `/v1/fits/${fitId}` }),
    },
  };
}

function documentOf(row: RunRow): Run {
  const result = row.result === null ? null : (JSON.parse(row.result) as Run['result']);
  return { ...listingOf(row), request: JSON.parse(row.request) as Run['request'], result };
}

export async function getRun({ records }: Context, reference: string): Promise<Run> {
  return documentOf(found(await records.run(reference), 'run', reference));
}

export async function listRuns({ records }: Context, query: RunQuery) {
  const { rows, nextCursor } = await records.runs(query);
  return { items: rows.map(listingOf), nextCursor };
}
