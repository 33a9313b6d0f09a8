import { shown, type Warning } from '../problems.ts';

/**
 * Ehrenberg's simplifications of the LSD (A.4, A.5 and A.8 to A.10), for a period `multiple` times as long as
 * the one with this purchase frequency.
 *
 * @example approximateNorms(3, 1).repeatBuyers // 0.68
 */
export function approximateNorms(baseFrequency: number, multiple: number) {
  const purchaseFrequency = 1 + (baseFrequency - 1) * multiple ** 0.82;
  return {
    penetrationGrowth: (multiple * baseFrequency) / purchaseFrequency,
    purchaseFrequency,
    repeatBuyers: (2 * (purchaseFrequency - 1)) / (2.3 * purchaseFrequency - 1),
    repeatBuyerFrequency: 1.23 * purchaseFrequency,
    newBuyerFrequency: 1.4,
  };
}

/** Within these frequencies, in the fitted period and the one asked for, they are within about 7% of the LSD. */
const RANGE = { lowest: 2, highest: 20 };

export function approximationWarnings(baseFrequency: number, multiples: readonly number[]): Warning[] {
  const frequencies = [1, ...multiples].map(
    (multiple) => approximateNorms(baseFrequency, multiple).purchaseFrequency,
  );
  const outside = frequencies.find(
    (frequency) => frequency < RANGE.lowest - 1e-9 || frequency > RANGE.highest + 1e-9,
  );
  if (outside === undefined) return [];
  const message = `Ehrenberg's approximations hold for purchase frequencies from ${RANGE.lowest} to ${RANGE.highest}, and here one is ${shown(outside)}. Use the LSD's own values.`;
  return [{ code: 'approximation-out-of-range', message }];
}
