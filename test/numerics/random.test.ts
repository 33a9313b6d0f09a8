import { Random } from '../../src/numerics/random.ts';
import { expectClose } from '../support/close.ts';

const DRAWS = 50_000;

function sample(draw, seed = 1, length = DRAWS) {
  const random = new Random(seed);
  return Array.from({ length }, () => draw(random));
}

/** The mean of the values is the expected one, within four standard errors. */
function expectMean(values, expected) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((total, x) => total + (x - mean) ** 2, 0) / values.length;
  expectClose(mean, expected, 0, 4 * Math.sqrt(variance / values.length));
}

function expectMoments(values, mean, variance, thirdCentral) {
  expectMean(values, mean);
  expectMean(
    values.map((x) => (x - mean) ** 2),
    variance,
  );
  expectMean(
    values.map((x) => (x - mean) ** 3),
    thirdCentral,
  );
}

describe('Random', () => {
  test('repeats its draws for one seed, and not for the next', () => {
    const draws = (seed) => sample((random) => random.uniform(), seed, 20);
    expect(draws(0)).toEqual(draws(0));
    expect(new Set([...draws(0), ...draws(1)]).size).toBe(40);
  });

  test('uniform is flat within (0, 1), with no link from one draw to the next', () => {
    const values = sample((random) => random.uniform());
    expect(values.every((u) => u > 0 && u < 1)).toBe(true);
    expectMoments(values, 1 / 2, 1 / 12, 0);
    expectMean(
      values.slice(1).map((u, i) => (u - 0.5) * (values[i] - 0.5)),
      0,
    );
  });

  test('normal has the moments and tails of the standard normal', () => {
    const values = sample((random) => random.normal());
    expectMoments(values, 0, 1, 0);
    expectMean(
      values.map((z) => Number(Math.abs(z) > 1.959964)),
      0.05,
    );
  });

  test.each([0.05, 0.6, 1, 2.5, 400])('gamma has the moments of shape %p', (shape) => {
    expectMoments(
      sample((random) => random.gamma(shape)),
      shape,
      shape,
      2 * shape,
    );
  });

  test.each([0, 0.1, 4, 29.9, 30, 250, 1e6])('poisson gives counts with the moments of mean %p', (mean) => {
    const values = sample((random) => random.poisson(mean));
    expect(values.every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
    expectMoments(values, mean, mean, mean);
  });
});
