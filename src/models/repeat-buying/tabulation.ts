// Ehrenberg's tabulations of two periods (A.12 and A.13), each figure with its standard error and its norm.
import { ratio, sumBy } from '../../numerics/arrays.ts';
import { overMultiple, repeatTotalsOf, type RepeatModel } from './model.ts';
import { baseOf, type TrendSubject } from './trend.ts';
import type { Group } from './two-periods.ts';

/** Shoppers with the same status in both periods, and their mean purchases. NaN is a figure that was not submitted. */
interface Kind {
  shoppers: number;
  first: number;
  second: number;
  before: number;
  again: number;
}

function kindsOf({ from, shoppers, firstPurchases, buyersAgain, secondPurchases }: Group): Kind[] {
  const common = { first: (firstPurchases ?? NaN) / shoppers, before: Number(from > 0) };
  if (buyersAgain === null) return [{ ...common, shoppers, second: secondPurchases / shoppers, again: NaN }];
  return [
    { ...common, shoppers: buyersAgain, second: secondPurchases / buyersAgain, again: 1 },
    { ...common, shoppers: shoppers - buyersAgain, second: 0, again: 0 },
  ].filter((kind) => kind.shoppers > 0);
}

const COUNTS = {
  everyone: () => 1,
  firstBuyers: ({ before }) => before,
  secondBuyers: ({ again }) => again,
  repeaters: ({ before, again }) => before * again,
  lapsed: ({ before, again }) => before * (1 - again),
  newcomers: ({ before, again }) => (1 - before) * again,
  firstSales: ({ first }) => first,
  secondSales: ({ second }) => second,
  repeatFirstSales: ({ first, again }) => first * again,
  repeatSecondSales: ({ second, before }) => second * before,
  lapsedSales: ({ first, again }) => first * (1 - again),
  newSales: ({ second, before }) => second * (1 - before),
} satisfies Record<string, (kind: Kind) => number>;
type Count = keyof typeof COUNTS;

function normsOf(model: RepeatModel, multiple: number): Record<Count, number> {
  const totals = repeatTotalsOf(model, multiple);
  const second = repeatTotalsOf(overMultiple(model, multiple));
  return {
    everyone: 1,
    firstBuyers: totals.buyers,
    secondBuyers: second.buyers,
    repeaters: totals.repeatBuyers,
    lapsed: totals.buyers - totals.repeatBuyers,
    newcomers: totals.newBuyers,
    firstSales: totals.purchases,
    secondSales: second.purchases,
    repeatFirstSales: totals.purchases - totals.lapsedPurchases,
    repeatSecondSales: totals.repeatPurchases,
    lapsedSales: totals.lapsedPurchases,
    newSales: totals.newPurchases,
  };
}

/** Each figure is a ratio of two totals: name, period, top and bottom. */
const FIGURES: [string, 1 | 2, Count, Count][] = [
  ['purchaseRate', 1, 'firstSales', 'everyone'],
  ['purchaseRate', 2, 'secondSales', 'everyone'],
  ['penetration', 1, 'firstBuyers', 'everyone'],
  ['penetration', 2, 'secondBuyers', 'everyone'],
  ['purchaseFrequency', 1, 'firstSales', 'firstBuyers'],
  ['purchaseFrequency', 2, 'secondSales', 'secondBuyers'],
  ['repeatPenetration', 2, 'repeaters', 'everyone'],
  ['repeatBuyers', 1, 'repeaters', 'firstBuyers'],
  ['repeatBuyers', 2, 'repeaters', 'secondBuyers'],
  ['repeatPurchaseRate', 1, 'repeatFirstSales', 'everyone'],
  ['repeatPurchaseRate', 2, 'repeatSecondSales', 'everyone'],
  ['repeatBuyerFrequency', 1, 'repeatFirstSales', 'repeaters'],
  ['repeatBuyerFrequency', 2, 'repeatSecondSales', 'repeaters'],
  ['lapsedPenetration', 1, 'lapsed', 'everyone'],
  ['lapsedBuyers', 1, 'lapsed', 'firstBuyers'],
  ['lapsedPurchaseRate', 1, 'lapsedSales', 'everyone'],
  ['lapsedBuyerFrequency', 1, 'lapsedSales', 'lapsed'],
  ['newPenetration', 2, 'newcomers', 'everyone'],
  ['newBuyers', 2, 'newcomers', 'secondBuyers'],
  ['newPurchaseRate', 2, 'newSales', 'everyone'],
  ['newBuyerFrequency', 2, 'newSales', 'newcomers'],
];

const known = (value: number) => (Number.isFinite(value) ? value : null);

export function tabulate(subject: TrendSubject) {
  const { groups, multiple, isCrossTable } = subject.second!;
  const kinds = groups.filter(({ shoppers }) => shoppers > 0).flatMap(kindsOf);
  const norms = normsOf(subject.model, multiple);
  // A submitted class of several counts does not say how its first-period purchases split between those who return and the rest.
  const isSplitKnown = groups.every(({ from, to }) => from === to);
  const total = (count: Count) =>
    !isSplitKnown && (count === 'repeatFirstSales' || count === 'lapsedSales')
      ? NaN
      : sumBy(kinds, (kind) => kind.shoppers * COUNTS[count](kind));

  return FIGURES.map(([measure, period, top, bottom]) => {
    const isDefined = subject.nonBuyersKnown || bottom !== 'everyone';
    const observed = total(top) / total(bottom);
    // The standard error of a ratio, by linearising it. Totals alone hide the spread of purchases within a class.
    const squares = sumBy(
      kinds,
      (kind) => kind.shoppers * (COUNTS[top](kind) - observed * COUNTS[bottom](kind)) ** 2,
    );
    return {
      measure,
      period,
      observed: isDefined ? known(observed) : null,
      standardError:
        isDefined && (isCrossTable || !top.endsWith('Sales'))
          ? known(Math.sqrt(squares) / total(bottom))
          : null,
      theoretical: isDefined ? ratio(norms[top], norms[bottom]) : null,
      count: known(total(top)),
      expectedCount: norms[top] * baseOf(subject, groups),
    };
  });
}
