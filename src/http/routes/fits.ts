import type { Config } from '../../config.ts';
import { Page } from '../../schemas/common.ts';
import { Fit, FitListing, FitQuery, FitRequest, fitRequests } from '../../schemas/fits.ts';
import { createFit, getFit, listFits, uploadAndFit } from '../../services/fits.ts';
import { example } from '../examples.ts';
import { flatSchemaOf, nestFields } from '../flat-request.ts';
import { problems, uploadForm, withExamples } from '../openapi.ts';
import { sendCreated, sendJson, type App } from '../types.ts';
import { withUpload } from '../upload.ts';
import { validated } from '../validation.ts';
import { idOf, NO_QUERY, refuseQuery } from './shared.ts';

const DEFAULT_MODEL = 'dirichlet';

function withDefaultModel(body: unknown): unknown {
  return typeof body === 'object' && body !== null && !Array.isArray(body)
    ? { model: DEFAULT_MODEL, ...body }
    : body;
}

function schemaOfModel(model: unknown) {
  const schema = fitRequests.find(({ properties }) => properties.model.const === model);
  // An unknown model is refused in the same words as in JSON.
  if (!schema) validated(FitRequest, { model });
  return schema!;
}

export function fitRoutes(app: App, { maxUploadBytes }: Config): void {
  const examples = {
    'Dirichlet from a summary': example('toothpaste'),
    'Dirichlet from known parameters': example('known-parameters'),
    'Dirichlet from the newest dataset': example('panel-fit'),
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
        response: { 201: Fit, ...problems(400, 404, 413, 422) },
      },
    },
    async (request, reply) => {
      if (!request.isMultipart()) {
        refuseQuery(request);
        return sendCreated(
          reply,
          'fits',
          await createFit(request.work, validated(FitRequest, withDefaultModel(request.body))),
        );
      }
      const fit = await withUpload(request, maxUploadBytes, (upload, fields) => {
        const model = fields.model || DEFAULT_MODEL;
        const nested = nestFields(schemaOfModel(model), { ...fields, model });
        return uploadAndFit(request.work, upload, nested.options, nested.request);
      });
      return sendCreated(reply, 'fits', fit);
    },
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
