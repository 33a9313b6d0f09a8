import { evidenceOfPanel, evidenceOfSummary } from '../../../src/models/dirichlet/evidence.ts';
import { expectClose } from '../../support/close.ts';
import { EHRENBERG_BUYERS, refusal, warning } from '../fixtures.ts';
import { talliesOfCounts } from './tally.ts';

/** The category sells 2 per shopper. */
const evidenceOf = (...brands) =>
  evidenceOfSummary({
    category: { penetration: 0.5, purchaseFrequency: 4 },
    brands: brands.map((brand, j) => ({ name: 'ABC'[j], ...brand })),
  });

describe('evidenceOfSummary', () => {
  test('derives what the figures imply, keeps those given, and leaves the rest null', () => {
    const { observed, warnings } = evidenceOf(
      { marketShare: 0.3, penetration: 0.2, soleBuyers: 0.4 },
      { penetration: 0.1, purchaseFrequency: 2 },
      { purchaseRate: 0.5 },
    );
    expectClose(
      observed.brands,
      [
        { marketShare: 0.3, purchaseRate: 0.6, purchaseFrequency: 3, soleBuyers: 0.4, repeatRate: null },
        { marketShare: 0.1, purchaseRate: 0.2, soleBuyers: null },
        { marketShare: 0.25, penetration: null, purchaseFrequency: null },
      ],
      1e-12,
    );
    expectClose(observed.category, { purchaseRate: 2, portfolioSize: null }, 1e-12);
    expect(warnings).toEqual([]);
  });

  test('gives the portfolio size where every brand has a penetration', () => {
    const { observed } = evidenceOf(
      { marketShare: 0.6, penetration: 0.4 },
      { marketShare: 0.4, penetration: 0.3 },
    );
    expectClose(observed.category.portfolioSize, 1.4, 1e-12);
  });

  test('rescales shares that add up to 101%, and says so', () => {
    const { observed, warnings } = evidenceOf({ marketShare: 0.6 }, { marketShare: 0.41 });
    expectClose(observed.brands, [{ marketShare: 60 / 101 }, { marketShare: 41 / 101 }], 1e-12);
    expect(warnings).toEqual([warning('shares-rescaled', /1\.01/)]);
  });

  test('says nothing of shares that pass 1 by floating-point error alone', () => {
    expect(evidenceOf({ marketShare: 0.33 }, { marketShare: 0.56 }, { marketShare: 0.11 }).warnings).toEqual(
      [],
    );
  });

  test.each([
    [{ marketShare: 0.05, penetration: 0.2 }, /"A" imply less than one purchase per buyer/],
    [{ marketShare: 0.3, penetration: 0.2, purchaseFrequency: 4 }, /"A" imply a purchase frequency over 25%/],
  ])('warns that %j cannot all be true', (brand, message) => {
    expect(evidenceOf(brand).warnings).toEqual([warning('inconsistent-figures', message)]);
  });

  test.each([
    ['shares-exceed-one', [{ marketShare: 0.6 }, { marketShare: 0.43 }], /add up to 1\.03/],
    [
      'penetration-exceeds-category',
      [{ marketShare: 0.6, penetration: 0.51 }],
      /brands\[0\]\.penetration.*0\.51/,
    ],
    [
      'missing-figure',
      [{ marketShare: 0.6 }, { penetration: 0.2 }],
      /brands\[1\] \("B"\) has no marketShare/,
    ],
    [
      'duplicate-brand',
      [
        { name: 'Close Up', marketShare: 0.2 },
        { name: 'closeup', marketShare: 0.1 },
      ],
      /brands\[1\].*brands\[0\]/,
    ],
  ])('refuses with %s', (code, brands, message) => {
    expect(() => evidenceOf(...brands)).toThrow(refusal(code, message));
  });
});

test('evidenceOfPanel refuses a base smaller than the buyers', () => {
  expect(() => evidenceOfPanel(talliesOfCounts(EHRENBERG_BUYERS, 19), true)).toThrow(
    refusal('too-few-shoppers', /19.*20 buyers/),
  );
});
