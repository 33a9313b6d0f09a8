import { EventEmitter } from 'node:events';
import { getPriority, setPriority } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { Piscina } from 'piscina';

export interface PoolSettings {
  /** The module whose default export does the work. */
  entry: URL;
  threads: number;
  /** Threads that are kept ready even when idle. */
  warm: number;
  /** How many tasks may wait. */
  queue: number;
  /** How far its threads yield the processor to others. */
  niceness: number;
}

export class Halted extends Error {
  readonly reason: 'full' | 'late' | 'stopped';

  constructor(reason: Halted['reason']) {
    super(reason);
    this.reason = reason;
  }
}

/** For a pool's entry to call. Only Linux has a priority for each thread; elsewhere it would slow the whole process. */
export function applyNiceness(): void {
  if (!isMainThread && process.platform === 'linux')
    setPriority(Math.min(19, getPriority() + (Piscina.workerData as number)));
}

/** Worker threads, so that no computation holds up the event loop. */
export class Pool<Input, Output> {
  readonly #piscina: Piscina<Input, Output>;
  readonly #capacity: number;
  readonly #threads: number;
  #unfinished = 0;

  constructor({ entry, threads, warm, queue, niceness }: PoolSettings) {
    this.#piscina = new Piscina({
      filename: entry.href,
      minThreads: warm,
      maxThreads: threads,
      idleTimeout: 300_000,
      workerData: niceness,
    });
    this.#threads = threads;
    this.#capacity = threads + queue;
  }

  get waiting(): number {
    return Math.max(0, this.#unfinished - this.#threads);
  }

  /** A task that is late or stopped has its thread ended and replaced. */
  async run(input: Input, limitMs: number, stop?: AbortSignal): Promise<Output> {
    if (stop?.aborted) throw new Halted('stopped');
    if (this.#unfinished >= this.#capacity) throw new Halted('full');
    const signal = new EventEmitter();
    let halted: Halted | undefined;
    const halt = (reason: Halted['reason']) => {
      halted ??= new Halted(reason);
      signal.emit('abort');
    };
    const onStop = () => halt('stopped');
    const timer = setTimeout(halt, limitMs, 'late');
    stop?.addEventListener('abort', onStop);
    this.#unfinished++;
    try {
      return await this.#piscina.run(input, { signal });
    } catch (error) {
      throw halted ?? error;
    } finally {
      this.#unfinished--;
      clearTimeout(timer);
      stop?.removeEventListener('abort', onStop);
    }
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }
}
