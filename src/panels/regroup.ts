// Renames, merges and folds brands. Their purchases add up, so the category's figures stay as they were.
import { indexOfBrand, nameKey } from '../models/dirichlet/brand-list.ts';
import { InputError, listed } from '../models/problems.ts';
import { sum } from '../numerics/arrays.ts';
import type { PanelSource } from '../schemas/fit-parts.ts';

const OTHER = 'Other';

/** The new brands, and the index among them of each old one. Brands that end up with one name are one. */
export function regrouped(newNames: readonly string[]): { names: string[]; indices: number[] } {
  const keys = [...new Set(newNames.map(nameKey))];
  const indices = newNames.map((name) => keys.indexOf(nameKey(name)));
  return { names: keys.map((_, index) => newNames[indices.indexOf(index)]!), indices };
}

export function mergedNames(
  names: readonly string[],
  merges: NonNullable<PanelSource['mergeBrands']>,
): string[] {
  const targets = new Map<number, string>();
  for (const [target, members] of Object.entries(merges)) {
    for (const member of [members].flat()) {
      const index = indexOfBrand(names, member, `mergeBrands (as "new name": ["old name", …])`);
      if ((targets.get(index) ?? target) !== target)
        throw new InputError(
          'conflicting-options',
          `mergeBrands puts ${listed([member])} into two brands. Choose one.`,
        );
      targets.set(index, target);
    }
  }
  return names.map(
    (name, index) =>
      targets.get(index) ?? Object.keys(merges).find((target) => nameKey(target) === nameKey(name)) ?? name,
  );
}

export function foldedNames(
  names: readonly string[],
  purchases: readonly number[],
  { topBrands = Infinity, minShare = 0 }: Pick<PanelSource, 'topBrands' | 'minShare'>,
): string[] {
  const ranked = names
    .map((_, j) => j)
    .filter((j) => nameKey(names[j]!) !== nameKey(OTHER))
    .sort((a, b) => purchases[b]! - purchases[a]!);
  const total = sum(purchases);
  const kept = new Set(ranked.filter((j, rank) => rank < topBrands && purchases[j]! >= minShare * total));
  return names.map((name, j) => (kept.has(j) ? name : OTHER));
}
