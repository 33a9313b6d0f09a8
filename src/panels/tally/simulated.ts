import type { Tally } from '../../models/diagnosis/deviations.ts';
import { range } from '../../numerics/arrays.ts';
import { Shopper } from '../purchase-file.ts';
import { MarketTally } from './market.ts';

const [FIRST, NEXT] = [
  { start: 0, end: 1 },
  { start: 1, end: 2 },
];

/** Tallies simulated shoppers with the very code that tallies real ones. */
export const tallySimulated =
  (names: readonly string[]): Tally =>
  (sampler, shoppers, withNextPeriod) => {
    const all = range(0, sampler.brandCount - 1).map((j) => names[j] ?? '');
    const tally = new MarketTally(all.length);
    const shopper = new Shopper();
    for (let drawn = 0; drawn < shoppers; drawn++) {
      sampler.draw(withNextPeriod);
      const { purchases, first } = sampler;
      if (purchases.length === 0) continue;
      shopper.reserve((shopper.length = purchases.length));
      for (let i = 0; i < purchases.length; i++) {
        shopper.time[i] = i < first ? 0 : 1;
        shopper.brand[i] = purchases[i]!;
        shopper.count[i] = 1;
      }
      tally.add(shopper, FIRST, withNextPeriod ? NEXT : null);
    }
    return tally.result(all, all, shoppers, withNextPeriod);
  };
