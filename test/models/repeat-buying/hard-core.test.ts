// The two worked tables of Akomolafe and Akinyele, where r′ = K = 1.5 and t′ = 1 / A = 0.5.
import { countsOfSummary } from '../../../src/models/nbd/counts.ts';
import { classTotals } from '../../../src/models/repeat-buying/conditional.ts';
import { fitRepeatBuying } from '../../../src/models/repeat-buying/fit.ts';
import { purchasesPer, shareWith, varianceIn } from '../../../src/models/repeat-buying/model.ts';
import { modelOfKnown, parametersOf } from '../../../src/models/repeat-buying/parameters.ts';
import { expectClose } from '../../support/close.ts';
import { nbdOf } from './printed.ts';

const [r, t] = [1.5, 0.5];
const TABLES = [
  {
    z: 0.5,
    zeros: 0.596,
    mean: 1.5,
    expected: [0.16, 1.67, 2.33, 3, 3.67, 4.33, 5, 5.67, 6.33, 7],
    // 7 purchases is misprinted as 6.13: SciPy gives 6.1368, and the paper's own (.279 + 7) / 1.186 is 6.137.
    mistaken: [0.24, 1.08, 1.92, 2.76, 3.61, 4.45, 5.29, 6.1368, 6.98, 7.82],
    mistakenParameters: [0.279, 0.186],
  },
  {
    z: 0.1,
    zeros: 0.273,
    mean: 2.7,
    expected: [0.63, 1.67, 2.33, 3, 3.67, 4.33, 5, 5.67, 6.33, 7],
    mistaken: [0.72, 1.45, 2.19, 2.92, 3.65, 4.39, 5.12, 5.85, 6.59, 7.32],
    mistakenParameters: [0.982, 0.364],
  },
];

const columnOf = (model) =>
  Array.from({ length: 10 }, (_, count) => {
    const { secondPurchases, shoppers } = classTotals(model, { from: count, to: count }, 1);
    return secondPurchases / shoppers;
  });

describe.each(TABLES)('a hard core of $z', ({ z, zeros, mean, expected, mistaken, mistakenParameters }) => {
  const { model } = modelOfKnown('hard-core-nbd', { K: r, A: 1 / t, hardCoreShare: z });
  // The paper's equations 4 and 6.
  const penetration = 1 - z - (1 - z) * (t / (1 + t)) ** r;
  const variance = (1 - z) * (r / t ** 2) * (z * r + 1 + t);

  test('has the printed zeros and mean, and the variance of equation 6', () => {
    expectClose(shareWith(model, 0), zeros, 0, 0.0005);
    expectClose([purchasesPer(model), varianceIn(model)], [mean, variance], 1e-12);
  });

  test('gives the expected purchases', () => expectClose(columnOf(model), expected, 0, 0.005));

  test('gives the mistaken column and parameters when a plain NBD is fitted', () => {
    const plain = nbdOf(penetration, mean / penetration);
    expectClose(columnOf(plain), mistaken, 0, 0.005);
    // Rounded twice: r′ = .98149 becomes .9815 and then .982.
    expectClose([plain.K, 1 / plain.A], mistakenParameters, 0, 0.00055);
  });

  test('comes back from its zeros, mean and variance', () => {
    const fit = fitRepeatBuying(
      'hard-core-nbd',
      countsOfSummary({ penetration, purchaseFrequency: mean / penetration, variance }),
    );
    expect(fit).toMatchObject({ method: 'moments', warnings: [] });
    expectClose(
      parametersOf('hard-core-nbd', fit.model),
      { hardCoreShare: z, K: r, A: 1 / t, M: mean },
      1e-8,
    );
  });
});
