import { histogramFit } from '../../src/models/goodness-of-fit.ts';
import { expectClose } from '../support/close.ts';
import { histogramOf } from './fixtures.ts';

const halving = (largest) => Array.from({ length: largest + 1 }, (_, n) => 0.5 ** (n + 1));

test('classes are pooled until five shoppers are expected', () => {
  const fit = histogramFit(histogramOf({ 0: 30, 1: 20, 2: 6, 3: 5, 7: 3 }), halving, 1);
  const chiSquare = 4 / 32 + 16 / 16 + 4 / 8;
  expectClose(fit.classes.at(-1), { fromPurchases: 3, toPurchases: null, observed: 8, expected: 8 }, 1e-12);
  // With two degrees of freedom the chi-square is an exponential.
  expectClose(
    fit,
    { chiSquare, degreesOfFreedom: 2, pValue: Math.exp(-chiSquare / 2), misplaced: 4 / 64 },
    1e-12,
  );
});

test('there is no test where the parameters use up the classes', () => {
  expect(histogramFit(histogramOf({ 0: 30, 1: 20, '2+': 14 }), halving, 2).pValue).toBeNull();
});
