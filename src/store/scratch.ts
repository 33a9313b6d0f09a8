import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Temporary folders under DATA_DIR: on the same disk as the stored files, so that keeping one is a rename. */
export class Scratch {
  readonly #root: string;
  readonly #host = hostname().replace(/\W/g, '-');

  constructor(dataDir: string) {
    this.#root = join(dataDir, 'tmp');
  }

  /** Removes what killed processes left. Unless this process is `alone` in the folder, others' work is spared. */
  async sweep(alone: boolean): Promise<void> {
    await mkdir(this.#root, { recursive: true });
    for (const name of await readdir(this.#root)) {
      const [host, pid] = name.split('_');
      const isOrphan =
        alone || (host === this.#host && (Number(pid) === process.pid || !isRunning(Number(pid))));
      if (isOrphan) await rm(join(this.#root, name), { recursive: true, force: true });
    }
  }

  /** A path that nothing uses yet. Whoever makes a folder there removes it. */
  path(): string {
    return join(this.#root, `${this.#host}_${process.pid}_${randomUUID()}`);
  }

  /** Runs `work` with a folder that is removed afterwards, whatever happens. */
  async use<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = this.path();
    await mkdir(folder, { recursive: true });
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }
}
