import { writeFileSync } from 'node:fs';
import { readConfig } from '../dist/config.js';
import { buildApp } from '../dist/http/app.js';

// Describing the routes needs no database.
const app = await buildApp({}, readConfig({}));
await app.ready();
writeFileSync(
  new URL('../openapi/openapi.json', import.meta.url),
  `${JSON.stringify(app.swagger(), null, 2)}\n`,
);
await app.close();
