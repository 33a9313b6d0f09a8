import { covarianceAt, deltaMethod } from '../../src/numerics/covariance.ts';
import { maximise } from '../../src/numerics/maximise.ts';
import { expectClose } from '../support/close.ts';

const BOX = { lower: [-10, -10], upper: [10, 10] };
/** Its top is 7 at (1, −2), and its information matrix is [[2, 1], [1, 3]]. */
const bowl = ([x, y]) => 7 - ((x - 1) ** 2 + (x - 1) * (y + 2) + 1.5 * (y + 2) ** 2);

describe('maximise', () => {
  test('finds the top of a quadratic', () => {
    const expected = { point: [1, -2], value: 7, converged: true, atBound: [null, null] };
    expectClose(maximise(bowl, [9, 9], BOX), expected, 1e-8);
  });

  test("follows Rosenbrock's curved ridge", () => {
    const ridge = ([x, y]) => -(100 * (y - x * x) ** 2 + (1 - x) ** 2);
    expectClose(maximise(ridge, [-1.2, 1], BOX), { point: [1, 1], converged: true }, 1e-4);
  });

  test('climbs away from a saddle', () => {
    const twoHills = ([x, y]) => -((x * x - 1) ** 2) - y * y;
    expectClose(maximise(twoHills, [0.01, 0.5], BOX).point, [1, 0], 0, 1e-6);
  });

  test('rests on a bound, and maximises the other coordinate there', () => {
    const upper = maximise(bowl, [-50, 0], { ...BOX, upper: [-2, 10] });
    expectClose(upper, { point: [-2, -1], converged: true, atBound: ['upper', null] }, 1e-8);
    const lower = maximise(bowl, [5, 5], { ...BOX, lower: [-10, 0] });
    expectClose(lower, { point: [0, 0], converged: true, atBound: [null, 'lower'] }, 0, 1e-8);
  });

  test('holds a coordinate with equal bounds', () => {
    expectClose(maximise(bowl, [0, 0], { lower: [4, -10], upper: [4, 10] }).point, [4, -3], 1e-8);
  });

  test('goes to the bound where the function levels off towards it', () => {
    const plateau = ([x, y]) => -Math.exp(-x) - (y - 1) ** 2;
    const found = maximise(plateau, [0, 0], { lower: [-40, -10], upper: [40, 10] });
    expectClose(found, { point: [40, 1], atBound: ['upper', null] }, 1e-8);
  });

  test('steps back from points that are not allowed', () => {
    const f = ([x]) => (x > 0 ? Math.log(x) - 5 * x : -Infinity);
    expectClose(maximise(f, [1.5], { lower: [-10], upper: [10] }), { point: [0.2], converged: true }, 1e-5);
  });

  test('does not claim convergence where no point is allowed', () => {
    expect(maximise(() => -Infinity, [0, 0], BOX).converged).toBe(false);
  });
});

describe('covarianceAt', () => {
  const at = (f, point, atBound = [null, null]) => covarianceAt(f, { point, value: f(point), atBound });

  test('inverts the information matrix', () => {
    expectClose(
      at(bowl, [1, -2]),
      [
        [0.6, -0.2],
        [-0.2, 0.4],
      ],
      1e-7,
    );
  });

  test('counts a coordinate on a bound as known', () => {
    expectClose(
      at(bowl, [-2, -1], ['upper', null]),
      [
        [0, 0],
        [0, 1 / 3],
      ],
      1e-7,
    );
    expect(at(bowl, [-2, 0], ['upper', 'lower'])).toEqual([
      [0, 0],
      [0, 0],
    ]);
  });

  test.each([
    ['along a flat ridge', ([x, y]) => -((x - y) ** 2)],
    ['at a saddle', ([x, y]) => x * x - y * y],
    ['beside points that are not allowed', ([x, y]) => (x < 0 ? -Infinity : -x * x - y * y)],
  ])('is null %s', (_, f) => {
    expect(at(f, [0, 0])).toBeNull();
  });
});

describe('deltaMethod', () => {
  test('carries variances and covariances through to sums, products and constants', () => {
    const errors = deltaMethod(
      ([x, y]) => [x, x + y, x * y, 5],
      [2, 3],
      [
        [4, -1],
        [-1, 9],
      ],
    );
    expectClose(errors, [2, Math.sqrt(4 + 9 - 2), Math.sqrt(9 * 4 + 4 * 9 - 12), 0], 1e-8);
  });

  test("gives the textbook errors of a normal sample's mean and standard deviation", () => {
    const sample = [2, 4, 4, 4, 5, 5, 7, 9]; // mean 5, standard deviation 2
    const f = ([mean, lnSd]) =>
      sample.reduce((total, x) => total - lnSd - ((x - mean) / Math.exp(lnSd)) ** 2 / 2, 0);
    const maximum = maximise(f, [0, 0], BOX);
    const errors = deltaMethod(
      ([mean, lnSd]) => [mean, Math.exp(lnSd)],
      maximum.point,
      covarianceAt(f, maximum),
    );
    expectClose(maximum.point, [5, Math.LN2], 1e-6);
    expectClose(errors, [2 / Math.sqrt(8), 2 / Math.sqrt(16)], 1e-5);
  });
});
