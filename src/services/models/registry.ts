import type { FitRequest } from '../../schemas/fits.ts';
import { RequestError } from '../errors.ts';
import { betaBinomial } from './beta-binomial.ts';
import { dirichlet } from './dirichlet.ts';
import { lindValidation } from './lind-validation.ts';
import { lind } from './lind.ts';
import type { ModelService } from './model-service.ts';
import { nseg } from './nseg.ts';
import { repeatBuying } from './repeat-buying.ts';

type AnyModel = ModelService<FitRequest, unknown>;

const MODELS: Record<FitRequest['model'], AnyModel> = {
  dirichlet,
  lind,
  'bb-nbd': betaBinomial,
  'bb-snbd': betaBinomial,
  'lind-validation': lindValidation,
  nbd: repeatBuying,
  lsd: repeatBuying,
  'hard-core-nbd': repeatBuying,
  nseg,
};

export function modelService(model: string): AnyModel {
  if (Object.hasOwn(MODELS, model)) return MODELS[model as FitRequest['model']];
  throw new RequestError(
    409,
    'unknown-model',
    `This release does not know the model "${model}", which a later one stored. Upgrade the service.`,
  );
}
