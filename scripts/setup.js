// Brings a checkout to the point where it runs: installs packages and compiles, each only when out of date.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name !== 'generated')
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Runs `action` unless `stamp` says that it has already run on these very inputs. */
function whenChanged(inputs, stamp, action) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  action();
  writeFileSync(stamp, digest);
}

// Output goes to standard error, so that `npm pack` prints only the tarball's name.
const run = (command) => execSync(command, { stdio: ['inherit', 2, 2] });

// npm runs `prepare` after an install of its own, which need not be repeated.
const isInstalled = process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/typescript');

whenChanged(
  ['package-lock.json'],
  'node_modules/.installed',
  () => isInstalled || run('npm ci --include=dev --ignore-scripts --no-global --no-dry-run'),
);
whenChanged(['package-lock.json', 'prisma/schema.prisma'], 'src/store/generated/.generated', () =>
  run('npx prisma generate'),
);
whenChanged(
  ['package-lock.json', 'tsconfig.json', 'prisma/schema.prisma', 'scripts/build-page.js', 'src'],
  'dist/.built',
  () => {
    rmSync('dist', { recursive: true, force: true });
    run('npx tsc');
    run('node scripts/build-page.js');
  },
);
