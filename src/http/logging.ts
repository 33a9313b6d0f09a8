import type { FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { pino, type Logger } from 'pino';

/** The id that a load balancer or a client gave the request, or else a new one. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:=-]{1,100}$/.test(given) ? given : randomUUID();
}

/** Logs leave out headers, queries and the messages of errors: any of them could quote a key or a shopper's row. */
export function makeLogger(level: string): Logger {
  return pino({
    level,
    serializers: {
      req: ({ method, url, ip }: FastifyRequest) => ({ method, path: url.split('?')[0], remoteAddress: ip }),
      err: (error: NodeJS.ErrnoException) => ({
        type: error.name,
        code: error.code,
        stack: error.stack?.match(/^ +at .*/gm)?.join('\n'),
      }),
    },
  });
}
