import type { Problem } from '../schemas/common.ts';
import type { Run, RunListing, RunQuery } from '../schemas/runs.ts';
import type { RunRow } from '../store/records.ts';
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

export async function getRun({ records }: Context, reference: string): Promise<Run> {
  const row = found(await records.run(reference), 'run', reference);
  return documentOf(row, await records.deletions([row.datasetId]));
}

export async function listRuns({ records }: Context, query: RunQuery) {
  const { rows, nextCursor } = await records.runs(query);
  const deletions = await records.deletions(rows.map(({ datasetId }) => datasetId));
  return { items: rows.map((row) => listingOf(row, deletions)), nextCursor };
}
