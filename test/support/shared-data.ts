// Real panels and independently computed values are not part of the project. PANELS_DIR names the folder of
// panels; the expected values are in `expected` beside it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.PANELS_DIR;

/** `describe`, skipped without PANELS_DIR. Jest runs the body of a skipped block, so read files in tests or hooks. */
export const withSharedData = folder ? describe : describe.skip;

/** @example panelPath('edible_grocery.csv') */
export function panelPath(name) {
  if (!folder)
    throw new Error('PANELS_DIR is not set. Read data only in a test or hook under withSharedData.');
  return join(folder, name);
}

/** @example expectedValues('toothpaste') // the extension .json is optional */
export function expectedValues(name) {
  const file = name.endsWith('.json') ? name : `${name}.json`;
  return JSON.parse(readFileSync(panelPath(join('..', 'expected', file)), 'utf8'));
}
