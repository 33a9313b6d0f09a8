import { PrismaPg } from '@prisma/adapter-pg';
import { hash } from 'node:crypto';
import { userInfo } from 'node:os';
import pg from 'pg';
import type { Database } from './database.ts';
import { PrismaClient } from './generated/client.ts';
import { migrate } from './migrate.ts';

const quoted = (identifier: string) => pg.escapeIdentifier(identifier);

export async function openPostgres(url: string, onError: (error: Error) => void): Promise<Database> {
  // As psql does, where neither the URL nor the environment names a user.
  pg.defaults.user ??= userInfo().username;
  // Prisma's own URLs choose a schema this way.
  const schema = new URLSearchParams(url.split('?')[1]).get('schema') ?? undefined;
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    options: schema && `-c search_path=${quoted(schema).replaceAll(' ', '\\ ')}`,
  });
  // Without listeners, a dropped connection would end the process.
  pool.on('error', onError).on('connect', (client) => client.on('error', () => {}));

  const client = await pool.connect().catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Postgres is not reachable at DATABASE_URL (${error.message || error.code}).`);
  });
  try {
    const missing =
      schema && (await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema])).rowCount === 0;
    if (missing)
      await client.query(`SELECT pg_advisory_xact_lock(0); CREATE SCHEMA IF NOT EXISTS ${quoted(schema)}`);
    const migrated = await migrate({
      query: async <Row>(sql: string, values?: unknown[]) => (await client.query(sql, values)).rows as Row[],
      script: async (sql) => void (await client.query(sql)),
    });
    const prisma = new PrismaClient({ adapter: new PrismaPg(pool, { schema }) });
    return {
      prisma,
      pool,
      migrated,
      queueSchema: schema && schema !== 'public' ? `pgboss_${hash('sha256', schema).slice(0, 12)}` : 'pgboss',
      query: async <Row>(sql: string, values?: unknown[]) =>
        [await pool.query(sql, values)].flat().flatMap(({ rows }) => rows as Row[]),
      async close() {
        await prisma.$disconnect();
        await pool.end();
      },
    };
  } finally {
    client.release();
  }
}
