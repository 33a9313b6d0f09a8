import { shoppersIn } from '../histogram.ts';
import { bic } from '../likelihood.ts';
import type { CountMethod } from '../nbd/fit-counts.ts';
import { InputError, listed, type Warning } from '../problems.ts';
import { indexOfBrand } from './brand-list.ts';
import { categoryOf, type CategorySpec } from './category.ts';
import { choiceByLikelihood } from './choice-likelihood.ts';
import { boundWarning, estimateS, type Pooling, type SStatus } from './estimate-s.ts';
import type { Evidence } from './evidence.ts';
import { fitCategory } from './fit-category.ts';
import { brandHistogram, restHistogram, type PanelTallies } from './tallies.ts';
import type { DirichletModel } from './theoretical-market.ts';

export interface DirichletOptions {
  method?: CountMethod;
  categoryDistribution?: CategorySpec['kind'];
  /** For the category's distribution alone, where it should differ from `method`. */
  categoryMethod?: CountMethod;
  pooling?: Pooling;
  excludeBrands?: readonly string[];
  /** A fixed S. */
  S?: number;
}

export interface BrandEstimate {
  /** The S at which this brand's penetration is matched exactly. */
  S: number | null;
  sStatus: SStatus;
  /** The rest come from the likelihood only. */
  attractionError: number | null;
  polarization: number | null;
  polarizationError: number | null;
}

export interface DirichletFit {
  model: DirichletModel;
  method: CountMethod;
  categoryMethod: CountMethod | null;
  pooling: Pooling | 'fixed' | null;
  brands: BrandEstimate[];
  converged: boolean;
  logLikelihood: number | null;
  categoryLogLikelihood: number | null;
  choiceLogLikelihood: number | null;
  bic: number | null;
  standardErrors: Record<'K' | 'A' | 'M' | 'S', number | null> | null;
  warnings: Warning[];
}

function checkOptions({ tallies, observed, names }: Evidence, options: DirichletOptions): void {
  const byLikelihood = options.method === 'maximum-likelihood';
  if (byLikelihood && !tallies) {
    throw new InputError(
      'method-needs-panel',
      'The method maximum-likelihood needs each shopper\'s purchases, which a summary does not have. Upload a panel, or set only categoryMethod to "maximum-likelihood" and give summary.category.histogram.',
    );
  }
  if ((byLikelihood || options.S !== undefined) && (options.pooling || options.excludeBrands?.length)) {
    throw new InputError(
      'conflicting-options',
      `pooling and excludeBrands say how the brands' own S values are averaged, but here S is ${byLikelihood ? 'found by likelihood' : 'fixed'}. Leave them out.`,
    );
  }
  const sole = observed.brands.findIndex(({ marketShare }) => marketShare! > 1 - 1e-12);
  if (sole >= 0) {
    throw new InputError(
      'single-brand',
      `${listed([names[sole]!])} has all of the category's purchases, so there is no choice between brands to model. Add its rivals, or check the brand column and the shares.`,
    );
  }
  if (options.S === undefined && observed.category.purchaseFrequency === 1) {
    throw new InputError(
      'no-repeat-purchases',
      'Nobody buys the category more than once in this period, so the data say nothing of loyalty. Use a longer period, and check that the shopper column names shoppers, not transactions.',
    );
  }
}

/** A brand's loyalty against all others as one (Rungie and Goodhardt, "Polarization"). At a bound it is 0 or 1. */
function ownPolarization(tallies: PanelTallies, brand: number) {
  const tally = tallies.brands[brand]!;
  if (tally.joint.every(([categoryPurchases]) => categoryPurchases === 1))
    return { polarization: null, polarizationError: null };
  const sides = [brandHistogram(tally), restHistogram(tallies.category, tally)];
  const { S, standardErrorOfS, atBound } = choiceByLikelihood(sides, tallies.category);
  return {
    polarization: atBound === null ? 1 / (1 + S) : Number(atBound === 'lower'),
    polarizationError: standardErrorOfS === null ? null : standardErrorOfS / (1 + S) ** 2,
  };
}

