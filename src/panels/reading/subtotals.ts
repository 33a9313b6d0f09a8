// "Total" is a brand, and also what a pivot table calls the row that adds up a shopper's brands.
import { forEachStagedShopper } from './grouping.ts';
import type { Interpretation } from './interpret.ts';
import { TOTAL } from './names.ts';
import type { Staged } from './staged.ts';

/** Fewer shoppers than this could have such rows by chance. In a log, there is less to go by. */
const ENOUGH_SHOPPERS = { counts: 3, log: 10 };

function isSubtotal(staged: Staged, { values }: Interpretation, label: number): boolean {
  const { at } = staged;
  let [shoppers, holds] = [0, true];
  forEachStagedShopper(staged, (records, positions, from, to) => {
    let [own, others] = [0, 0];
    for (let i = from; i < to; i++) {
      const start = positions[i]!;
      const count = values.count ? values.count[records[start + at.count]!]! || 0 : 1;
      if (values.brand![records[start + at.brand]!] === label) own += count;
      else others += count;
    }
    if (own > 0) shoppers++;
    holds &&= values.count ? own === 0 || own === others : own === 1 && others > 0;
  });
  return holds && shoppers >= ENOUGH_SHOPPERS[values.count ? 'counts' : 'log'];
}

/**
 * The brand that is in truth each shopper's subtotal, if any. Among counts it always equals the sum of the shopper's
 * other brands; in a log, every shopper has it just once, and never alone.
 */
export function findSubtotal(staged: Staged, interpretation: Interpretation): string | undefined {
  return interpretation.brands.find(
    ({ name }, j) => TOTAL.test(name) && isSubtotal(staged, interpretation, j),
  )?.name;
}
