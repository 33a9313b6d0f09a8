import { example, openapi } from './api.ts';

export const operations = Object.entries(openapi.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    path,
    method: method.toUpperCase(),
    ...operation,
  })),
);

export const ASYNC = { prefer: 'respond-async' };

/** A batch that takes some tens of milliseconds for each item. */
export const longBatch = (size) => ({
  items: Array(size).fill({ fit: { model: 'lind', ...example('competitive-inference.json') } }),
});
