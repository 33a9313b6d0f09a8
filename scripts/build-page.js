// Builds the browser page into dist/web: compiles its modules, and copies its other files.
import { execSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

execSync('npx tsc -p src/web', { stdio: 'inherit' });
for (const name of readdirSync('src/web').filter((name) => /\.(html|css|svg)$/.test(name)))
  copyFileSync(`src/web/${name}`, `dist/web/${name}`);
