/** A span of time that leaves out its start and includes its end. */
export interface Span {
  after: number;
  until: number;
}

/** What a forecast is asked for. */
export interface Questions {
  /** The times at which cumulative repeat sales are wanted, in order. The last is the horizon. */
  checkpoints: readonly number[];
  /** The windows in which the distribution of repeat purchases is wanted. */
  windows: readonly Span[];
  /** The last, open class of those distributions, and the greatest depth of repeat. */
  maxPurchases: number;
}

/** Answers the questions for one cohort, real or simulated, trier by trier. */
export class Outcomes {
  readonly #questions: Questions;
  readonly #sales: Float64Array;
  readonly #depths: Float64Array;
  /** For each window, triers by their repeat purchases in it. */
  readonly distributions: Float64Array[];

  constructor(questions: Questions) {
    this.#questions = questions;
    this.#sales = new Float64Array(questions.checkpoints.length);
    this.#depths = new Float64Array(questions.maxPurchases + 1);
    this.distributions = questions.windows.map(() => new Float64Array(questions.maxPurchases + 1));
  }

  add(repeats: readonly number[], shoppers: number): void {
    const { checkpoints, windows, maxPurchases } = this.#questions;
    let depth = 0;
    for (let at = 0; depth < repeats.length && repeats[depth]! <= checkpoints.at(-1)!; depth++) {
      while (repeats[depth]! > checkpoints[at]!) at++;
      this.#sales[at]! += shoppers;
    }
    this.#depths[Math.min(depth, maxPurchases)]! += shoppers;
    for (let w = 0; w < windows.length; w++) {
      let count = 0;
      for (const time of repeats) if (time > windows[w]!.after && time <= windows[w]!.until) count++;
      this.distributions[w]![Math.min(count, maxPurchases)]! += shoppers;
    }
  }

  /** Repeat purchases up to each checkpoint. */
  cumulativeSales(): number[] {
    let total = 0;
    return Array.from(this.#sales, (sales) => (total += sales));
  }

  /** Triers who reach at least 0, 1, 2, … repeat purchases by the horizon. */
  reaching(): number[] {
    let total = 0;
    return Array.from(this.#depths.toReversed(), (shoppers) => (total += shoppers)).reverse();
  }
}
