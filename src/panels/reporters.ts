// Continuous reporters (Ehrenberg A.14): a shopper who left the panel looks like one who stopped buying.
import { InputError, listed, type Warning } from '../models/problems.ts';
import type { PanelUsed } from '../schemas/fit-parts.ts';
import { shopperKeys } from './duck.ts';
import { firstFrom, forEachShopper, type Shopper } from './purchase-file.ts';
import type { Panel } from './panel.ts';
import type { Period } from './time-axis.ts';

export interface Reporters {
  includes(shopper: Shopper): boolean;
  summary: NonNullable<PanelUsed['reporters']>;
  warnings: Warning[];
}

function counted(panel: Panel, includes: Reporters['includes']): number {
  let count = 0;
  forEachShopper(panel.purchasePath, (shopper) => (count += Number(includes(shopper))));
  return count;
}

/** The listed shoppers. One without a row in the file reported, and bought nothing. */
export async function listedReporters(
  panel: Panel,
  ids: readonly string[],
  panelSize: number | undefined,
): Promise<Reporters> {
  const keys = new Set(await shopperKeys(ids.map((id) => id.trim())));
  const includes = (shopper: Shopper) => keys.has(shopper.key);
  const inFile = counted(panel, includes);
  if (inFile === 0) {
    throw new InputError(
      'unknown-reporters',
      `None of reporters (${listed(ids, 3)}) is in the column ${listed([panel.read.columns.shopper!])}. Ids are text, so 007 is not 7; list them as the file has them.`,
    );
  }
  const dropped = Math.max(panel.read.shoppers - inFile, (panelSize ?? 0) - keys.size);
  const message = `${keys.size - inFile} of the ${keys.size} reporters have no row in the file, and count as non-buyers. Check that their ids are written as the file has them.`;
  return {
    includes,
    summary: { by: 'list', kept: keys.size, dropped },
    warnings: inFile < keys.size / 2 ? [{ code: 'reporters-not-in-file', message }] : [],
  };
}

/** The shoppers with a purchase of any brand in every one of the periods. */
export function activeReporters(
  panel: Panel,
  periods: readonly Period[],
  panelSize: number | undefined,
): Reporters {
  const includes = (shopper: Shopper) =>
    periods.every(({ start, end }) => {
      const first = firstFrom(shopper, start);
      return first < shopper.length && shopper.time[first]! < end;
    });
  const kept = counted(panel, includes);
  if (kept === 0)
    throw new InputError(
      'no-reporters',
      `No shopper bought in all ${periods.length} periods. Use a longer reportingInterval, or list the reporters.`,
    );
  const dropped = (panelSize ?? panel.read.shoppers) - kept;
  const message = `${dropped} shoppers were dropped for not buying in all ${periods.length} periods. Activity cannot tell a light buyer from one who left the panel, so the rest buy more than the population does. If the file holds one category only, prefer a list of reporters.`;
  return {
    includes,
    summary: { by: 'activity', kept, dropped },
    warnings: [{ code: 'reporters-by-activity', message }],
  };
}
