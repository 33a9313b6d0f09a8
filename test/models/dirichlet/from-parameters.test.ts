import { modelOfParameters } from '../../../src/models/dirichlet/from-parameters.ts';
import { expectClose } from '../../support/close.ts';
import { refusal, warning } from '../fixtures.ts';

const brands = [
  { name: 'A', attraction: 1.5 },
  { name: 'B', attraction: 0.5 },
];
const modelOf = (changes, kind) => modelOfParameters({ K: 2, A: 0.5, brands, ...changes }, kind);

describe('modelOfParameters', () => {
  test('takes S as the sum of the attractions', () => {
    const model = { category: { kind: 'nbd', K: 2, A: 0.5 }, S: 2, attractions: [1.5, 0.5] };
    expect(modelOf()).toEqual({ model, warnings: [] });
  });

  test('leaves room for unlisted brands under a larger S', () => {
    expect(modelOf({ S: 5 })).toMatchObject({ model: { S: 5, attractions: [1.5, 0.5] }, warnings: [] });
  });

  test('turns market shares into attractions', () => {
    expect(modelOf({ S: 4, brands: [{ name: 'A', marketShare: 0.25 }] }).model.attractions).toEqual([1]);
  });

  test('rescales attractions that pass S by rounding, and says so', () => {
    const { model, warnings } = modelOf({ S: 1.98 });
    expectClose(model.attractions, [1.485, 0.495], 1e-12);
    expect(warnings).toEqual([warning('shares-rescaled', /1\.01/)]);
  });

  test.each([
    ['nbd', 1],
    ['shifted-nbd', 2],
    ['truncated-nbd', 1.8],
  ])('checks M against the mean of the %s', (kind, M) => {
    expect(modelOf({ M: 1.01 * M }, kind).model.category.kind).toBe(kind);
    expect(() => modelOf({ M: 1.05 * M }, kind)).toThrow(
      refusal('conflicting-parameters', `a mean of ${M}\\.`),
    );
  });

  test.each([
    ['attractions well above S', { S: 1.5 }, 'shares-exceed-one', /add up to 2, more than S = 1\.5/],
    ['a share without S', { brands: [{ name: 'A', marketShare: 0.2 }] }, 'missing-figure', /parameters\.S/],
    ['a brand with no figure', { S: 2, brands: [{ name: 'A' }] }, 'missing-figure', /brands\[0\]/],
    [
      'a brand with both figures',
      { S: 2, brands: [{ ...brands[0], marketShare: 0.75 }] },
      'missing-figure',
      /one of the two/,
    ],
    ['a name given twice', { brands: [brands[0], brands[0]] }, 'duplicate-brand', /"A"/],
    ['a mean out of range', { A: 1e12 }, 'out-of-range', /purchases per shopper/],
  ])('refuses %s', (_, changes, code, message) => {
    expect(() => modelOf(changes)).toThrow(refusal(code, message));
  });

  test('refuses the empirical distribution', () => {
    expect(() => modelOf({}, 'empirical')).toThrow(refusal('conflicting-options', /histogram/));
  });
});
