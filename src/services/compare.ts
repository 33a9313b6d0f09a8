import type { Difference } from '../schemas/runs.ts';

/** Wording may be improved between releases without changing a result. */
const PROSE = new Set(['message', 'detail', 'notes']);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Where `replayed` departs from `stored`. Fields that only a later release gives are no difference. */
export function differences(stored: unknown, replayed: unknown, path = ''): Difference[] {
  if (typeof stored === 'number' && typeof replayed === 'number') {
    if (Math.abs(stored - replayed) <= 1e-9 * Math.abs(stored) + 1e-14) return [];
  } else if (Array.isArray(stored) && Array.isArray(replayed)) {
    if (stored.length === replayed.length)
      return stored.flatMap((item, i) => differences(item, replayed[i], `${path}[${i}]`));
  } else if (isObject(stored) && isObject(replayed)) {
    return Object.keys(stored)
      .filter((key) => !PROSE.has(key))
      .flatMap((key) => differences(stored[key], replayed[key], path ? `${path}.${key}` : key));
  } else if (stored === replayed) {
    return [];
  }
  return [{ path, stored, replayed: replayed ?? null }];
}
