import {
  chiSquareTail,
  digammaDifference,
  lnChoose,
  lnRising,
  trigammaDifference,
} from '../../src/numerics/special.ts';
import { expectClose } from '../support/close.ts';

// Figures given to 16 digits are from mpmath, at 60 digits of working precision.
const directSum = (n, term) => Array.from({ length: n }, (_, i) => term(i)).reduce((a, b) => a + b, 0);
const STARTS = [1e-7, 0.3, 2, 15.5, 16, 31.9, 32, 700, 1e9];
const COUNTS = [0, 1, 2, 7, 8, 9, 40, 1000];

describe('lnRising', () => {
  test.each(STARTS)('is the log of x(x + 1)…(x + n − 1) at x = %p', (x) => {
    for (const n of COUNTS)
      expectClose(
        lnRising(x, n),
        directSum(n, (i) => Math.log(x + i)),
        1e-13,
      );
  });

  test.each([
    [0.5, 0.5, -0.5723649429247001],
    [1e-8, 1e-9, -0.09531018038154052],
    [15.9, 0.3, 0.8232652014491169],
    [16, 7.5, 22.13422272117826],
    [1e-6, 40, 92.81625395622142],
    [1e12, 1e-6, 2.7631021115928047e-5],
    [1e15, 2.5, 86.34694098727671],
    [300, 1e7, 151184375.60058668],
  ])('keeps its digits at x = %p, a = %p', (x, a, expected) => {
    expectClose(lnRising(x, a), expected, 1e-13);
  });

  test('keeps nine digits of a minute rise, where subtracting log-gammas keeps three', () => {
    expectClose(lnRising(2.5, 1e-12), 7.031566406454884e-13, 1e-9);
  });
});

describe('lnChoose', () => {
  test("gives Pascal's triangle", () => {
    let row = [1];
    for (let n = 0; n <= 50; n++) {
      expectClose(
        row.map((_, k) => Math.exp(lnChoose(n, k))),
        row,
        1e-12,
      );
      row = [...row, 0].map((value, k) => value + (row[k - 1] ?? 0));
    }
  });

  test.each([
    [1000, 500, 689.4672615678512],
    [1e12, 3, 81.10130387855459],
    [1e9, 1e9 - 2, 40.75338449233288],
    [300.5, 7, 31.342580026659267],
  ])('keeps its digits at n = %p, k = %p', (n, k, expected) => {
    expectClose(lnChoose(n, k), expected, 1e-13);
  });
});

describe('digammaDifference and trigammaDifference', () => {
  test.each(STARTS)('are the sums of 1/(x + i) and of its square at x = %p', (x) => {
    for (const n of COUNTS) {
      expectClose(
        digammaDifference(x, n),
        directSum(n, (i) => 1 / (x + i)),
        1e-13,
      );
      expectClose(
        trigammaDifference(x, n),
        directSum(n, (i) => 1 / (x + i) ** 2),
        1e-13,
      );
    }
  });

  test.each([
    [0.001, 1e9, 1021.2988377682577, 1000001.6425331949],
    [32, 8, 0.22629784349985588, 0.006428262679011062],
    [1e12, 10, 9.999999999955e-12, 9.99999999991e-24],
    [1e4, 1e6, 4.615170022625006, 9.901490066661748e-5],
  ])('keep their digits at x = %p, n = %p', (x, n, ...expected) => {
    expectClose([digammaDifference(x, n), trigammaDifference(x, n)], expected, 1e-13);
  });
});

describe('chiSquareTail', () => {
  test.each([
    [3.841458820694124, 1, 0.05],
    [0.5, 7, 0.9994464813904249],
    [18.3, 10, 0.05010906141146245],
    [250, 200, 0.009379131668826096],
    [400, 3, 2.2138865931011176e-86],
    [0, 4, 1],
    [-1e-12, 4, 1],
  ])('of %p on %p degrees of freedom is %p', (statistic, degrees, expected) => {
    expectClose(chiSquareTail(statistic, degrees), expected, 1e-11);
  });
});
