// Two replicas under load on a Postgres cluster of their own. Each is killed in turn, then Postgres is restarted.
// Needs Postgres's server programs; PG_BIN names their folder where it is not Debian's.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { query, startServer, temporaryFolder } from '../test/support/server.js';
import { toothpaste } from './toothpaste.js';

const bin = process.env.PG_BIN ?? `/usr/lib/postgresql/${readdirSync('/usr/lib/postgresql').at(-1)}/bin`;
const folder = temporaryFolder();
chmodSync(folder, 0o777);

/** Postgres refuses to run as root. */
function postgres(program, ...args) {
  const [command, ...rest] = [
    ...(process.getuid() === 0 ? ['runuser', '-u', 'postgres', '--'] : []),
    join(bin, program),
    '-D',
    join(folder, 'cluster'),
    ...args,
  ];
  return promisify(execFile)(command, rest, { cwd: folder });
}

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
probe.close();
const DATABASE_URL = `postgresql://chaos@127.0.0.1:${port}/postgres`;
const startPostgres = () =>
  postgres('pg_ctl', 'start', '-w', '-l', join(folder, 'log'), '-o', `-p ${port} -k ${folder} -h 127.0.0.1`);
const startReplica = () => startServer({ DATABASE_URL, DATA_DIR: join(folder, randomUUID()) });

const panel = readFileSync(new URL('../examples/simulated-panel.csv', import.meta.url));
const replicas = [];
/** The run id that each request was answered with, by its label. */
const acknowledged = new Map();
const failures = {};
let isLoading = true;

/** Sends one request until a replica acknowledges it. A job is an upload, which any replica must be able to fit. */
async function send(isJob, turn) {
  const label = randomUUID();
  const form = new FormData();
  form.append('file', new Blob([panel]), 'panel.csv');
  form.append('label', label);
  const headers = {
    'idempotency-key': label,
    ...(isJob ? { prefer: 'respond-async' } : { 'content-type': 'application/json' }),
  };
  for (let attempt = 0; attempt < 300; attempt++) {
    const [status, answer] = await fetch(`${replicas[(turn + attempt) % 2].url}/v1/fits`, {
      method: 'POST',
      headers,
      body: isJob ? form : JSON.stringify({ ...toothpaste, label }),
    })
      .then(async (response) => [response.status, await response.json()])
      .catch(() => ['no answer']);
    if (status < 300) return acknowledged.set(label, isJob ? answer.id : answer.runId);
    failures[status] = (failures[status] ?? 0) + 1;
    await sleep(100);
  }
  throw new Error(
    `A request was never acknowledged: ${JSON.stringify(failures)}\n${replicas.flatMap(({ log }) => log.slice(-15)).join('\n')}`,
  );
}

async function client(isJob) {
  for (let turn = 0; isLoading; turn++) await Promise.all([send(isJob, turn), sleep(isJob ? 400 : 30)]);
}

async function faults() {
  for (const i of [0, 1]) {
    await sleep(4000);
    await replicas[i].stop('SIGKILL');
    replicas[i] = await startReplica();
  }
  await sleep(4000);
  await postgres('pg_ctl', 'stop', '-m', 'immediate');
  await sleep(2000);
  await startPostgres();
  await sleep(4000);
}

await postgres('initdb', '-U', 'chaos', '-A', 'trust');
await startPostgres();
try {
  replicas.push(...(await Promise.all([startReplica(), startReplica()])));
  await Promise.all([
    faults().finally(() => (isLoading = false)),
    ...[false, false, false, false, true, true].map(client),
  ]);
  const jobsLeft = async () => (await query(DATABASE_URL, 'SELECT FROM jobs')).length;
  for (let waited = 0; waited < 120 && (await jobsLeft()) > 0; waited++) await sleep(1000);
  const runs = await query(
    DATABASE_URL,
    'SELECT runs.id, label, fits.dataset_id FROM runs LEFT JOIN fits ON run_id = runs.id',
  );
  console.log({
    acknowledged: acknowledged.size,
    stored: runs.length,
    ofWhichJobs: runs.filter((run) => run.dataset_id).length,
    jobsLeft: await jobsLeft(),
    failures,
  });
  assert.deepEqual(
    runs.map(({ label, id }) => `${label} ${id}`).sort(),
    [...acknowledged].map((pair) => pair.join(' ')).sort(),
  );
  assert.equal(await jobsLeft(), 0);
  assert.deepEqual(Object.keys(failures).sort(), ['503', 'no answer']);
} finally {
  await Promise.all(replicas.map((replica) => replica.stop('SIGKILL')));
  await postgres('pg_ctl', 'stop', '-m', 'immediate');
  rmSync(folder, { recursive: true });
}
