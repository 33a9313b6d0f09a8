// Writes test/store/fixtures/<version>: a dump of a small database, and the answers that this release gives from it.
// Run it once for each release that changes what is stored. Needs pg_dump.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { VERSION } from '../dist/version.js';
import { makeStorage, startServer } from '../test/support/server.js';

const example = (name) => readFileSync(`examples/${name}`, 'utf8');
const storage = await makeStorage('postgres');
const server = await startServer(storage.settings);
const post = async (path, body, type = 'application/json') =>
  (await fetch(server.url + path, { method: 'POST', headers: { 'content-type': type }, body })).json();
const get = async (path) => (await fetch(server.url + path)).json();

try {
  const { id: datasetId } = await post(
    '/v1/datasets',
    example('simulated-panel.csv').split('\n').slice(0, 2000).join('\n'),
    'text/csv',
  );
  const panel = { datasetId, shoppers: 1500 };
  const summary = { penetration: 0.07, purchaseFrequency: 3 };
  const requests = [
    { panel, label: 'panel' },
    JSON.parse(example('toothpaste.json')),
    JSON.parse(example('trend-table.json')),
    { model: 'lind', ...JSON.parse(example('competitive-inference.json')) },
    { model: 'lind-validation', panel: { datasetId } },
    { model: 'nbd', summary },
    { model: 'lsd', summary },
    { model: 'nseg', parameters: { r: 0.261, alpha: 18.88, psi: 0.731, trialTimes: [3, 10, 24] } },
    { model: 'nbd', summary: { penetration: 0.9, purchaseFrequency: 1.01 } },
  ];
  for (const request of requests) {
    const { links } = await post('/v1/fits', JSON.stringify(request));
    if (links) await post(links.predictions, '{}');
  }
  const answers = {};
  for (const collection of ['datasets', 'fits', 'predictions', 'runs']) {
    for (const { links } of (await get(`/v1/${collection}`)).items)
      answers[links.self] = await get(links.self);
  }
  const dump = execFileSync(
    'pg_dump',
    ['--inserts', '--no-owner', '--no-privileges', '--exclude-schema=pgboss', storage.settings.DATABASE_URL],
    { encoding: 'utf8' },
  );
  // Without psql's own commands and the connection's settings, any driver can run it.
  const sql = dump.replace(/^(\\|SET |SELECT pg_catalog\.set_config|--).*\n/gm, '');
  const folder = `test/store/fixtures/${VERSION}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/database.sql.gz`, gzipSync(sql));
  writeFileSync(`${folder}/answers.json.gz`, gzipSync(JSON.stringify(answers)));
} finally {
  await server.stop();
  await storage.drop();
}
