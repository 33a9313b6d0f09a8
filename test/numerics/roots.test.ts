import { findPositiveRoot, findRoot } from '../../src/numerics/roots.ts';
import { expectClose } from '../support/close.ts';

describe('findRoot', () => {
  test.each([
    ['a rising function', (x) => x * x - 2, 0, 2, Math.SQRT2],
    ['a falling function', Math.cos, 0, 3, Math.PI / 2],
    ['a reversed bracket', (x) => x * x - 2, 2, 0, Math.SQRT2],
    ['a steep function', (x) => Math.exp(x) - 10, -600, 600, Math.LN10],
    ['a function that is flat at the root', (x) => (x - 0.3) ** 9, -1, 4, 0.3],
    ['a jump', (x) => (x < 0.7 ? -1 : 1), 0, 1, 0.7],
    ['a function that is infinite at an end', Math.log, 0, 5, 1],
    ['a root on the lower end', (x) => x - 1, 1, 2, 1],
    ['a root on the upper end', (x) => x - 2, 1, 2, 2],
  ])('solves %s', (_, f, low, high, root) => {
    expectClose(findRoot(f, low, high), root, 0, 3e-14);
  });

  test('needs far fewer steps than the 48 of bisection on a smooth function', () => {
    const f = jest.fn((x) => x ** 3 - 2 * x - 5);
    expectClose(findRoot(f, 0, 3), 2.0945514815423265, 1e-14);
    expect(f.mock.calls.length).toBeLessThan(16);
  });

  test.each([
    ['the ends have one sign', (x) => x * x + 1],
    ['an end is NaN', Math.sqrt],
    ['it meets NaN on the way', (x) => (Math.abs(x) < 0.5 ? NaN : x)],
  ])('is null where %s', (_, f) => {
    expect(findRoot(f, -1, 1)).toBeNull();
  });
});

describe('findPositiveRoot', () => {
  test.each([3e-15, 0.7, 4e16])('finds %p to relative precision', (root) => {
    expectClose(
      findPositiveRoot((x) => x / root - 1, 1e-18, 1e18),
      root,
      1e-12,
    );
  });

  test('is null where the root is outside the bracket', () => {
    expect(findPositiveRoot((x) => x - 100, 1, 10)).toBeNull();
  });
});
