import type { Random } from '../../numerics/random.ts';
import { unitOfRounding } from '../dirichlet/brand-list.ts';
import type { MarketSummary, SummaryBrand } from '../dirichlet/evidence.ts';
import { BRAND_MEASURES, measuresOf } from '../dirichlet/measures.ts';
import { ObservedMarket } from '../dirichlet/observed-market.ts';
import type { PanelTallies } from '../dirichlet/tallies.ts';
import { varianceOf, withZeroClass } from '../histogram.ts';

const leastDecimals = (measure: string) => (/Frequency|variance/.test(measure) ? 1 : 2);

/**
 * The summary that a supplier would publish of a simulated panel: the same figures as in `given`, each blurred by
 * its rounding. For small brands that error far exceeds the sampling error, and would otherwise pass for a finding.
 *
 * @param magnify the factor by which the simulated panel's errors exceed the real one's
 */
export function resampledSummary(
  given: MarketSummary,
  tallies: PanelTallies,
  magnify: number,
  random: Random,
): MarketSummary {
  const { category, brands } = measuresOf(new ObservedMarket(tallies), given.brands.length);
  const blurred = (value: number | null, unit: number) =>
    value === null ? undefined : Math.max(value / 10, value + magnify * unit * (random.uniform() - 0.5));
  const histogram = withZeroClass(tallies.category, tallies.shoppers, 'shoppers');
  const figures = { ...category, variance: varianceOf(histogram) };
  const named = (['penetration', 'purchaseFrequency', 'variance', 'onceOnly'] as const).filter(
    (name) => given.category[name] !== undefined,
  );
  const units = BRAND_MEASURES.map((measure) =>
    unitOfRounding(
      given.brands.map((brand) => brand[measure]),
      leastDecimals(measure),
    ),
  );
  const published = given.brands.map((brand, j): SummaryBrand => ({
    name: brand.name,
    ...Object.fromEntries(
      BRAND_MEASURES.flatMap((measure, m) =>
        brand[measure] == null ? [] : [[measure, blurred(brands[j]![measure], units[m]!)]],
      ),
    ),
  }));
  const total = Math.max(
    1,
    published.reduce((all, { marketShare }) => all + (marketShare ?? 0), 0),
  );
  return {
    category: given.category.histogram
      ? { histogram }
      : Object.fromEntries(
          named.map((name) => [
            name,
            figures[name] === 1
              ? 1
              : blurred(figures[name], unitOfRounding([given.category[name]], leastDecimals(name))),
          ]),
        ),
    brands: published.map((brand) =>
      brand.marketShare ? { ...brand, marketShare: brand.marketShare / total } : brand,
    ),
  };
}
