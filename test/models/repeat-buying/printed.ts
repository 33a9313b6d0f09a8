import { countsOfSummary } from '../../../src/models/nbd/counts.ts';
import { fitRepeatBuying } from '../../../src/models/repeat-buying/fit.ts';

export const nbdOf = (penetration, purchaseFrequency) =>
  fitRepeatBuying('nbd', countsOfSummary({ penetration, purchaseFrequency })).model;

/** Without a penetration, the base is the buyers. */
export const lsdOf = (purchaseFrequency, penetration) =>
  fitRepeatBuying('lsd', countsOfSummary({ penetration, purchaseFrequency })).model;

/** One unit of a printed figure's last digit. */
export const unitOf = (printed) => 10 ** -(printed.split('.')[1]?.length ?? 0);