/**
 * Fits the Dirichlet to a summary or a panel.
 *
 * `nearS` marks a quick refit, of which only the model is wanted: it is the S of the first fit.
 *
 * @example fitDirichlet(evidenceOfSummary(toothpaste)).model.S // 1.5499
 */
export function fitDirichlet(
  evidence: Evidence,
  options: DirichletOptions = {},
  { nearS }: { nearS?: number } = {},
): DirichletFit {
  checkOptions(evidence, options);
  const { counts, observed, names, tallies } = evidence;
  // A variance that a user took the trouble to give is there to be used; one that a histogram implies is not.
  const method =
    options.method ?? (counts.variance !== null && !counts.histogram ? 'moments' : 'mean-and-zeros');
  const hidesMean = counts.histogram !== null && counts.purchaseFrequency === null;
  const categoryMethod = options.categoryMethod ?? (hidesMean ? 'maximum-likelihood' : method);
  const describesBuyersOnly = !counts.nonBuyersKnown && counts.histogram !== null;
  const category = fitCategory(
    options.categoryDistribution ?? (describesBuyersOnly ? 'shifted-nbd' : 'nbd'),
    categoryMethod,
    counts,
  );

  const choice =
    tallies && method === 'maximum-likelihood'
      ? choiceByLikelihood(tallies.brands.map(brandHistogram), tallies.category, options.S)
      : null;
  const excluded = new Set(
    options.excludeBrands?.map((name) => names[indexOfBrand(names, name, 'excludeBrands')]!),
  );
  const figures = observed.brands.map(({ marketShare, penetration }, j) => ({
    name: names[j]!,
    marketShare: marketShare!,
    penetration,
  }));
  const givenS = choice?.S ?? options.S;
  if (
    givenS === undefined &&
    figures.every(({ name, penetration }) => penetration === null || excluded.has(name))
  ) {
    throw new InputError(
      'no-penetrations',
      'S is estimated from brand penetrations, and no brand that has one is left. Give the penetration of at least one brand that is not excluded, or fix S in options.',
    );
  }
  const pooling = options.pooling ?? 'share-weighted';
  const { S, brands, warnings } = estimateS(categoryOf(category.spec), figures, {
    pooling,
    excluded,
    S: givenS,
    nearS,
  });

  const logLikelihood =
    choice && category.likelihood && choice.logLikelihood + category.likelihood.logLikelihood;
  const choiceParameters = names.length - (options.S === undefined ? 0 : 1);
  return {
    model: {
      category: category.spec,
      S,
      attractions: choice?.attractions ?? figures.map(({ marketShare }) => marketShare * S),
    },
    method,
    categoryMethod: category.spec.kind === 'empirical' ? null : categoryMethod,
    pooling: options.S !== undefined ? 'fixed' : choice ? null : pooling,
    brands: brands.map((own, j) => ({
      S: own.S,
      sStatus: own.status,
      attractionError: choice?.attractionErrors[j] ?? null,
      ...(choice && nearS === undefined
        ? ownPolarization(tallies!, j)
        : { polarization: null, polarizationError: null }),
    })),
    converged: category.likelihood?.converged ?? true,
    logLikelihood,
    categoryLogLikelihood: category.likelihood?.logLikelihood ?? null,
    choiceLogLikelihood: choice?.logLikelihood ?? null,
    bic:
      logLikelihood === null
        ? null
        : bic(
            logLikelihood,
            category.likelihood!.parameterCount + choiceParameters,
            shoppersIn(counts.histogram!),
          ),
    standardErrors:
      category.likelihood || choice
        ? {
            K: null,
            A: null,
            M: null,
            ...category.likelihood?.standardErrors,
            S: choice?.standardErrorOfS ?? null,
          }
        : null,
    warnings: [
      ...evidence.warnings,
      ...category.warnings,
      ...(choice?.atBound ? [boundWarning(choice.atBound)] : []),
      ...warnings,
    ],
  };
}
