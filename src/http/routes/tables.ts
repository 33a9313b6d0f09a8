import { Type } from '@sinclair/typebox';
import { toCsv } from '../../reports/csv.ts';
import { Reference } from '../../schemas/common.ts';
import { Table, TableQuery } from '../../schemas/tables.ts';
import { getTable } from '../../services/fits.ts';
import { problems } from '../openapi.ts';
import type { App } from '../types.ts';

export function tableRoutes(app: App): void {
  app.get(
    '/v1/fits/:id/tables/:name',
    {
      schema: {
        operationId: 'getTable',
        tags: ['Fits'],
        summary: 'Fetch one table of a fit, as JSON or CSV',
        params: Type.Object({
          id: Reference('fit'),
          name: Type.String({ description: "The fit's `links` name its tables.", examples: ['benchmarks'] }),
        }),
        querystring: TableQuery,
        response: {
          200: {
            description: 'The table.',
            content: { 'application/json': { schema: Table }, 'text/csv': { schema: Type.String() } },
          },
          ...problems(400, 404, 422),
        },
      },
    },
    async (request, reply) => {
      const { format = request.headers.accept?.startsWith('text/csv') ? 'csv' : 'json', ...options } =
        request.query;
      const table = await getTable(request.work, request.params.id, request.params.name, options);
      reply.header('vary', 'accept');
      if (format === 'json') return table;
      reply.header('content-disposition', `attachment; filename="${table.name}-${table.fitId}.csv"`);
      return reply.type('text/csv; charset=utf-8').send(toCsv(table));
    },
  );
}
