// Sampling errors of two observed periods, against their spread over many simulated panels.
import { fitRepeatBuying, nudgedModels } from '../../../src/models/repeat-buying/fit.ts';
import { modelOfKnown } from '../../../src/models/repeat-buying/parameters.ts';
import { tabulate } from '../../../src/models/repeat-buying/tabulation.ts';
import { salesChangeOf } from '../../../src/models/repeat-buying/trend.ts';
import { firstHistogram, groupsOfCells } from '../../../src/models/repeat-buying/two-periods.ts';
import { Random } from '../../../src/numerics/random.ts';
import { expectClose } from '../../support/close.ts';
import { total } from '../fixtures.ts';
import { countsOf, drawCells, meanOf, spreadOf, spreadTolerance, withoutAbsentees } from './simulate.ts';

const NBD = { K: 0.6, A: 2 };
const HARD_CORE = { K: 1.5, A: 1.5, hardCoreShare: 0.4 };
const CLASSES = {
  none: { from: 0, to: 0 },
  once: { from: 1, to: 1 },
  medium: { from: 2, to: 4 },
  heavy: { from: 5 },
  total: { from: 0 },
};
const byClass = (figure) =>
  Object.fromEntries(Object.entries(CLASSES).map(([name, span]) => [name, figure(span, name)]));

/** Each class's change of sales, by a model fitted to the first period. */
function changesIn(cells, kind, method, multiple) {
  const nonBuyersKnown = kind !== 'truncated-nbd';
  const groups = groupsOfCells(nonBuyersKnown ? cells : withoutAbsentees(cells));
  const counts = countsOf(firstHistogram(groups), { buyersOnly: !nonBuyersKnown });
  const subject = {
    model: fitRepeatBuying(kind, counts, method).model,
    nonBuyersKnown,
    nudged: nudgedModels(kind, method, counts.histogram, nonBuyersKnown),
    second: { multiple, isCrossTable: true, groups },
  };
  return byClass((span) => salesChangeOf(subject, span));
}
const scoreOf = ({ excess, standardError }) => excess / standardError;

test.each([
  ['nbd', 'mean-and-zeros', 2, 200, NBD],
  ['nbd', 'maximum-likelihood', 0.5, 60, NBD],
  ['truncated-nbd', 'mean-and-zeros', 1.5, 200, NBD],
  ['hard-core-nbd', 'moments', 2, 200, HARD_CORE],
])(
  'with no trend, the excess of %s by %s over a second period of %d is standard normal',
  (kind, method, multiple, replications, market) => {
    const random = new Random(11);
    const panels = Array.from({ length: replications }, () =>
      changesIn(drawCells(random, market, 2000, multiple), kind, method, multiple),
    );
    const scores = (name) => panels.map((changes) => scoreOf(changes[name]));
    expectClose(
      byClass((_, name) => spreadOf(scores(name))),
      byClass(() => 1),
      spreadTolerance(replications),
    );
    expectClose(
      byClass((_, name) => meanOf(scores(name))),
      byClass(() => 0),
      0,
      4 / Math.sqrt(replications),
    );
  },
);

// A sharper check than a few hundred replications allow. This fit reproduces the once-only buyers, so the
// excess is a sum over independent shoppers: y for a non-buyer, −T for a once-only buyer.
test("the standard error of new buyers' excess, where non-buyers are not counted, is that of a sum over shoppers", () => {
  const multiple = 1.5;
  const cells = drawCells(new Random(15), NBD, 400_000, multiple);
  const termOf = ({ purchases, secondPurchases }) =>
    purchases === 0 ? secondPurchases : purchases === 1 ? -multiple : 0;
  const sumOf = (power) => total(cells.map((cell) => cell.shoppers * termOf(cell) ** power));
  const { none } = changesIn(cells, 'truncated-nbd', 'mean-and-zeros', multiple);
  expectClose(none.excess, sumOf(1), 1e-6);
  expectClose(none.standardError, Math.sqrt(sumOf(2)), 0.02);
});

test.each([
  ['nbd', 'mean-and-zeros', 'none', NBD],
  ['nbd', 'mean-and-zeros', 'heavy', NBD],
  ['truncated-nbd', 'maximum-likelihood', 'once', NBD],
  ['hard-core-nbd', 'moments', 'medium', HARD_CORE],
])(
  '%s by %s finds a rise of 30%% planted in the class "%s", and nowhere else',
  (kind, method, planted, market) => {
    const { from, to = Infinity } = CLASSES[planted];
    const cells = drawCells(new Random(12), market, 40_000, 1.5, (count) =>
      count >= from && count <= to ? 1.3 : 1,
    );
    const changes = changesIn(cells, kind, method, 1.5);
    expect(Object.keys(changes).filter((name) => changes[name].pValue < 0.001)).toEqual([planted, 'total']);
    const { excess, expectedPurchases, standardError } = changes[planted];
    expectClose(excess, 0.3 * expectedPurchases, 0, 4 * standardError);
  },
);

test('with no trend, non-buyers come in and heavy buyers fall back, as expectedChange says', () => {
  const { none, heavy } = changesIn(
    drawCells(new Random(13), NBD, 40_000, 1.5),
    'nbd',
    'mean-and-zeros',
    1.5,
  );
  expect(none.change).toBeGreaterThan(10 * none.standardError);
  expect(heavy.change).toBeLessThan(-10 * heavy.standardError);
  for (const { change, expectedChange, standardError, buyersAgain, expectedBuyersAgain } of [none, heavy]) {
    expectClose(expectedChange, change, 0, 4 * standardError);
    expectClose(expectedBuyersAgain, buyersAgain, 0, 4 * Math.sqrt(buyersAgain));
  }
});

describe.each([
  ['hard-core-nbd', 0.5, HARD_CORE, 21],
  ['truncated-nbd', 2, NBD, 10],
])('the tabulation for %s over a second period of %d', (kind, multiple, market, figureCount) => {
  const REPLICATIONS = 400;
  const random = new Random(14);
  const known = modelOfKnown(kind, market);
  const tables = Array.from({ length: REPLICATIONS }, () => {
    const cells = drawCells(random, market, 1500, multiple);
    const groups = groupsOfCells(known.nonBuyersKnown ? cells : withoutAbsentees(cells));
    return tabulate({ ...known, nudged: [], second: { multiple, isCrossTable: true, groups } });
  });
  const figures = tables[0]
    .map(({ measure, period, theoretical }, i) => ({
      name: `${measure} ${period}`,
      theoretical,
      observed: tables.map((rows) => rows[i].observed),
      standardError: meanOf(tables.map((rows) => rows[i].standardError)),
    }))
    .filter(({ observed }) => observed[0] !== null);

  test('has standard errors that match the spread', () => {
    expect(figures).toHaveLength(figureCount);
    for (const { name, observed, standardError } of figures)
      expectClose({ [name]: spreadOf(observed) }, { [name]: standardError }, spreadTolerance(REPLICATIONS));
  });

  test('has norms that match the mean', () => {
    for (const { name, observed, theoretical } of figures)
      expectClose(
        { [name]: theoretical },
        { [name]: meanOf(observed) },
        0,
        (4 * spreadOf(observed)) / Math.sqrt(REPLICATIONS),
      );
  });
});
