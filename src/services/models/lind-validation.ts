import { indexOfBrand } from '../../models/dirichlet/brand-list.ts';
import { shoppersIn } from '../../models/histogram.ts';
import type { NbdMarket } from '../../models/lind/search.ts';
import { lindParameters, validateLind } from '../../models/lind/validation.ts';
import { InputError, listed } from '../../models/problems.ts';
import { accuracyTable, viewsTable, type Validation } from '../../reports/tables/inference.ts';
import {
  MOST_LIND_BRANDS,
  type LindValidationRequest,
  type LindValidationResult,
} from '../../schemas/lind.ts';
import type { ModelService } from './model-service.ts';
import { marketOfPanel, panelUsed } from './panel-source.ts';

export const lindValidation: ModelService<LindValidationRequest, Validation> = {
  isSlow: true,
  sources: ['panel'],
  async fit({ panel, options = {} }, { dataset }) {
    const { selection, tallies } = await marketOfPanel(dataset, panel);
    const names = tallies.brands.map(({ name }) => name);
    if (names.length > MOST_LIND_BRANDS) {
      throw new InputError(
        'too-many-brands',
        `The panel has ${names.length} brands, and LIND takes up to ${MOST_LIND_BRANDS}. Fold the small ones into one.`,
      );
    }
    const focalBrands = (options.focalBrands ?? names).map((name) =>
      indexOfBrand(names, name, 'focalBrands'),
    );
    const { full, brands, views, meanAbsoluteDeviations } = validateLind(
      tallies,
      options.categoryDistribution ?? 'shifted-nbd',
      focalBrands,
    );

    const failed = [...new Set(views.filter(({ error }) => error).map(({ focalBrand }) => focalBrand))];
    const message = `No inference was possible from some view of ${listed(failed)}. Those views hold the reason, and are left out of the averages.`;
    const result: LindValidationResult = {
      model: 'lind-validation',
      method: 'constrained-maximum-likelihood',
      base: 'category-buyers',
      panel: panelUsed(dataset!, selection, shoppersIn(tallies.category), tallies.category),
      parameters: lindParameters(full.model as NbdMarket),
      meanAbsoluteDeviations,
      brands,
      views,
      diagnostics: { converged: full.converged, logLikelihood: full.logLikelihood },
      notes: [
        'Penetrations are among category buyers. The Dirichlet is fitted to the full panel by maximum likelihood, and shows the best that LIND can hope for.',
      ],
      warnings: [
        ...selection.warnings,
        ...full.warnings,
        ...(failed.length > 0 ? [{ code: 'views-failed', message }] : []),
      ],
    };
    return { result, state: { brands, views } };
  },
  predictionFields: ['periodMultiple'],
  predict() {
    throw new InputError(
      'no-predictions',
      'A validation compares fits and predicts nothing. Predict from a dirichlet fit of the same panel.',
    );
  },
  tables: { accuracy: { options: [], build: accuracyTable }, views: { options: [], build: viewsTable } },
};
