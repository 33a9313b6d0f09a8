import type { RepeatTotals } from '../../models/dirichlet/market.ts';
import type { BrandTally, JointCell, PairCell, PanelTallies } from '../../models/dirichlet/tallies.ts';
import { histogramFrom, shoppersIn } from '../../models/histogram.ts';
import { range } from '../../numerics/arrays.ts';
import { firstFrom, type Shopper } from '../purchase-file.ts';
import type { Selection } from '../selection.ts';
import type { Period } from '../time-axis.ts';

/** Purchases by brand for one shopper, cleared in time proportional to the brands bought. */
class Basket {
  readonly counts: Float64Array;
  readonly brands: Int32Array;
  size = 0;
  total = 0;

  constructor(brandCount: number) {
    this.counts = new Float64Array(brandCount);
    this.brands = new Int32Array(brandCount);
  }

  fill(shopper: Shopper, from: number, to: number): void {
    for (let k = 0; k < this.size; k++) this.counts[this.brands[k]!] = 0;
    this.size = 0;
    this.total = 0;
    for (let i = from; i < to; i++) {
      const brand = shopper.brand[i]!;
      if (this.counts[brand] === 0) this.brands[this.size++] = brand;
      this.counts[brand]! += shopper.count[i]!;
      this.total += shopper.count[i]!;
    }
  }
}

/** Shoppers by two counts: an array for the small counts that nearly all have, a map for the rest. */
class JointCounter {
  static readonly #SMALL = 64;
  #small: Float64Array | undefined;
  readonly #large = new Map<string, JointCell>();

  add(n: number, r: number, shoppers: number): void {
    const small = JointCounter.#SMALL;
    if (n < small) {
      (this.#small ??= new Float64Array(small * small))[n * small + r]! += shoppers;
      return;
    }
    const cell = this.#large.get(`${n} ${r}`);
    if (cell) cell[2] += shoppers;
    else this.#large.set(`${n} ${r}`, [n, r, shoppers]);
  }

  cells(): JointCell[] {
    const cells: JointCell[] = [];
    this.#small?.forEach((shoppers, i) => {
      if (shoppers > 0) cells.push([Math.floor(i / JointCounter.#SMALL), i % JointCounter.#SMALL, shoppers]);
    });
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

class MarketTally {
  readonly #brandCount: number;
  readonly #category = new Map<number, number>();
  readonly #categoryRepeat = noRepeats();
  readonly #joint: JointCounter[];
  readonly #repeat: RepeatTotals[];
  readonly #purchases: Float64Array;
  readonly #followed: Float64Array;
  readonly #repeated: Float64Array;
  /** At [i · brandCount + j]: shoppers who bought both i and j, and their purchases of i. */
  readonly #both: Float64Array;
  readonly #bothPurchases: Float64Array;
  readonly #now: Basket;
  readonly #next: Basket;
  readonly #ties: [Basket, Basket];

  constructor(brandCount: number) {
    this.#brandCount = brandCount;
    this.#joint = range(1, brandCount).map(() => new JointCounter());
    this.#repeat = range(1, brandCount).map(noRepeats);
    this.#purchases = new Float64Array(brandCount);
    this.#followed = new Float64Array(brandCount);
    this.#repeated = new Float64Array(brandCount);
    this.#both = new Float64Array(brandCount * brandCount);
    this.#bothPurchases = new Float64Array(brandCount * brandCount);
    this.#now = new Basket(brandCount);
    this.#next = new Basket(brandCount);
    this.#ties = [new Basket(brandCount), new Basket(brandCount)];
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

    this.#category.set(now.total, (this.#category.get(now.total) ?? 0) + weight);
    for (let k = 0; k < now.size; k++) {
      const brand = now.brands[k]!;
      const count = now.counts[brand]!;
      this.#purchases[brand]! += weight * count;
      this.#joint[brand]!.add(now.total, count, weight);
      for (let l = 0; l < now.size; l++) {
        const cell = brand * this.#brandCount + now.brands[l]!;
        this.#both[cell]! += weight;
        this.#bothPurchases[cell]! += weight * count;
      }
    }
    this.#addSequence(shopper, from, to);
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

  /**
   * Purchase-to-purchase repeats. Purchases at the same time have no known order, so the count is the average
   * over all their orders; the result then does not depend on how the file was sorted.
   */
  #addSequence(shopper: Shopper, from: number, to: number): void {
    let [tie, previous] = this.#ties;
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && shopper.time[end] === shopper.time[start]) end++;
      tie.fill(shopper, start, end);
      for (let k = 0; k < tie.size; k++) {
        const brand = tie.brands[k]!;
        const count = tie.counts[brand]!;
        const share = count / tie.total;
        this.#followed[brand]! += shopper.weight * (end < to ? count : count - share);
        this.#repeated[brand]! +=
          shopper.weight *
          share *
          (count - 1 + (start > from ? previous.counts[brand]! / previous.total : 0));
      }
      const spare = previous;
      previous = tie;
      tie = spare;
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
    const brands = order.map((j): BrandTally => ({
      name: names[j]!,
      joint: this.#joint[j]!.cells(),
      followed: this.#followed[j]!,
      repeated: this.#repeated[j]!,
      repeat: hasNextPeriod ? this.#repeat[j]! : null,
    }));
    const category = histogramFrom(this.#category);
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
