import { approximateNorms, approximationWarnings } from '../../../src/models/repeat-buying/approximations.ts';
import { expectClose } from '../../support/close.ts';
import { warning } from '../fixtures.ts';

/** The LSD's own norms, by Ehrenberg's closed forms (A.4 to A.10), from its scale a in the base period. */
function lsdNorms(a, multiple) {
  const q = (a * multiple) / (1 + a * multiple);
  return {
    penetrationGrowth: Math.log1p(a * multiple) / Math.log1p(a),
    purchaseFrequency: -q / ((1 - q) * Math.log1p(-q)),
    repeatBuyers: 1 + Math.log1p(q) / Math.log1p(-q),
    repeatBuyerFrequency: -(q ** 2) / ((1 - q) * Math.log1p(-(q ** 2))),
    newBuyerFrequency: q / Math.log1p(q),
  };
}

test('wherever there is no warning, the approximations are within 7% of the LSD', () => {
  let checked = 0;
  for (let a = 1; a < 200; a *= 1.1) {
    const frequency = a / Math.log1p(a);
    for (let multiple = 0.01; multiple < 100; multiple *= 1.1) {
      if (approximationWarnings(frequency, [multiple]).length > 0) continue;
      expectClose(approximateNorms(frequency, multiple), lsdNorms(a, multiple), 0.07);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(1000);
});

test.each([
  [2, [1, 4]],
  [20, [0.25, 1]],
])('a frequency of %d, at the edge of the range, has no warning', (frequency, multiples) => {
  expect(approximationWarnings(frequency, multiples)).toEqual([]);
});

test.each([
  ['too low in the fitted period', 1.6, [4], /one is 1\.6\./],
  ['too high in the fitted period', 25, [0.25], /one is 25\./],
  ['too low in a shorter period', 3, [1, 1 / 12], /one is 1\.26/],
  ['too high in a longer period', 10, [1, 4], /one is 29/],
])('a frequency %s is warned of', (_, frequency, multiples, message) => {
  expect(approximationWarnings(frequency, multiples)).toEqual([
    warning('approximation-out-of-range', message),
  ]);
});
