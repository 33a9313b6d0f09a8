// Shares the work on a large file among threads.
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { LARGE_FILE_BYTES } from './limits.ts';
import * as partTasks from './part-tasks.ts';

type Tasks = typeof partTasks;

export interface Crew {
  /** Into how many parts to split work on so many bytes. */
  partsFor(bytes: number): number;
  run<Name extends keyof Tasks>(
    name: Name,
    jobs: Parameters<Tasks[Name]>[0][],
  ): Promise<ReturnType<Tasks[Name]>[]>;
}

/** The same on every machine, since the order in which parts are added up shows in the last digits of a tally. */
const PARTS = 4;
const THREADS = Math.min(PARTS, availableParallelism());
let pool: Piscina | undefined;

/** The threads start on first use, and end when idle or with the thread that owns them. */
function runInThread(name: keyof Tasks, job: unknown): Promise<never> {
  const filename = new URL('part-tasks.js', import.meta.url).href;
  const settings = { filename, minThreads: 0, maxThreads: THREADS, idleTimeout: 120_000 };
  // Without a listener, a thread that fails between tasks would end its owner.
  pool ??= new Piscina(settings).on('error', () => {});
  return pool.run(job, { name }) as Promise<never>;
}

export async function wakeCrew(): Promise<void> {
  await Promise.all(Array.from({ length: THREADS }, () => runInThread('wake', null)));
}

export const crewOfThreads: Crew = {
  partsFor: (bytes) => (bytes > LARGE_FILE_BYTES ? PARTS : 1),
  async run(name, jobs) {
    if (jobs.length === 1) return [partTasks[name](jobs[0] as never) as never];
    // All must have ended before a failure lets their files be removed.
    const running = jobs.map((job) => runInThread(name, job));
    await Promise.allSettled(running);
    return Promise.all(running);
  },
};
