import { lnGamma } from './special.ts';

/** Seeded random numbers (xoshiro128**, Blackman and Vigna): the same seed gives the same draws everywhere. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    for (let i = 0; i < 4; i++) {
      let mixed = (seed + Math.imul(i + 1, 0x9e3779b9)) | 0;
      mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
      mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
      this.#state[i] = mixed ^ (mixed >>> 16);
    }
  }

  #bits(): number {
    const s = this.#state;
    const scaled = Math.imul(s[1]!, 5);
    const shifted = s[1]! << 9;
    s[2]! ^= s[0]!;
    s[3]! ^= s[1]!;
    s[1]! ^= s[2]!;
    s[0]! ^= s[3]!;
    s[2]! ^= shifted;
    s[3] = (s[3]! << 11) | (s[3]! >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
  }

  /** Uniform, strictly between 0 and 1. */
  uniform(): number {
    return (this.#bits() + 0.5) / 2 ** 32;
  }

  /** Fills `values` with what as many calls of `uniform` would give, several times faster. */
  fill(values: Float64Array): void {
    const state = this.#state;
    let a = state[0]!;
    let b = state[1]!;
    let c = state[2]!;
    let d = state[3]!;
    for (let i = 0; i < values.length; i++) {
      const scaled = Math.imul(b, 5);
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
      values[i] = ((Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0) + 0.5) / 2 ** 32;
    }
    state.set([a, b, c, d]);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Gamma with scale 1 (Marsaglia and Tsang 2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** Poisson: by inversion for small means, else by transformed rejection (Hörmann 1993). */
  poisson(mean: number): number {
    if (mean < 30) {
      let count = 0;
      let term = Math.exp(-mean);
      for (let left = this.uniform() - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
      return count;
    }
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = 0.02483 * b - 0.059;
    for (;;) {
      const u = this.uniform() - 0.5;
      const edge = 0.5 - Math.abs(u);
      const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
      const height = (this.uniform() * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
      if (count >= 0 && Math.log(height) <= count * Math.log(mean) - mean - lnGamma(count + 1)) return count;
    }
  }
}
