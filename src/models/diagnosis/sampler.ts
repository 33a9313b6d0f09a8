import { sum } from '../../numerics/arrays.ts';
import type { Random } from '../../numerics/random.ts';
import { categoryOf } from '../dirichlet/category.ts';
import type { DirichletModel } from '../dirichlet/theoretical-market.ts';

function cumulative(weights: readonly number[]): Float64Array {
  let total = 0;
  return Float64Array.from(weights, (weight) => (total += Math.max(0, weight)));
}

/** The first index whose running total exceeds `value`; the length where none does. */
function search(totals: Float64Array, value: number): number {
  let low = 0;
  let high = totals.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (totals[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Draws shoppers from a Dirichlet model. Unlisted brands are one more brand, after the listed ones. */
export class ShopperSampler {
  readonly brandCount: number;
  /** The brands of the last shopper's purchases: `first` of them in the fitted period, and then any in the next. */
  readonly purchases: number[] = [];
  first = 0;
  readonly #model: DirichletModel;
  readonly #random: Random;
  readonly #counts: readonly number[];
  readonly #countTotals: Float64Array;
  readonly #attractionTotals: Float64Array;

  constructor(model: DirichletModel, random: Random) {
    const { points, weights } = categoryOf(model.category).buyers;
    this.brandCount = model.attractions.length + Number(sum(model.attractions) < model.S * (1 - 1e-9));
    this.#model = model;
    this.#random = random;
    this.#counts = points.map(Math.round);
    this.#countTotals = cumulative(weights);
    this.#attractionTotals = cumulative(model.attractions);
  }

  draw(withNextPeriod: boolean): void {
    const { purchases } = this;
    const { category, S } = this.#model;
    const random = this.#random;
    this.first = this.#counts[search(this.#countTotals, random.uniform())] ?? 0;
    // The shopper's rate, given what they bought, is a gamma again.
    const next =
      withNextPeriod && category.kind === 'nbd'
        ? random.poisson((random.gamma(category.K + this.first) * category.A) / (1 + category.A))
        : 0;
    purchases.length = 0;
    // Pólya's urn: a fresh choice by the attractions, or an earlier one again.
    for (let made = 0; made < this.first + next; made++) {
      const draw = random.uniform() * (S + made);
      purchases.push(
        draw < S
          ? Math.min(search(this.#attractionTotals, draw), this.brandCount - 1)
          : purchases[Math.floor(draw - S)]!,
      );
    }
  }
}
