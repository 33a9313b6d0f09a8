import type { Logger } from 'pino';
import type { Config } from '../config.ts';
import type { Database } from '../store/database.ts';
import { Files } from '../store/files.ts';
import { Records } from '../store/records.ts';
import { Scratch } from '../store/scratch.ts';
import { startWorkers, type Compute } from './compute.ts';

/** What the service holds open for as long as it runs. */
export interface Services {
  database: Database;
  files: Files;
  scratch: Scratch;
  compute: Compute;
  maxUnpackedBytes: number;
  close(): Promise<void>;
}

export interface Caller {
  name: string;
  workspace: string;
}

/** What one request works with. */
export interface Context extends Omit<Services, 'close' | 'database'> {
  records: Records;
  caller: Caller;
  requestId: string;
}

export async function openServices(
  { databaseUrl, dataDir, maxUnpackedBytes }: Config,
  logger: Logger,
): Promise<Services> {
  // Imported on demand: each driver is slow to load, and only one is needed.
  const database = databaseUrl
    ? await (
        await import('../store/postgres.ts')
      ).openPostgres(databaseUrl, (error) =>
        logger.warn({ reason: error.message }, 'Lost a database connection'),
      )
    : await (await import('../store/embedded.ts')).openEmbedded(dataDir);
  logger.info(
    { database: databaseUrl ? 'postgres' : 'embedded', dataDir, migrated: database.migrated },
    'Database ready',
  );
  const scratch = new Scratch(dataDir);
  await scratch.sweep(!databaseUrl);
  const files = new Files(dataDir, database, scratch);
  // Another replica may have deleted a dataset that this one has a copy of.
  const sweep = () =>
    void files
      .sweep()
      .catch((error: Error) => logger.warn({ reason: error.message }, 'Could not sweep deleted files'));
  const sweeping = setInterval(sweep, 60_000).unref();
  sweep();
  const workers = startWorkers();
  return {
    database,
    scratch,
    files,
    compute: workers.compute,
    maxUnpackedBytes,
    async close() {
      clearInterval(sweeping);
      await workers.close();
      await database.close();
    },
  };
}

export function contextFor(
  { database, files, scratch, compute, maxUnpackedBytes }: Services,
  caller: Caller,
  requestId: string,
): Context {
  return {
    records: new Records(database.prisma, caller.workspace),
    files,
    scratch,
    compute,
    maxUnpackedBytes,
    caller,
    requestId,
  };
}

/** Whether the database answers. */
export async function isReady({ database }: Services): Promise<boolean> {
  return database.prisma.$queryRaw`SELECT 1`.then(
    () => true,
    () => false,
  );
}
