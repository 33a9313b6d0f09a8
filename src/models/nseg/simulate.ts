import type { Random } from '../../numerics/random.ts';
import { renewalChance, type NsegParameters } from './likelihood.ts';

/** One trier's path stops here, so that a freak draw of the parameters cannot run for ever. */
const LONGEST_PATH = 100_000;

/** Draws the repeat purchases of one trier up to `horizon` (Fader and Hardie, section 2.2) into `times`. */
export function simulateTrier(
  parameters: NsegParameters,
  trial: number,
  horizon: number,
  random: Random,
  times: number[],
): void {
  const { pi, r, alpha, phi } = parameters;
  times.length = 0;
  if (pi < 1 && random.uniform() >= pi) return;
  let rate = random.gamma(r) / alpha;
  for (let time = trial; times.length < LONGEST_PATH;) {
    time -= Math.log(random.uniform()) / rate;
    if (!(time <= horizon)) return;
    times.push(time);
    if (random.uniform() >= renewalChance(parameters, times.length)) continue;
    if (phi > 0 && random.uniform() < phi) return;
    rate = random.gamma(r) / alpha;
  }
}
