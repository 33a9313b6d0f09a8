// Brand E in Tables A1 to A17 of Ehrenberg (1988). A figure may be off by half a unit of its last digit, plus what
// the book's rounding of earlier steps carries into it. Rows of mere arithmetic, such as ln(1 + q), are left out.
import { approximateNorms } from '../../../src/models/repeat-buying/approximations.ts';
import {
  buyersIn,
  overMultiple,
  purchasesPer,
  repeatTotalsOf,
  shareWith,
} from '../../../src/models/repeat-buying/model.ts';
import { classTotals } from '../../../src/models/repeat-buying/conditional.ts';
import { parametersOf } from '../../../src/models/repeat-buying/parameters.ts';
import { expectClose } from '../../support/close.ts';
import { lsdOf, nbdOf, unitOf } from './printed.ts';

/** Cells that are wrong in print, with their right values from the book's formulas, solved with SciPy. */
const MISPRINTS = {
  A3: { '.093': 0.09205 }, // 24 weeks: the row above gives 1 − .908 = .092.
  A5: { '1.67': 1.65899, '.117': 0.11613 }, // 48 weeks: both follow from 4^.82 printed as 3.10, which is 3.117.
  A6: { '7.4': 7.3099 }, // 48 weeks: the book's own .84 / .115 is 7.3.
  // NBD, 2 and 5 purchases: the book's own p_r give 4.3 and 3.9. The tail is found from them by subtraction.
  A10: { '4.4*': 4.321, '4.0': 3.883, '78.9': 79.197 },
};

/** `carried` is the error from earlier steps: one figure, or one per cell. A star tells equal figures apart. */
function expectRow(values, row, carried = 0, misprints = {}) {
  const cells = row.split(' ');
  expect(values).toHaveLength(cells.length);
  cells.forEach((cell, i) => {
    const printed = cell.replace('*', '');
    if (cell in misprints) expectClose(values[i], misprints[cell], 2e-4);
    else expectClose(values[i], Number(printed), 0, unitOf(printed) / 2 + (carried[i] ?? carried));
  });
}

/** b and w in 4, 12, 24 and 48 weeks. */
const OBSERVED = [
  [0.04, 1.6],
  [0.07, 3],
  [0.09, 4.9],
  [0.12, 6.8],
];
const nbds = OBSERVED.map(([b, w]) => nbdOf(b, w));
const lsds = OBSERVED.map(([b, w]) => lsdOf(w, b));
const frequencyOf = (model) => purchasesPer(model) / buyersIn(model);
const figure = (rows, name) => rows.map((row) => row[name]);

describe('parameters', () => {
  test('A1: the NBD', () => {
    const parameters = nbds.map((model) => parametersOf('nbd', model));
    expectRow(
      nbds.map((model) => shareWith(model, 0)),
      '.96 .93 .91 .88',
    );
    expectRow(figure(parameters, 'M'), '.064 .21 .441 .816');
    expectRow(
      parameters.map(({ A }) => A / Math.log1p(A)),
      '1.57 2.89 4.68 6.38',
    );
    // a is read from Table B3 at a c rounded to ±.005, where its slope is 2.6 to 4.4.
    expectRow(figure(parameters, 'A'), '1.32 5.34 12.00 19.18', [0.013, 0.017, 0.02, 0.022]);
    // k = m / a takes over a's error, which is about 0.1%.
    expectRow(figure(parameters, 'K'), '.0485 .0393 .0367 .0425', 0.00005);
  });

  test('A2: the LSD', () => {
    const parameters = lsds.map((model) => parametersOf('lsd', model));
    expectRow(figure(parameters, 'A'), '1.40 5.71 12.89 21.0');
    expectRow(figure(parameters, 'q'), '.584 .851 .928 .955');
  });
});

describe('1, 4, 24 and 48 weeks from 12', () => {
  const MULTIPLES = [1 / 12, 1 / 3, 2, 4];
  const [nbd, lsd] = [nbds[1], lsds[1]].map((model) => MULTIPLES.map((T) => overMultiple(model, T)));
  const approximate = MULTIPLES.map((T) => approximateNorms(3, T));

  test('A3: penetration by the NBD', () => {
    expectRow(
      nbd.map((model) => shareWith(model, 0)),
      '.986 .961 .908 .885',
    );
    expectRow(nbd.map(buyersIn), '.014 .039 .093 .115', 0, MISPRINTS.A3);
  });

  test('A4: penetration by the LSD', () => {
    // (T − 1)q is rounded to ±.0005, and then divided by (1 + (T − 1)q) × 1.904.
    expectRow(
      lsd.map((model) => buyersIn(model) / 0.07),
      '.205 .559 1.323 1.666',
      [0.0012, 0.0006, 0.0002, 0.0001],
    );
    expectRow(lsd.map(buyersIn), '.014 .039 .093 .117');
  });

  test('A5: approximate penetration', () => {
    const growth = figure(approximate, 'penetrationGrowth');
    // At 24 weeks T^.82 = 1.765 is cut to 1.76, which adds .003.
    expectRow(growth, '.198 .552 1.33 1.67', [0, 0, 0.0032, 0], MISPRINTS.A5);
    expectRow(
      growth.map((ratio) => 0.07 * ratio),
      '.014 .039 .093 .117',
      0,
      MISPRINTS.A5,
    );
  });

  test('A6: frequency by the NBD', () => {
    // T = 1/12 is taken as .083, which is .00007 less in Tm.
    expectRow(nbd.map(purchasesPer), '.017 .07 .42 .84', [0.00007, 0, 0, 0]);
    expectRow(nbd.map(frequencyOf), '1.2 1.8 4.6 7.4', 0, MISPRINTS.A6);
  });

  test('A7: frequency by the LSD', () => {
    // T over A4's b_T / b. The first has T = .083, 0.4% low, and a divisor 0.25% high; the rest, divisors ±.001.
    expectRow(
      lsd.map((model) => frequencyOf(model) / 3),
      '.405 .596 1.512 2.401',
      [0.0027, 0.001, 0.001, 0.001],
    );
    expectRow(lsd.map(frequencyOf), '1.2 1.8 4.5 7.2');
  });

  test('A8: approximate frequency', () => {
    expectRow(figure(approximate, 'purchaseFrequency'), '1.3 1.8 4.5 7.2');
  });
});

