// Writes the simulated files in examples/. The seeds are fixed, so they come out the same each time.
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
