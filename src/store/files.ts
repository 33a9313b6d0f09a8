import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, open, readdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import type { Scratch } from './scratch.ts';

const CHUNK_BYTES = 4 << 20;

/** Writes a stream to a file, and gives its size and hash. */
export async function writeHashed(
  source: AsyncIterable<Buffer>,
  path: string,
): Promise<{ sha256: string; bytes: number }> {
  const hash = createHash('sha256');
  let bytes = 0;
  async function* measured() {
    for await (const chunk of source) {
      hash.update(chunk);
      bytes += chunk.length;
      yield chunk;
    }
  }
  await pipeline(measured, createWriteStream(path, { highWaterMark: CHUNK_BYTES }));
  return { sha256: hash.digest('hex'), bytes };
}

/**
 * Uploaded files, named by their SHA-256. With a Postgres server the database holds them too, and the folder is
 * only a cache. The embedded database is far too slow for bulk bytes, so there the folder is the store.
 */
export class Files {
  readonly #dataDir: string;
  readonly #pool: pg.Pool | null;
  readonly #scratch: Scratch;

  constructor(dataDir: string, pool: pg.Pool | null, scratch: Scratch) {
    this.#dataDir = dataDir;
    this.#pool = pool;
    this.#scratch = scratch;
  }

  path(sha256: string): string {
    return join(this.#dataDir, 'files', sha256);
  }

  /** The folder for what is derived from a file and can be made again. */
  cache(sha256: string): string {
    return join(this.#dataDir, 'cache', sha256);
  }

  /** Takes over a received file, and the working copies made from it. */
  async keep(sha256: string, received: { path: string; cache: string }): Promise<void> {
    if (this.#pool) await this.#copyToDatabase(this.#pool, sha256, received.path);
    else await flush(received.path);
    await moveTo(received.path, this.path(sha256));
    for (const name of await readdir(received.cache)) {
      const target = join(this.cache(sha256), name);
      await moveTo(join(received.cache, name), target).catch((error: unknown) => {
        if (!existsSync(target)) throw error;
      });
    }
  }

  async #copyToDatabase(pool: pg.Pool, sha256: string, path: string): Promise<void> {
    // Chunks are the same whoever writes them, so a repeated or interrupted upload needs no transaction.
    const { rows } = await pool.query<{ position: number }>(
      'SELECT position FROM file_chunks WHERE sha256 = $1',
      [sha256],
    );
    const present = new Set(rows.map(({ position }) => position));
    let position = 0;
    for await (const content of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      if (!present.has(position)) {
        await pool.query(
          'INSERT INTO file_chunks (sha256, position, content) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
          [sha256, position, content],
        );
      }
      position++;
    }
  }

  /** Makes sure that the file is on this machine; false where it cannot be had. */
  async fetch(sha256: string): Promise<boolean> {
    const pool = this.#pool;
    if (existsSync(this.path(sha256))) return true;
    if (!pool) return false;
    async function* chunks(from: pg.Pool) {
      for (let position = 0; ; position++) {
        const { rows } = await from.query<{ content: Buffer }>(
          'SELECT content FROM file_chunks WHERE sha256 = $1 AND position = $2',
          [sha256, position],
        );
        if (!rows[0]) return;
        yield rows[0].content;
      }
    }
    return this.#scratch.use(async (folder) => {
      const path = join(folder, 'file');
      if ((await writeHashed(chunks(pool), path)).sha256 !== sha256) return false;
      await moveTo(path, this.path(sha256));
      return true;
    });
  }
}

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

async function moveTo(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await rename(from, to);
}
