import { countsOfSummary } from '../../../src/models/nbd/counts.ts';
import { expectClose } from '../../support/close.ts';
import { histogramOf, refusal } from '../fixtures.ts';

const histogram = histogramOf({ 1: 20, 2: 10, 4: 10 });
const withZeros = histogramOf({ 0: 60, 1: 20, 2: 10, 4: 10 });
const open = histogramOf({ 0: 60, 1: 20, 2: 10, '4+': 10 });

describe('countsOfSummary', () => {
  test.each([
    ['a class of 0', { histogram: withZeros }, undefined],
    ['the number of shoppers', { histogram }, 100],
    ['the penetration', { histogram, penetration: 0.4 }, undefined],
    [
      'a class of 0, in preference to rounded figures',
      { histogram: withZeros, purchaseFrequency: 2.05 },
      100,
    ],
  ])('takes the non-buyers from %s', (_, summary, shoppers) => {
    const expected = {
      penetration: 0.4,
      nonBuyersKnown: true,
      purchaseFrequency: 2,
      variance: 1.56,
      onceOnly: 0.5,
    };
    expectClose(countsOfSummary(summary, shoppers, 'category'), { ...expected, histogram: withZeros }, 1e-12);
  });

  test('describes buyers only where nothing gives the non-buyers', () => {
    expect(countsOfSummary({ histogram }, undefined, 'category')).toMatchObject({
      penetration: 1,
      nonBuyersKnown: false,
      variance: 1.5,
    });
  });

  test('knows the mean of an open histogram only where it is given', () => {
    expect(countsOfSummary({ histogram: open }, 100, 'category')).toMatchObject({
      purchaseFrequency: null,
      variance: null,
    });
    expect(
      countsOfSummary({ histogram: open, purchaseFrequency: 3 }, 100, 'category').purchaseFrequency,
    ).toBe(3);
  });

  test.each([
    ['no frequency', { penetration: 0.4 }, 100, 'missing-figure', /category has no purchaseFrequency/],
    [
      'another number of shoppers',
      { histogram: withZeros },
      120,
      'histogram-mismatch',
      /120.*adds up to 100/,
    ],
    [
      'another penetration',
      { histogram: withZeros, penetration: 0.45 },
      100,
      'histogram-mismatch',
      /0\.45.*gives 0\.4/,
    ],
    [
      'a frequency below the least possible',
      { histogram: open, purchaseFrequency: 1.5 },
      100,
      'histogram-mismatch',
      /at least 2/,
    ],
    ['fewer shoppers than buyers', { histogram }, 30, 'too-few-shoppers', /40 buyers/],
  ])('refuses %s', (_, summary, shoppers, code, message) => {
    expect(() => countsOfSummary(summary, shoppers, 'category')).toThrow(refusal(code, message));
  });
});
