import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { DatasetOptions } from '../schemas/datasets.ts';
import { DUCKDB_VERSION } from './duck.ts';
import { readPanel, type Reading } from './read.ts';

/** Raise this when the purchase file or `Reading` changes shape: older working copies are then ignored. */
const WORKING_COPY_FORMAT = 1;

/** Where a dataset's file lies on this machine, and how to read it. */
export interface PanelFile {
  path: string;
  options: DatasetOptions;
  /** The folder for this file's working copies. */
  cache: string;
  /** An unused path, where a temporary folder is made and removed again. */
  scratch: string;
}

export interface Panel extends Reading {
  purchasePath: string;
}

function copyFolder(cache: string, options: DatasetOptions): string {
  const key = JSON.stringify([WORKING_COPY_FORMAT, DUCKDB_VERSION, Object.entries(options).sort()]);
  return join(cache, createHash('sha256').update(key).digest('hex').slice(0, 24));
}

/** Opens a panel from its working copy, which is made first if there is none. */
export async function openPanel({ path, options, cache, scratch }: PanelFile): Promise<Panel> {
  let folder = copyFolder(cache, options);
  if (!existsSync(folder)) {
    const draft = join(scratch, 'copy');
    await mkdir(draft, { recursive: true });
    try {
      const reading = await readPanel(path, options, join(draft, 'purchases'), scratch);
      await writeFile(join(draft, 'reading.json'), JSON.stringify(reading));
      folder = copyFolder(cache, reading.options);
      await mkdir(cache, { recursive: true });
      // The rename makes the copy appear whole or not at all. If another request got there first, its copy is the same.
      await rename(draft, folder).catch((error: unknown) => {
        if (!existsSync(folder)) throw error;
      });
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }
  const reading = JSON.parse(await readFile(join(folder, 'reading.json'), 'utf8')) as Reading;
  return { ...reading, purchasePath: join(folder, 'purchases') };
}
