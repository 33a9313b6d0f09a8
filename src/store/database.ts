import type pg from 'pg';
import type { PrismaClient } from './generated/client.ts';

export interface Database {
  readonly prisma: PrismaClient;
  /** The connections to a Postgres server; null for the embedded database. */
  readonly pool: pg.Pool | null;
  /** The migrations applied on opening. */
  readonly migrated: string[];
  close(): Promise<void>;
}

/** Writes queue behind one another under load, and Prisma's default of 2 s would fail them instead. */
export const transactionOptions = { maxWait: 30_000, timeout: 60_000 };
