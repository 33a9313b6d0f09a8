// Writes the simulated files in examples/. The seeds are fixed, so they come out the same each time.
import { simulateTrier } from '../dist/models/nseg/simulate.js';
import { writeFileSync } from 'node:fs';
import { Random } from '../dist/numerics/random.js';

const write = (name, lines) =>
  writeFileSync(new URL(`../examples/${name}`, import.meta.url), `${lines.join('\n')}\n`);

/** 1,500 shoppers over 52 weeks, from a Dirichlet with K = 1.2, A = 2.5 per 26 weeks and S = 1.8. */
function panel() {
  const random = new Random(1984);
  const shares = { Aspen: 0.34, Birch: 0.25, Cedar: 0.17, Elm: 0.12, Hazel: 0.08, Rowan: 0.04 };
  const lines = ['shopper,week,brand'];
  for (let shopper = 1; shopper <= 1500; shopper++) {
    const weeklyRate = (random.gamma(1.2) * 2.5) / 26;
    const tastes = Object.values(shares).map((share) => random.gamma(1.8 * share));
    const total = tastes.reduce((a, b) => a + b);
    for (let week = 1; week <= 52; week++) {
      Object.keys(shares).forEach((brand, j) => {
        for (let n = random.poisson((weeklyRate * tastes[j]) / total); n > 0; n--)
          lines.push(`${shopper},${week},${brand}`);
      });
    }
  }
  return lines;
}

write('simulated-panel.csv', panel());

/** 400 triers of a new product over a year of days, from an NSEG with r = 0.4, alpha = 20 and psi = 0.75. */
function launch() {
  const random = new Random(1999);
  const parameters = { pi: 1, r: 0.4, alpha: 20, psi: 0.75, theta: Infinity, phi: 0 };
  const lines = ['shopper,date'];
  for (let shopper = 1; shopper <= 400; shopper++) {
    const trial = 364 * random.uniform() ** 2;
    const repeats = [];
    simulateTrier(parameters, trial, 364, random, repeats);
    for (const day of [trial, ...repeats])
      lines.push(`${shopper},${new Date(Date.UTC(2025, 0, 1 + Math.floor(day))).toISOString().slice(0, 10)}`);
  }
  return lines;
}

write('simulated-launch.csv', launch());
