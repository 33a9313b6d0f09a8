import { InputError, shown } from '../problems.ts';
import { hardCoreParameters } from './fit-hard-core.ts';
import { lsdParameters } from './fit-lsd.ts';
import type { RepeatKind } from './fit.ts';
import { LSD_K, withPenetration, type RepeatModel } from './model.ts';

/** A model's parameters under the names that users know. */
export function parametersOf(kind: RepeatKind, model: RepeatModel): Record<string, number> {
  if (kind === 'lsd') return lsdParameters(model.A);
  return kind === 'hard-core-nbd'
    ? hardCoreParameters(model)
    : { K: model.K, A: model.A, M: model.K * model.A };
}

export type KnownParameters = Partial<
  Record<'K' | 'A' | 'M' | 'q' | 'hardCoreShare' | 'penetration', number>
>;

/** The model that known parameters define. Those that follow from the others are only checked. */
export function modelOfKnown(
  kind: RepeatKind,
  known: KnownParameters,
): { model: RepeatModel; nonBuyersKnown: boolean } {
  const { K = LSD_K, q, hardCoreShare = 0, penetration } = known;
  const A = known.A ?? (q === undefined ? undefined : q / (1 - q));
  if (A === undefined) throw new InputError('missing-figure', 'parameters has neither q nor A. Give one.');
  if (K * A > 1e9)
    throw new InputError(
      'out-of-range',
      `K and A give ${shown(K * A)} purchases per shopper, beyond the 1e9 that are computed exactly. Check them.`,
    );
  const describesBuyers = kind === 'lsd' || kind === 'truncated-nbd';
  const model = describesBuyers
    ? withPenetration({ K, A }, penetration ?? 1)
    : { K, A, scale: 1 - hardCoreShare };
  for (const [name, implied] of Object.entries(parametersOf(kind, model))) {
    const given = known[name as keyof KnownParameters];
    if (given !== undefined && Math.abs(given - implied) > 0.02 * implied + 1e-12) {
      throw new InputError(
        'conflicting-parameters',
        `parameters.${name} is ${shown(given)}, but the others give ${shown(implied)}. Correct them, or leave ${name} out.`,
      );
    }
  }
  return { model, nonBuyersKnown: !describesBuyers || penetration !== undefined };
}
