// A bare Fastify route that writes a run and a fit through Prisma. It copies the newest rows and computes nothing.
import { PrismaPg } from '@prisma/adapter-pg';
import Fastify from 'fastify';
import { v7 as newId } from 'uuid';
import { PrismaClient } from '../../dist/store/generated/client.js';

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.argv[2] }) });
const { run, ...fit } = await prisma.fit.findFirst({ include: { run: true }, orderBy: { id: 'desc' } });
const app = Fastify().post('/v1/fits', async (_request, reply) => {
  const [runId, fitId] = [newId(), newId()];
  await prisma.$transaction([
    prisma.run.createMany({ data: { ...run, id: runId, fitId } }),
    prisma.fit.createMany({ data: { ...fit, id: fitId, runId } }),
  ]);
  return reply.code(201).type('application/json').send(run.result);
});
process.send(await app.listen({ port: 0, host: '127.0.0.1' }));
