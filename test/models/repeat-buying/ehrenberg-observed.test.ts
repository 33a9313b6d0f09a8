// Brand X in weeks 1-4 and 5-8: Table A21 of Ehrenberg (1988) and the statistics that follow it.
import { tabulate } from '../../../src/models/repeat-buying/tabulation.ts';
import {
  firstHistogram,
  groupsOfCells,
  groupsOfClasses,
  observedRepeatTotals,
  withNonBuyers,
} from '../../../src/models/repeat-buying/two-periods.ts';
import { expectClose } from '../../support/close.ts';
import { histogramOf } from '../fixtures.ts';
import { nbdOf } from './printed.ts';

// prettier-ignore
const BUYERS = [[3, 3], [1, 1], [0, 1], [1, 1], [1, 0], [1, 0], [0, 1], [1, 0], [0, 1], [0, 1]];
const cells = BUYERS.map(([purchases, secondPurchases]) => ({ purchases, secondPurchases, shoppers: 1 }));
const second = { multiple: 1, isCrossTable: true, groups: withNonBuyers(groupsOfCells(cells), 200) };

const tabulated = (periods, figure) => {
  const rows = tabulate({ model: nbdOf(0.03, 8 / 6), nonBuyersKnown: true, nudged: [], second: periods });
  return Object.fromEntries(rows.map((row) => [`${row.measure} ${row.period}`, row[figure]]));
};

test("the first period's histogram", () => {
  expect(firstHistogram(second.groups)).toEqual(histogramOf({ 0: 194, 1: 5, 3: 1 }));
});

test('the counts of buyers and purchases', () => {
  expect(observedRepeatTotals(second, 1)).toEqual({
    buyers: 6,
    purchases: 8,
    repeatBuyers: 3,
    repeatPurchases: 5,
    newBuyers: 4,
    newPurchases: 4,
    lapsedPurchases: 3,
  });
  expect(tabulated(second, 'count')).toMatchObject({
    'purchaseRate 1': 8,
    'purchaseRate 2': 9,
    'repeatPurchaseRate 1': 5,
    'repeatPurchaseRate 2': 5,
    'lapsedPurchaseRate 1': 3,
    'newPurchaseRate 2': 4,
    'penetration 1': 6,
    'penetration 2': 7,
    'repeatPenetration 2': 3,
    'lapsedPenetration 1': 3,
    'newPenetration 2': 4,
  });
});

test('the statistics per shopper, which are exact', () => {
  expectClose(
    tabulated(second, 'observed'),
    {
      'purchaseRate 1': 0.04,
      'purchaseRate 2': 0.045,
      'repeatPurchaseRate 1': 0.025,
      'repeatPurchaseRate 2': 0.025,
      'lapsedPurchaseRate 1': 0.015,
      'newPurchaseRate 2': 0.02,
      'penetration 1': 0.03,
      'penetration 2': 0.035, // Misprinted as 0.35: it is 7 of 200.
      'repeatPenetration 2': 0.015,
      'lapsedPenetration 1': 0.015,
      'newPenetration 2': 0.02,
    },
    1e-12,
  );
});

test('the statistics per buyer, to two decimals', () => {
  expectClose(
    tabulated(second, 'observed'),
    {
      'purchaseFrequency 1': 1.33,
      'purchaseFrequency 2': 1.29,
      'repeatBuyerFrequency 1': 1.67,
      'repeatBuyerFrequency 2': 1.67,
      'lapsedBuyerFrequency 1': 1,
      'newBuyerFrequency 2': 1,
      'repeatBuyers 1': 0.5,
      'repeatBuyers 2': 0.43,
      'lapsedBuyers 1': 0.5,
      'newBuyers 2': 0.57,
    },
    0,
    0.005,
  );
});

test('as totals of grouped classes, the table keeps its counts but loses what totals hide', () => {
  const groups = groupsOfClasses(
    [
      { purchases: 0, shoppers: 194, buyersAgain: 4, secondPurchases: 4 },
      { purchases: 1, orMore: true, shoppers: 6, firstPurchases: 8, buyersAgain: 3, secondPurchases: 5 },
    ],
    'classes',
  );
  const totals = { multiple: 1, isCrossTable: false, groups };
  expectClose(
    tabulated(totals, 'count'),
    {
      'purchaseRate 1': 8,
      'purchaseRate 2': 9,
      'repeatPenetration 2': 3,
      'newPenetration 2': 4,
      'repeatPurchaseRate 1': null,
      'lapsedPurchaseRate 1': null,
    },
    1e-12,
  );
  expectClose(
    tabulated(totals, 'standardError'),
    { 'penetration 1': Math.sqrt((0.03 * 0.97) / 200), 'purchaseRate 2': null },
    1e-12,
  );
  expect(observedRepeatTotals(totals, 200)).toBeNull();
});
