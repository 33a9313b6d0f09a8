import { checkedHistogram, varianceOf, withZeroClass } from '../../src/models/histogram.ts';
import { histogramOf, refusal } from './fixtures.ts';

describe('checkedHistogram', () => {
  test('sorts the classes and drops empty ones', () => {
    const given = histogramOf({ 0: 5, 1: 3, 2: 0, 7: 1 }).toReversed();
    expect(checkedHistogram(given, 'histogram')).toEqual(histogramOf({ 0: 5, 1: 3, 7: 1 }));
  });

  test.each([
    ['a class given twice', 'duplicate-class', [...histogramOf({ 1: 3, 2: 1 }), ...histogramOf({ 1: 2 })]],
    ['an open class below the highest', 'misplaced-open-class', histogramOf({ '1+': 3, 2: 1 })],
    ['an open class of 0', 'misplaced-open-class', histogramOf({ '0+': 3 })],
    ['non-buyers only', 'no-buyers', histogramOf({ 0: 9, 1: 0 })],
  ])('refuses %s', (_, code, classes) => {
    expect(() => checkedHistogram(classes, 'some.field')).toThrow(refusal(code, /^some\.field/));
  });
});

describe('withZeroClass', () => {
  const buyers = histogramOf({ 1: 3, 4: 2 });

  test('fills the base up with non-buyers, if there are any', () => {
    expect(withZeroClass(buyers, 12, 'shoppers')).toEqual(histogramOf({ 0: 7, 1: 3, 4: 2 }));
    expect(withZeroClass(buyers, 5, 'shoppers')).toEqual(buyers);
  });

  test('refuses a base smaller than the buyers', () => {
    expect(() => withZeroClass(buyers, 4, 'shoppers')).toThrow(
      refusal('too-few-shoppers', /is 4.* 5 buyers/),
    );
  });
});

test('varianceOf divides by n', () => {
  expect(varianceOf(histogramOf({ 2: 1, 4: 3, 5: 2, 7: 1, 9: 1 }))).toBe(4);
});
