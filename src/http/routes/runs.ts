import { Page } from '../../schemas/common.ts';
import { Replay, Run, RunListing, RunQuery } from '../../schemas/runs.ts';
import { replayRun } from '../../services/replay.ts';
import { getRun, listRuns } from '../../services/runs.ts';
import { problems } from '../openapi.ts';
import { sendJson, type App } from '../types.ts';
import { idOf, NO_QUERY } from './shared.ts';

export function runRoutes(app: App): void {
  const tags = ['Runs'];
  const one = { tags, params: idOf('run'), querystring: NO_QUERY };
  app.get(
    '/v1/runs',
    {
      schema: {
        operationId: 'listRuns',
        tags,
        summary: 'List runs, failed ones too',
        querystring: RunQuery,
        response: { 200: Page(RunListing), ...problems(400) },
      },
    },
    (request) => listRuns(request.work, request.query),
  );

  app.get(
    '/v1/runs/:id',
    {
      schema: {
        operationId: 'getRun',
        summary: 'Fetch a run',
        ...one,
        response: { 200: Run, ...problems(404) },
      },
    },
    (request) => getRun(request.work, request.params.id),
  );

  app.post(
    '/v1/runs/:id/replay',
    {
      schema: {
        operationId: 'replayRun',
        summary: 'Compute a run again and compare',
        ...one,
        response: { 200: Replay, ...problems(404, 409) },
      },
    },
    async (request, reply) => sendJson(reply, await replayRun(request.work, request.params.id)),
  );
}
