import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Config } from '../../config.ts';
import { Page } from '../../schemas/common.ts';
import { Fit, FitListing, FitQuery, FitRequest, fitRequests, LindFit } from '../../schemas/fits.ts';
import { InferenceRequest, LindRequest } from '../../schemas/lind.ts';
import { getFit, listFits } from '../../services/fits.ts';
import { example } from '../examples.ts';
import { DEFAULT_MODEL, fitOfForm, fitOfJson } from '../fit-requests.ts';
import { flatSchemaOf } from '../flat-request.ts';
import { problems, uploadForm, withExamples } from '../openapi.ts';
import { ACCEPTED, send, submit, SUBMIT_HEADERS } from '../submit.ts';
import { sendJson, type App } from '../types.ts';
import { withUpload } from '../upload.ts';
import { idOf, NO_QUERY, refuseQuery } from './shared.ts';

/** Fits from JSON, or from a file with flat fields. */
function fitHandler(limit: number, defaultModel: string, isFixed = false) {
  return async (request: FastifyRequest, reply: FastifyReply) => {
    if (!request.isMultipart()) {
      refuseQuery(request);
      return send(
        reply,
        await submit(request, { kind: 'fit', fit: fitOfJson(request.body, defaultModel, isFixed) }),
      );
    }
    const answer = await withUpload(request, limit, (upload, fields) => {
      const { request: fit, options } = fitOfForm(fields, defaultModel, isFixed);
      return submit(request, { kind: 'fit', fit, file: { upload, options } });
    });
    return send(reply, answer);
  };
}

export function fitRoutes(app: App, { maxUploadBytes }: Config): void {
  const examples = {
    'Dirichlet from a summary': example('toothpaste'),
    'Dirichlet from known parameters': example('known-parameters'),
    'Dirichlet from the newest dataset': example('panel-fit'),
    'NBD from a summary': { model: 'nbd', summary: { penetration: 0.07, purchaseFrequency: 3 } },
    'Trend analysis from a table': example('trend-table'),
    'NSEG from known parameters': {
      model: 'nseg',
      parameters: { r: 0.261, alpha: 18.88, psi: 0.731, trialTimes: [3, 10, 24, 60, 182] },
    },
    'What LIND is worth on the newest dataset': {
      model: 'lind-validation',
      panel: { datasetId: 'latest', to: 26 },
    },
  };
  app.post(
    '/v1/fits',
    {
      schema: {
        operationId: 'createFit',
        tags: ['Fits'],
        summary: 'Fit a model',
        description:
          'Send JSON, or a panel file with flat fields to upload and fit in one call. `model` defaults to dirichlet.',
        body: {
          content: {
            'application/json': withExamples(FitRequest, examples),
            'multipart/form-data': uploadForm(...fitRequests.map(flatSchemaOf)),
          },
        },
        headers: SUBMIT_HEADERS,
        response: { 201: Fit, ...ACCEPTED, ...problems(400, 404, 413, 422) },
      },
    },
    fitHandler(maxUploadBytes, DEFAULT_MODEL),
  );

  app.post(
    '/v1/competitive-inferences',
    {
      schema: {
        operationId: 'createCompetitiveInference',
        tags: ['Fits'],
        summary: "Infer rivals' shares and shares of wallet from your own customers (LIND)",
        description:
          'Send JSON, or your own log as a file with flat fields (`brands` as JSON). The result is a fit like any other.',
        body: {
          content: {
            'application/json': withExamples(InferenceRequest, {
              'From penetrations': example('competitive-inference'),
            }),
            'multipart/form-data': uploadForm(flatSchemaOf(LindRequest)),
          },
        },
        headers: SUBMIT_HEADERS,
        response: { 201: LindFit, ...ACCEPTED, ...problems(400, 404, 413, 422) },
      },
    },
    fitHandler(maxUploadBytes, 'lind', true),
  );

  app.get(
    '/v1/fits',
    {
      schema: {
        operationId: 'listFits',
        tags: ['Fits'],
        summary: 'List fits',
        querystring: FitQuery,
        response: { 200: Page(FitListing), ...problems(400) },
      },
    },
    (request) => listFits(request.work, request.query),
  );

  app.get(
    '/v1/fits/:id',
    {
      schema: {
        operationId: 'getFit',
        tags: ['Fits'],
        summary: 'Fetch a fit',
        params: idOf('fit'),
        querystring: NO_QUERY,
        response: { 200: Fit, ...problems(404) },
      },
    },
    async (request, reply) => sendJson(reply, await getFit(request.work, request.params.id)),
  );
}
