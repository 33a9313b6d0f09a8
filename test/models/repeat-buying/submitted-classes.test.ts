import {
  firstHistogram,
  groupsIn,
  groupsOfClasses,
  withNonBuyers,
} from '../../../src/models/repeat-buying/two-periods.ts';
import { histogramOf, refusal } from '../fixtures.ts';

const NONE = { purchases: 0, shoppers: 100, buyersAgain: 10, secondPurchases: 14 };
const ONCE = { purchases: 1, shoppers: 20, buyersAgain: 9, secondPurchases: 17 };
const MEDIUM = { purchases: 2, toPurchases: 4, shoppers: 10, firstPurchases: 27, secondPurchases: 22 };
const HEAVY = { purchases: 5, orMore: true, shoppers: 4, secondPurchases: 25 };
const groupsOf = (...classes) => groupsOfClasses(classes, 'table');

test('classes are put in order, with null for what is unknown', () => {
  expect(groupsOf(HEAVY, ONCE, MEDIUM)).toEqual([
    { from: 1, to: 1, shoppers: 20, firstPurchases: 20, buyersAgain: 9, secondPurchases: 17 },
    { from: 2, to: 4, shoppers: 10, firstPurchases: 27, buyersAgain: null, secondPurchases: 22 },
    { from: 5, to: null, shoppers: 4, firstPurchases: null, buyersAgain: null, secondPurchases: 25 },
  ]);
});

test('classes give a histogram unless a closed one spans several counts', () => {
  expect(firstHistogram(groupsOf(NONE, ONCE, { ...HEAVY, purchases: 2 }))).toEqual(
    histogramOf({ 0: 100, 1: 20, '2+': 4 }),
  );
  expect(firstHistogram(groupsOf(NONE, ONCE, MEDIUM, HEAVY))).toBeNull();
});

test.each([
  ['ends before it starts', { ...MEDIUM, toPurchases: 1 }, 'toPurchases is below'],
  ['joins non-buyers with buyers', { ...NONE, toPurchases: 1 }, 'class of their own'],
  ['is open from 0', { ...NONE, orMore: true }, 'class of their own'],
  ['has more buyers than shoppers', { ...MEDIUM, buyersAgain: 11 }, 'cannot exceed'],
  ['has more buyers than purchases', { ...ONCE, buyersAgain: 18 }, 'cannot exceed'],
  ['has purchases without buyers', { ...ONCE, buyersAgain: 0 }, 'nobody who made them'],
  ['has purchases without shoppers', { ...HEAVY, shoppers: 0 }, 'nobody who made them'],
  ['has too few first purchases', { ...MEDIUM, firstPurchases: 19 }, 'outside the class'],
  ['has too many first purchases', { ...MEDIUM, firstPurchases: 41 }, 'outside the class'],
])('a class that %s is refused by its index', (_, bad, fault) => {
  expect(() => groupsOf(NONE, bad)).toThrow(refusal('bad-class', new RegExp(`^table\\[1\\].*${fault}`)));
});

test.each([
  ['overlap at 1', [NONE, ONCE, ONCE]],
  ['overlap at 4', [ONCE, MEDIUM, { ...HEAVY, purchases: 4 }]],
  ['overlap at 9', [ONCE, MEDIUM, HEAVY, { ...ONCE, purchases: 9 }]],
  ['leave out 2', [NONE, ONCE, HEAVY]],
  ['leave out 1', [MEDIUM, HEAVY]],
])('classes that %s purchases are refused', (fault, classes) => {
  expect(() => groupsOf(...classes)).toThrow(refusal('bad-class', `${fault} purchases`));
});

test('submitted classes can be joined, but not split', () => {
  const groups = groupsOf(NONE, ONCE, MEDIUM, HEAVY);
  expect(groupsIn(groups, { from: 1, to: 4 }).map(({ from }) => from)).toEqual([1, 2]);
  expect(() => groupsIn(groups, { from: 3 })).toThrow(refusal('bad-classes', /class 2-4\./));
  expect(() => groupsIn(groups, { from: 5, to: 9 })).toThrow(refusal('bad-classes', /class 5-\./));
});

test('a table with more shoppers than the first period is refused', () => {
  expect(() => withNonBuyers(groupsOf(NONE, ONCE), 110)).toThrow(
    refusal('too-few-shoppers', /110 shoppers.* 120\./),
  );
});
