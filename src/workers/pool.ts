import { Piscina } from 'piscina';

export interface PoolSettings {
  /** The module whose default export does the work. */
  entry: URL;
  threads: number;
  /** Threads that are kept ready even when idle. */
  warm: number;
}

/** Worker threads, so that no computation holds up the event loop. */
export class Pool<Input, Output> {
  readonly #piscina: Piscina<Input, Output>;

  constructor({ entry, threads, warm }: PoolSettings) {
    this.#piscina = new Piscina({
      filename: entry.href,
      minThreads: warm,
      maxThreads: threads,
      idleTimeout: 300_000,
    });
  }

  run(input: Input): Promise<Output> {
    return this.#piscina.run(input);
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }
}
