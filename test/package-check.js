// Installs the package outside the checkout, as a tarball and from the last commit's git URL, and uses it: the
// command, the typed import and a generated client. It needs the npm registry, so `npm test` does not run it.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startServer, temporaryFolder } from './support/server.js';

const checkout = process.cwd();
const folder = temporaryFolder();
const run = (command, cwd) =>
  execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
const { summary } = JSON.parse(readFileSync('examples/toothpaste.json', 'utf8'));

const program = `
import { evidenceOfSummary, fitDirichlet } from 'brand-norms';
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const summary = ${JSON.stringify(summary)};
const imported: number = fitDirichlet(evidenceOfSummary(summary)).model.S;
const client = createClient<paths>({ baseUrl: process.argv[2] });
const { data } = await client.POST('/v1/fits', { body: { model: 'dirichlet', summary } });
console.log(JSON.stringify([imported, data && 'parameters' in data && data.model === 'dirichlet' && data.parameters.S]));
`;

const sources = {
  tarball: () => join(folder, run(`npm pack --silent --pack-destination "${folder}"`, checkout)),
  git: () => `git+${pathToFileURL(checkout)}`,
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources)) {
    const project = join(folder, name);
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{"type":"module"}');
    writeFileSync(join(project, 'use.ts'), program);
    run(
      `npm install --no-audit --no-fund "${sources[name]()}" typescript@5 @types/node@20 openapi-typescript@7 openapi-fetch`,
      project,
    );
    run('npx openapi-typescript node_modules/brand-norms/openapi/openapi.json -o api.d.ts', project);
    run('npx tsc --strict --module nodenext --target es2022 use.ts', project);
    const server = await startServer(
      { DATA_DIR: join(project, 'data') },
      join(project, 'node_modules/.bin/brand-norms'),
    );
    try {
      const values = JSON.parse(run(`node use.js ${server.url}`, project));
      assert.deepEqual(
        values.map((S) => S.toFixed(2)),
        ['1.55', '1.55'],
      );
      for (const path of ['/', '/docs', '/v1/fits/latest/report'])
        assert.equal((await fetch(server.url + path)).status, 200);
      console.log(`${name}: the command, the import and the generated client work`);
    } finally {
      await server.stop();
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
