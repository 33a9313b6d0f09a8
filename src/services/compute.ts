import { availableParallelism } from 'node:os';
import { Pool } from '../workers/pool.ts';
import { RequestError } from './errors.ts';
import type { Job, Reply, Tasks } from './worker.ts';

/** Runs one of the functions of `tasks.ts` in a worker thread. */
export type Compute = <Name extends keyof Tasks>(
  task: Name,
  input: Parameters<Tasks[Name]>[0],
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

export function startWorkers(): { compute: Compute; close(): Promise<void> } {
  const pool = new Pool<Job, Reply>({
    entry: new URL('worker.js', import.meta.url),
    threads: Math.max(2, availableParallelism()),
    warm: 1,
  });
  return {
    async compute(task, input) {
      const reply = await pool.run({ task, input });
      if ('refusal' in reply)
        throw new RequestError(reply.refusal.status, reply.refusal.code, reply.refusal.detail);
      return reply.value as never;
    },
    close: () => pool.close(),
  };
}
