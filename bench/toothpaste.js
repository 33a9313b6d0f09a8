import { readFileSync } from 'node:fs';
import { peer } from './measure.js';

export const toothpaste = JSON.parse(
  readFileSync(new URL('../examples/toothpaste.json', import.meta.url), 'utf8'),
);

let measured;
/** NBDdirichlet on the toothpaste summary, measured once a run; several cases compare with it. */
export const toothpastePeer = () =>
  (measured ??= peer('NBDdirichlet', { summary: toothpaste.summary, nstar: 50, runs: 7 }));
