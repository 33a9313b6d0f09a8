// The entry of a crew's threads. Each task takes and gives plain data, and none loads DuckDB.
export { copyPart } from './reading/copy-part.ts';
export { stagePart } from './reading/stage-part.ts';
export { tallyPart } from './tally/market-part.ts';

export function wake(): void {}
