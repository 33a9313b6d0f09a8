// Every cell of Tables B1, B3, B4, B5, B8 and B9 of Ehrenberg (1988). Rounding once leaves half a unit of the last
// digit. The right values of misprinted cells are from the book's formulas, solved with SciPy.
import { approximateNorms } from '../../../src/models/repeat-buying/approximations.ts';
import {
  buyersIn,
  overMultiple,
  purchasesPer,
  repeatTotalsOf,
} from '../../../src/models/repeat-buying/model.ts';
import { parametersOf } from '../../../src/models/repeat-buying/parameters.ts';
import { expectClose } from '../../support/close.ts';
import { refusal } from '../fixtures.ts';
import { B1, B3, B4, B5, B8, B9, FREQUENCIES, MULTIPLES } from './ehrenberg-appendix-b.ts';
import { lsdOf, nbdOf, unitOf } from './printed.ts';

const modelOf = (b, w) => (b === 0 ? lsdOf(w) : nbdOf(b, w));

/** Each cell is within `units` of its last digit, but for the misprints, which must be off and are held to their right values. */
function expectCells(cells, count, units, misprints = {}) {
  expect(cells).toHaveLength(count);
  const off = cells.filter(({ printed, value }) => !(Math.abs(value - printed) <= units * unitOf(printed)));
  expectClose(Object.fromEntries(off.map(({ at, value }) => [at, value])), misprints, 1e-5);
  expect(off.filter(({ at }) => !(at in misprints))).toEqual([]);
}

test('B1: q of the LSD', () => {
  const cells = B1.flatMap(([first, ...row]) =>
    row.map((printed, i) => ({ at: Number(first) + i / 10, printed })),
  )
    // w = 1 is the limit q = 0, which is refused.
    .filter(({ at }) => at > 1)
    .map((cell) => ({ ...cell, value: parametersOf('lsd', lsdOf(cell.at)).q }));
  expectCells(cells, 99, 0.5);
});

describe('B3: the scale a', () => {
  const MISPRINTS = {
    '18.0': 78.8406, // Printed 78.86, out of step with its neighbours 78.27 and 79.40.
    '19.1': 85.1003, // Printed 86.10, above the next cell.
  };
  const cellsBy = (scaleAt) =>
    B3.flatMap(([first, ...row]) =>
      row.map((printed, i) => ({ c: Number(first) + (first < 20 ? i / 10 : i), printed })),
    )
      // c = 1 is the limit a = 0, which is refused.
      .filter(({ c }) => c > 1)
      .map(({ c, printed }) => ({ at: c.toFixed(1), printed, value: scaleAt(c) }));

  // The book's roots are themselves up to 0.2 of a unit from the exact ones, mostly below, before they are rounded.
  test.each([
    ['LSD, by w', (w) => lsdOf(w).A],
    ['NBD, by c = −m / ln(1 − b)', (c) => nbdOf(0.3, (-c * Math.log(0.7)) / 0.3).A],
  ])('of the %s', (_, scaleAt) => expectCells(cellsBy(scaleAt), 239, 0.7, MISPRINTS));
});

describe('repeat buying', () => {
  // In both tables the scan has these rows one column too far right, and has lost their cells for w = 20. As they
  // stand, the rows for .1 and .05 would have less repeat buying than the LSD, which is their lower limit.
  const SHIFTED = { B4: ['.2', '.1', '.05'], B5: ['.2', '.1', '.05'] };

  const cellsOf = (table, shifted) =>
    table.flatMap(([b, ...row]) =>
      (shifted.includes(b) ? row.slice(1) : row).map((printed, i) => ({ b, w: FREQUENCIES[i], printed })),
    );
  const normsAt = (b, w) => {
    if (b === 'approximate') return approximateNorms(w, 1);
    const { buyers, repeatBuyers, repeatPurchases } = repeatTotalsOf(modelOf(Number(b), w));
    return { repeatBuyers: repeatBuyers / buyers, repeatBuyerFrequency: repeatPurchases / repeatBuyers };
  };
  const filled = (cells, figure) =>
    cells
      .filter(({ printed }) => printed !== '-')
      .map(({ b, w, printed }) => ({ at: `b ${b}, w ${w}`, printed, value: figure(normsAt(b, w)) }));

  test('B4: the percentage of repeat buyers', () => {
    expectCells(
      filled(cellsOf(B4, SHIFTED.B4), (norms) => 100 * norms.repeatBuyers),
      52,
      0.5,
    );
  });

  // Rounded twice, which adds 0.05 of a unit: 3.748 becomes 3.75 and then 3.8.
  test('B5: purchases per repeat buyer', () => {
    expectCells(
      filled(cellsOf(B5, SHIFTED.B5), (norms) => norms.repeatBuyerFrequency),
      52,
      0.55,
    );
  });

  test('the empty cells have no NBD', () => {
    const empty = cellsOf(B4, SHIFTED.B4).filter(({ printed }) => printed === '-');
    expect(empty).toHaveLength(9);
    for (const { b, w } of empty)
      expect(() => nbdOf(Number(b), w)).toThrow(refusal('frequency-too-low', /too low/));
  });
});

// Rounded twice, and from a rounded root: 0.6 of a unit.
describe('periods of other lengths', () => {
  const cellsOf = (table, figure, relabelled = {}) =>
    table.flatMap(([b, label, ...row]) => {
      const w = relabelled[`b ${b}, w ${label}`] ?? Number(label);
      const model = modelOf(Number(b), w);
      return row.map((printed, i) => ({
        at: `b ${b}, w ${w}, T ${MULTIPLES[i]}`,
        printed,
        value: figure(overMultiple(model, MULTIPLES[i])) / figure(model),
      }));
    });

  test('B8: penetration growth', () => {
    const RELABELLED = { 'b .4, w 8': 5 }; // Every other block, and B9, has 5 here, and all eight cells fit 5.
    const MISPRINTS = {
      'b .2, w 10, T 4': 1.33573, // Printed 1.31; B9's 2.99 for the same cell gives 4 / 2.99 = 1.34.
      'b 0, w 1.1, T 12': 6.64035, // Printed 6.63, one unit low.
    };
    expectCells(cellsOf(B8, buyersIn, RELABELLED), 376, 0.6, MISPRINTS);
  });

  test('B9: purchase frequency', () => {
    expectCells(
      cellsOf(B9, (model) => purchasesPer(model) / buyersIn(model)),
      376,
      0.6,
    );
  });
});