describe('light and heavy buyers in 48 weeks', () => {
  const CLASSES = [...[1, 2, 3, 4, 5].map((from) => ({ from, to: from })), { from: 6 }];
  const percentages = (model, name, whole) =>
    CLASSES.map((span) => (100 * classTotals(model, span, 1)[name]) / whole);

  test('A9: shares of buyers', () => {
    expectRow(percentages(nbds[3], 'shoppers', 0.12), '30 15 10 7 5 34');
    expectRow(percentages(lsds[3], 'shoppers', 0.12), '31 15 9 7 5 33');
  });

  test('A10: shares of sales by the LSD', () => {
    // Differences of two powers of q, each ±.0005. The tail is q^5, with five times q's own ±.0005.
    expectRow(
      percentages(lsds[3], 'firstPurchases', 0.816),
      '4.5 4.3 4.1 3.9 3.7 79.5',
      [0.05, 0.05, 0.05, 0.05, 0.05, 0.21],
    );
  });

  test('A10: shares of sales by the NBD', () => {
    // The recursion rounds each p_r, which leaves it ±.0001, or r × .012 here.
    const carried = CLASSES.map(({ from }) => from * 0.012);
    expectRow(
      percentages(nbds[3], 'firstPurchases', 0.816),
      '4.4 4.4* 4.2 4.1 4.0 78.9',
      carried,
      MISPRINTS.A10,
    );
  });
});

describe('two periods of 4, 12 and 24 weeks', () => {
  const [nbd, lsd] = [nbds, lsds].map((models) => models.slice(0, 3).map((model) => repeatTotalsOf(model)));
  const approximate = [1.6, 3, 4.9].map((w) => approximateNorms(w, 1));
  const ratios = (rows, top, bottom) => rows.map((row) => row[top] / row[bottom]);

  test('A11: repeat buyers by the NBD', () => {
    // 1 − 2 × .9599 + .9391: three times ±.00005.
    expectRow(figure(nbd, 'repeatBuyers'), '.0193 .048 .068', [0.00015, 0, 0]);
    // The rounded b_R over b: ±.0002 / .04, ±.0005 / .07 and ±.0005 / .09.
    expectRow(ratios(nbd, 'repeatBuyers', 'buyers'), '.48 .69 .75', [0.005, 0.007, 0.0056]);
  });

  test('A12 and A13: repeat buyers by the LSD and its approximation', () => {
    expectRow(ratios(lsd, 'repeatBuyers', 'buyers'), '.48 .68 .75');
    expectRow(figure(approximate, 'repeatBuyers'), '.45 .68 .76');
  });

  test("A14: repeat buyers' purchases by the NBD", () => {
    // .21 × (1 − .1466) is rounded to .179 and padded; and m = .441 is taken as .44.
    expectRow(figure(nbd, 'repeatPurchases'), '.0375 .1790 .4092', [0, 0.0005, 0.001]);
    expectRow(ratios(nbd, 'repeatPurchases', 'repeatBuyers'), '1.9 3.7 6.0');
  });

  test("A15: repeat buyers' purchases by the LSD and its approximation", () => {
    expectRow(ratios(lsd, 'repeatPurchases', 'repeatBuyers'), '2.0 3.8 6.1');
    expectRow(figure(approximate, 'repeatBuyerFrequency'), '2.0 3.7 6.0');
  });

  test('A16: new buyers by the NBD', () => {
    // m = .441 is taken as .44, which is .001 / 14.28 less.
    expectRow(figure(nbd, 'newPurchases'), '.0265 .0308 .0308', [0, 0, 0.00007]);
    expectRow(figure(nbd, 'newBuyers'), '.021 .022 .022');
    expectRow(ratios(nbd, 'newPurchases', 'newBuyers'), '1.3 1.4 1.4');
  });

  test('A17: new buyers by the LSD and its approximation', () => {
    expectRow(ratios(lsd, 'newPurchases', 'newBuyers'), '1.3 1.4 1.4');
    expectRow(figure(approximate, 'newBuyerFrequency'), '1.4 1.4 1.4');
  });
});
