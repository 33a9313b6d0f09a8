import multipart from '@fastify/multipart';
import Fastify, { type FastifyBaseLogger } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { Config } from '../config.ts';
import { contextFor, type Services } from '../services/context.ts';
import { handleError, handleNotFound, JSON_BODY_LIMIT } from './errors.ts';
import { acceptJson } from './json-body.ts';
import { serveDocs } from './openapi.ts';
import { batchRoutes } from './routes/batches.ts';
import { datasetRoutes } from './routes/datasets.ts';
import { fitRoutes } from './routes/fits.ts';
import { healthRoutes } from './routes/health.ts';
import { pageRoutes } from './routes/page.ts';
import { predictionRoutes } from './routes/predictions.ts';
import { runRoutes } from './routes/runs.ts';
import { segmentRoutes } from './routes/segments.ts';
import { viewRoutes } from './routes/views.ts';
import type { App, SchemaTypes } from './types.ts';
import { MULTIPART_LIMITS } from './upload.ts';
import { compileValidator } from './validation.ts';

const ANONYMOUS = { name: 'anonymous', workspace: 'default' };

/** The HTTP application, not yet listening. */
export async function buildApp(services: Services, config: Config, logger?: FastifyBaseLogger): Promise<App> {
  const app: App = Fastify({
    loggerInstance: logger,
    bodyLimit: JSON_BODY_LIMIT,
    genReqId: () => randomUUID(),
    frameworkErrors: handleError,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2000 },
  }).withTypeProvider<SchemaTypes>();

  app.setValidatorCompiler(compileValidator);
  // Response schemas document the answers and the tests hold them to it; they must never silently drop a field.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(handleNotFound);
  app.decorateRequest('work');
  app.addHook('onRequest', (request, reply, done) => {
    request.work = contextFor(services, ANONYMOUS, request.id);
    reply.header('x-request-id', request.id);
    done();
  });
  acceptJson(app);
  await app.register(multipart, { limits: { ...MULTIPART_LIMITS, fileSize: Infinity } });
  await serveDocs(app);

  fitRoutes(app, config);
  segmentRoutes(app, config);
  viewRoutes(app);
  predictionRoutes(app);
  batchRoutes(app);
  await datasetRoutes(app, config);
  runRoutes(app);
  healthRoutes(app, services);
  pageRoutes(app);
  return app;
}
