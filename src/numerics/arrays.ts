export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumBy<T>(items: readonly T[], value: (item: T, index: number) => number): number {
  let total = 0;
  for (let i = 0; i < items.length; i++) total += value(items[i]!, i);
  return total;
}

/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  const values = [];
  for (let value = first; value <= last; value++) values.push(value);
  return values;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value));
}

/** A quotient that is null, not NaN, where a term is unknown or there is nobody to average over. */
export function ratio(top: number | null | undefined, bottom: number | null | undefined): number | null {
  return top == null || bottom == null || !(bottom > 0) ? null : top / bottom;
}
