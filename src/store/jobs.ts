import PgBoss from 'pg-boss';
import type { Database } from './database.ts';
import type { Job } from './generated/client.ts';

export type { Job as JobRow };

const QUEUE = 'jobs';
const JOBS_AT_ONCE = 2;
const RESCUE_EVERY_MS = 2000;
/** By the database's clock, which all replicas share. */
const LEASE = "now() + interval '10 seconds'";

/**
 * The jobs of all workspaces. pg-boss hands their ids to replicas. It has no heartbeat, so a lease in the jobs table
 * says whether a job's replica is alive, and a job whose lease has run out is sent through pg-boss again.
 */
export class Jobs {
  readonly #database: Database;
  readonly #boss: PgBoss;
  readonly #workers: string[] = [];

  constructor(database: Database) {
    this.#database = database;
    const executeSql = async (sql: string, values?: unknown[]) => ({
      rows: await database.query(sql, values),
    });
    this.#boss = new PgBoss({ db: { executeSql }, schema: database.queueSchema, schedule: false });
  }

  async add(
    job: Pick<Job, 'id' | 'workspace' | 'caller' | 'requestId' | 'command' | 'fileSha256'>,
  ): Promise<void> {
    const data = {
      ...job,
      status: 'queued',
      createdAt: new Date(),
      progress: '{"stage":"queued","fraction":null}',
    };
    await this.#database.prisma.job.createMany({ data, skipDuplicates: true });
    // The job is safe in its table. If this fails, the next rescue sends it.
    await this.#send(job.id).catch(() => {});
  }

  async #send(id: string): Promise<void> {
    await this.#boss.send(QUEUE, { id }, { singletonKey: id, retryLimit: 0, expireInHours: 23 });
    for (const worker of this.#workers) this.#boss.notifyWorker(worker);
  }

  async #claim(id: string): Promise<Job | null> {
    const claimed = await this.#database.query(
      `UPDATE jobs SET status = 'running', attempts = attempts + 1, lease_until = ${LEASE}
       WHERE id = $1 AND (status = 'queued' OR lease_until < now()) RETURNING id`,
      [id],
    );
    return claimed.length > 0 ? this.#database.prisma.job.findUnique({ where: { id } }) : null;
  }

  /** False where the job has been cancelled, or taken by another replica. */
  async renew({ id, attempts }: Job, progress: string): Promise<boolean> {
    const sql = `UPDATE jobs SET lease_until = ${LEASE}, progress = $3 WHERE id = $1 AND attempts = $2 RETURNING id`;
    return (await this.#database.query(sql, [id, attempts, progress])).length > 0;
  }

  /** Hands a job back without counting the attempt. */
  async release({ id, attempts }: Job): Promise<void> {
    const sql =
      "UPDATE jobs SET status = 'queued', attempts = attempts - 1, lease_until = now() WHERE id = $1 AND attempts = $2";
    await this.#database.query(sql, [id, attempts]);
  }

  async remove(id: string): Promise<void> {
    await this.#database.prisma.job.deleteMany({ where: { id } });
  }

  async counts(): Promise<Record<string, number>> {
    const groups = await this.#database.prisma.job.groupBy({ by: ['status'], _count: true });
    return {
      queued: 0,
      running: 0,
      ...Object.fromEntries(groups.map(({ status, _count }) => [status, _count])),
    };
  }

  async #rescue(): Promise<void> {
    const sql = 'SELECT id FROM jobs WHERE lease_until < now() ORDER BY id LIMIT 50';
    for (const { id } of await this.#database.query<{ id: string }>(sql)) await this.#send(id);
  }

  /** Runs jobs until the returned function is called, which waits for those under way. */
  work(run: (job: Job) => Promise<void>, warn: (error: Error) => void): () => Promise<void> {
    const boss = this.#boss.on('error', warn);
    const underWay = new Set<Promise<void>>();
    let isStopping = false;
    const take = async ([message]: PgBoss.Job<{ id: string }>[]) => {
      const job = isStopping ? null : await this.#claim(message!.data.id);
      if (!job) return;
      const running = run(job).catch(warn);
      underWay.add(running);
      await running;
      underWay.delete(running);
      // Otherwise the worker would wait out its polling interval after every job.
      for (const worker of this.#workers) boss.notifyWorker(worker);
    };
    const tick = async () => {
      if (this.#workers.length === 0) {
        await boss.start();
        // A queue of this policy holds one waiting message for each key.
        await boss.createQueue(QUEUE, { name: QUEUE, policy: 'short' });
        for (let i = 0; i < JOBS_AT_ONCE; i++)
          this.#workers.push(await boss.work(QUEUE, { pollingIntervalSeconds: 1 }, take));
      }
      await this.#rescue();
    };
    let timer: NodeJS.Timeout | undefined;
    let ticking: Promise<void>;
    const loop = () => {
      ticking = tick()
        .catch(warn)
        .then(() => void (timer = isStopping ? undefined : setTimeout(loop, RESCUE_EVERY_MS)));
    };
    loop();
    return async () => {
      isStopping = true;
      clearTimeout(timer);
      await ticking;
      await boss.offWork(QUEUE).catch(warn);
      await Promise.all(underWay);
      await boss.stop({ graceful: false, close: false }).catch(warn);
    };
  }
}
