// Makes an embedded DATA_DIR from the dump of a Postgres database, given on standard input.
import { PGlite } from '@electric-sql/pglite';
import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const dataDir = process.argv[2];
const database = await PGlite.create(join(dataDir, 'database'));
// A PGlite on another major version of Postgres cannot open users' folders, so it needs an upgrade step first.
assert.equal(readFileSync(join(dataDir, 'database/PG_VERSION'), 'utf8').trim(), '19');
await database.exec(await text(process.stdin));
mkdirSync(join(dataDir, 'files'));
for (const { sha256, content } of (await database.query('SELECT * FROM file_chunks ORDER BY position')).rows)
  appendFileSync(join(dataDir, 'files', sha256), content);
await database.exec('DELETE FROM file_chunks');
await database.close();
