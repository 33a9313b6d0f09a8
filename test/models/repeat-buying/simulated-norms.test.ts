// The norms of two periods of unequal length, from known parameters, against one large simulated market.
import { classTotals, secondPeriodShares } from '../../../src/models/repeat-buying/conditional.ts';
import { repeatTotalsOf } from '../../../src/models/repeat-buying/model.ts';
import { modelOfKnown } from '../../../src/models/repeat-buying/parameters.ts';
import { trendOf } from '../../../src/models/repeat-buying/trend.ts';
import { groupsOfCells } from '../../../src/models/repeat-buying/two-periods.ts';
import { Random } from '../../../src/numerics/random.ts';
import { expectClose } from '../../support/close.ts';
import { total } from '../fixtures.ts';
import { drawCells, withoutAbsentees } from './simulate.ts';

const CLASSES = [{ from: 0, to: 0 }, { from: 1, to: 1 }, { from: 2, to: 4 }, { from: 5 }];

describe.each([
  ['nbd', 2.5, { K: 0.5, A: 3 }],
  ['nbd', 0.4, { K: 1.2, A: 2 }],
  ['truncated-nbd', 1.5, { K: 0.7, A: 2.5 }],
  ['hard-core-nbd', 2, { K: 1.5, A: 2, hardCoreShare: 0.4 }],
  ['hard-core-nbd', 0.5, { K: 0.8, A: 4, hardCoreShare: 0.25 }],
])('%s, second period %d times as long', (kind, multiple, market) => {
  const { model, nonBuyersKnown } = modelOfKnown(kind, market);
  const cells = drawCells(new Random(100 * multiple), market, 300_000, multiple);
  // Each figure is a function of a shopper's purchases x and y in the two periods.
  const sumOf = (figure) =>
    total(cells.map((cell) => cell.shoppers * figure(cell.purchases, cell.secondPurchases)));
  const base = (x) => nonBuyersKnown || x > 0;
  const within =
    ({ from, to = Infinity }) =>
    (x) =>
      x >= from && x <= to;

  /** The norm is within four standard errors of the simulated ratio of two totals. */
  const expectRatio = (norms, name, top, bottom = base) => {
    const simulated = sumOf(top) / sumOf(bottom);
    const error = Math.sqrt(sumOf((x, y) => (top(x, y) - simulated * bottom(x, y)) ** 2)) / sumOf(bottom);
    expectClose(norms, { [name]: simulated }, 1e-12, 4 * error);
  };

  test('repeat, new and lapsed buyers', () => {
    const norms = repeatTotalsOf(model, multiple);
    expectRatio(norms, 'buyers', (x) => x > 0);
    expectRatio(norms, 'purchases', (x) => x);
    expectRatio(norms, 'repeatBuyers', (x, y) => x > 0 && y > 0);
    expectRatio(norms, 'repeatPurchases', (x, y) => (x > 0) * y);
    expectRatio(norms, 'newBuyers', (x, y) => x === 0 && y > 0);
    expectRatio(norms, 'newPurchases', (x, y) => (x === 0) * y);
    expectRatio(norms, 'lapsedPurchases', (x, y) => (y === 0) * x);
  });

  test.each(CLASSES)('the totals of the class from $from', (span) => {
    const [norms, isIn] = [classTotals(model, span, multiple), within(span)];
    expectRatio(norms, 'shoppers', (x) => isIn(x) && base(x));
    expectRatio(norms, 'firstPurchases', (x) => isIn(x) * x);
    expectRatio(norms, 'buyersAgain', (x, y) => isIn(x) && y > 0);
    expectRatio(norms, 'secondPurchases', (x, y) => isIn(x) * y);
    // Uncounted non-buyers have no mean to vary about.
    const means = new Map(
      [...new Set(cells.map(({ purchases }) => purchases))].map((count) => [
        count,
        base(count) ? sumOf((x, y) => (x === count) * y) / sumOf((x) => x === count) : 0,
      ]),
    );
    expectRatio(norms, 'variance', (x, y) => isIn(x) * (y - means.get(x)) ** 2);
  });

  test.each(CLASSES)('the second-period distribution of the class from $from', (span) => {
    const shares = secondPeriodShares(model, span, multiple, 5);
    for (const count of [1, 2, 3, 4, 5])
      expectRatio(shares, count - 1, (x, y) => within(span)(x) && y === count);
  });

  test.each(CLASSES)('the trend analysis of the class from $from', (span) => {
    const groups = groupsOfCells(nonBuyersKnown ? cells : withoutAbsentees(cells));
    const subject = { model, nonBuyersKnown, nudged: [], second: { multiple, isCrossTable: true, groups } };
    const { observed, theoretical } = trendOf(subject, span, multiple);
    const isIn = within(span);
    const [again, bought] = [(x, y) => isIn(x) && y > 0, (x, y) => isIn(x) * y];
    const ratios = {
      frequency: [bought, again],
      purchaseRate: [bought, base],
      ...(base(span.from) && { shoppers: [isIn, base], buyingAgain: [again, isIn], mean: [bought, isIn] }),
    };
    for (const name of ['shoppers', 'buyingAgain', 'mean', 'frequency', 'purchaseRate']) {
      if (name in ratios) {
        const [top, bottom] = ratios[name];
        expectRatio(theoretical, name, top, bottom);
        expectClose(observed, { [name]: sumOf(top) / sumOf(bottom) }, 1e-12);
      } else expect([observed[name], theoretical[name]]).toEqual([null, null]);
    }
    expect(trendOf(subject, span, 2 * multiple).observed).toBeNull();
  });
});
