import type { RepeatTotals } from '../../models/dirichlet/market.ts';
import type { BrandTally, JointCell, PairCell, PanelTallies } from '../../models/dirichlet/tallies.ts';
import { shoppersIn } from '../../models/histogram.ts';
import { range } from '../../numerics/arrays.ts';
import { firstFrom, type Shopper } from '../purchase-file.ts';
import type { Selection } from '../selection.ts';
import type { Period } from '../time-axis.ts';
import { Basket } from './basket.ts';
import { Sequences } from './sequences.ts';

const SMALL = 64;

/** Shoppers by two counts: an array for the small counts that nearly all have, a map for the rest. */
class JointCounter {
  #small: Float64Array | undefined;
  readonly #large = new Map<number, JointCell>();

  add(n: number, r: number, shoppers: number): void {
    if (n < SMALL) {
      (this.#small ??= new Float64Array(SMALL * SMALL))[n * SMALL + r]! += shoppers;
      return;
    }
    const key = (n * (n + 1)) / 2 + r;
    const cell = this.#large.get(key);
    if (cell) cell[2] += shoppers;
    else this.#large.set(key, [n, r, shoppers]);
  }

  cells(): JointCell[] {
    const cells: JointCell[] = [];
    const small = this.#small;
    for (let n = 0; small && n < SMALL; n++) {
      for (let r = 0; r <= n; r++) if (small[n * SMALL + r]! > 0) cells.push([n, r, small[n * SMALL + r]!]);
    }
    return cells.concat([...this.#large.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]));
  }
}

const noRepeats = (): RepeatTotals => ({
  buyers: 0,
  purchases: 0,
  repeatBuyers: 0,
  repeatPurchases: 0,
  newBuyers: 0,
  newPurchases: 0,
  lapsedPurchases: 0,
});

function addRepeat(totals: RepeatTotals, first: number, second: number, weight: number): void {
  if (first > 0) {
    totals.buyers += weight;
    totals.purchases += weight * first;
    if (second === 0) totals.lapsedPurchases += weight * first;
    else {
      totals.repeatBuyers += weight;
      totals.repeatPurchases += weight * second;
    }
  } else if (second > 0) {
    totals.newBuyers += weight;
    totals.newPurchases += weight * second;
  }
}

export class MarketTally {
  readonly #brandCount: number;
  readonly #category = new JointCounter();
  readonly #categoryRepeat = noRepeats();
  readonly #joint: JointCounter[];
  readonly #repeat: RepeatTotals[];
  readonly #purchases: Float64Array;
  readonly #sequences: Sequences;
  /** At [i · brandCount + j]: shoppers who bought both i and j, and their purchases of i. */
  readonly #both: Float64Array;
  readonly #bothPurchases: Float64Array;
  readonly #now: Basket;
  readonly #next: Basket;

  constructor(brandCount: number) {
    this.#brandCount = brandCount;
    this.#joint = range(1, brandCount).map(() => new JointCounter());
    this.#repeat = range(1, brandCount).map(noRepeats);
    this.#purchases = new Float64Array(brandCount);
    this.#sequences = new Sequences(brandCount);
    this.#both = new Float64Array(brandCount * brandCount);
    this.#bothPurchases = new Float64Array(brandCount * brandCount);
    this.#now = new Basket(brandCount);
    this.#next = new Basket(brandCount);
  }

  add(shopper: Shopper, period: Period, nextPeriod: Period | null): void {
    const from = firstFrom(shopper, period.start);
    const to = firstFrom(shopper, period.end, from);
    const now = this.#now;
    const { weight } = shopper;
    now.fill(shopper, from, to);
    if (nextPeriod)
      this.#addNextPeriod(shopper, firstFrom(shopper, nextPeriod.start), firstFrom(shopper, nextPeriod.end));
    if (now.total === 0) return;

    this.#category.add(now.total, 0, weight);
    const both = this.#both,
      bothPurchases = this.#bothPurchases;
    const { brands, size } = now;
    for (let k = 0; k < now.size; k++) {
      const brand = now.brands[k]!;
      const count = now.counts[brand]!;
      this.#purchases[brand]! += weight * count;
      this.#joint[brand]!.add(now.total, count, weight);
      for (let l = 0, row = brand * this.#brandCount; l < size; l++) {
        const cell = row + brands[l]!;
        both[cell]! += weight;
        bothPurchases[cell]! += weight * count;
      }
    }
    this.#sequences.add(shopper, from, to);
  }

  #addNextPeriod(shopper: Shopper, from: number, to: number): void {
    const [now, next] = [this.#now, this.#next];
    next.fill(shopper, from, to);
    addRepeat(this.#categoryRepeat, now.total, next.total, shopper.weight);
    for (let k = 0; k < now.size; k++) {
      const brand = now.brands[k]!;
      addRepeat(this.#repeat[brand]!, now.counts[brand]!, next.counts[brand]!, shopper.weight);
    }
    for (let k = 0; k < next.size; k++) {
      const brand = next.brands[k]!;
      if (now.counts[brand] === 0) addRepeat(this.#repeat[brand]!, 0, next.counts[brand]!, shopper.weight);
    }
  }

  /** Brands come in the order of `leading`, and then by size; others that nobody bought are left out. */
  result(
    names: readonly string[],
    leading: readonly string[],
    population: number | null,
    hasNextPeriod: boolean,
  ): PanelTallies {
    const first = leading.map((name) => names.indexOf(name));
    const rest = range(0, names.length - 1).filter((j) => this.#purchases[j]! > 0 && !first.includes(j));
    const order = [
      ...first,
      ...rest.sort((a, b) => this.#purchases[b]! - this.#purchases[a]! || (names[a]! < names[b]! ? -1 : 1)),
    ];
    const pairs: PairCell[] = [];
    order.forEach((a, i) => {
      for (let j = i + 1; j < order.length; j++) {
        const [cell, mirror] = [a * this.#brandCount + order[j]!, order[j]! * this.#brandCount + a];
        if (this.#both[cell]! > 0)
          pairs.push([i, j, this.#both[cell]!, this.#bothPurchases[cell]!, this.#bothPurchases[mirror]!]);
      }
    });
    const followed = (j: number) => this.#purchases[j]! - this.#sequences.last[j]!;
    const brands = order.map((j): BrandTally => ({
      name: names[j]!,
      joint: this.#joint[j]!.cells(),
      // Rounding must not leave a sliver where every purchase is a last one.
      followed: followed(j) > 1e-9 * this.#purchases[j]! ? followed(j) : 0,
      repeated: this.#sequences.repeated[j]!,
      repeat: hasNextPeriod ? this.#repeat[j]! : null,
    }));
    const category = this.#category.cells().map(([purchases, , shoppers]) => ({ purchases, shoppers }));
    return {
      shoppers: population ?? shoppersIn(category),
      category,
      categoryRepeat: hasNextPeriod ? this.#categoryRepeat : null,
      brands,
      pairs,
    };
  }
}

/**
 * Tallies the period that starts with the selection's window and is `multiple` times as long, with repeat
 * buying into the one after it. Null where the panel does not cover the period.
 */
export function tallyMarket(
  selection: Selection,
  multiple = 1,
  leadingBrands: readonly string[] = [],
): PanelTallies | null {
  const [period, nextPeriod] = [selection.period(multiple), selection.repeatPeriod(multiple)];
  if (!period) return null;
  const tally = new MarketTally(selection.brands.length);
  selection.forEachShopper((shopper) => tally.add(shopper, period, nextPeriod));
  return tally.result(selection.brands, leadingBrands, selection.population, nextPeriod !== null);
}
