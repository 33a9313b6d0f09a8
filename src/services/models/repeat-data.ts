// The data of a single-brand fit: its first period from a summary or a panel, and a second period if there is one.
import { shoppersIn, withZeroClass } from '../../models/histogram.ts';
import { countsOfHistogram, countsOfSummary, type Counts } from '../../models/nbd/counts.ts';
import { InputError, shown, type Warning } from '../../models/problems.ts';
import {
  firstHistogram,
  groupsOfCells,
  groupsOfClasses,
  totalOf,
  withNonBuyers,
  type TwoPeriods,
} from '../../models/repeat-buying/two-periods.ts';
import { brandIndex, tallyBuyers, tallyTwoPeriods } from '../../panels/tally/counts.ts';
import type { TimeLabel } from '../../panels/time-axis.ts';
import type { PanelUsed } from '../../schemas/fit-parts.ts';
import type { RepeatRequest } from '../../schemas/repeat-buying.ts';
import type { DatasetInput } from './model-service.ts';
import { panelUsed, select } from './panel-source.ts';

export interface RepeatData {
  name: string | null;
  /** Null for known parameters. */
  counts: Counts | null;
  second: TwoPeriods | null;
  secondWindow: { from: TimeLabel; to: TimeLabel } | null;
  panel: PanelUsed | null;
  warnings: Warning[];
}

function submitted({
  periodMultiple = 1,
  crossTable,
  classes,
}: NonNullable<RepeatRequest['secondPeriod']>): TwoPeriods {
  if (!crossTable === !classes)
    throw new InputError(
      'missing-figure',
      'secondPeriod takes exactly one of crossTable and classes. Give one.',
    );
  const groups = crossTable ? groupsOfCells(crossTable) : groupsOfClasses(classes!, 'secondPeriod.classes');
  if (classes && groups[0]!.from > 0) {
    throw new InputError(
      'missing-figure',
      "secondPeriod.classes has no class of 0 purchases, so the new buyers' purchases would count as none. Add it; if non-buyers are not known, set options.zeroTruncated and give the new buyers as its shoppers.",
    );
  }
  if (!groups.some(({ from, shoppers }) => from > 0 && shoppers > 0)) {
    throw new InputError(
      'no-buyers',
      'secondPeriod has nobody with a purchase in the first period. Add the classes of 1 purchase and more.',
    );
  }
  return { multiple: periodMultiple, isCrossTable: crossTable !== undefined, groups };
}

/** In a cross-table, the new buyers are not all of the non-buyers: those who never bought must be listed too. */
const showsNonBuyers = ({ groups, isCrossTable }: TwoPeriods) =>
  groups.some(({ from, secondPurchases }) => from === 0 && (!isCrossTable || secondPurchases === 0));

/** The first period as a submitted table shows it. */
function countsOfTable(table: TwoPeriods, shoppers: number | undefined): Counts {
  const { groups } = table;
  const population = shoppers ?? (showsNonBuyers(table) ? totalOf(groups, 'shoppers')! : undefined);
  const buyers = groups.filter(({ from }) => from > 0);
  const [count, purchases] = [totalOf(buyers, 'shoppers')!, totalOf(buyers, 'firstPurchases')];
  const figures = {
    penetration: population && Math.min(1, count / population),
    purchaseFrequency: purchases === null ? undefined : purchases / count,
  };
  return countsOfSummary(
    { ...figures, histogram: firstHistogram(buyers) ?? undefined },
    population,
    'secondPeriod',
  );
}

function fromTables({ summary, parameters, secondPeriod }: RepeatRequest): RepeatData {
  const { name = null, shoppers, ...figures } = summary ?? {};
  const second = secondPeriod ? submitted(secondPeriod) : null;
  const isImplied = second && Object.keys(figures).length === 0;
  const counts = parameters
    ? null
    : isImplied
      ? countsOfTable(second, shoppers)
      : countsOfSummary(figures, shoppers, 'summary');
  const data = { name, counts, second, secondWindow: null, panel: null, warnings: [] };
  if (!second || !counts?.nonBuyersKnown) return data;

  const buyers = totalOf(
    second.groups.filter(({ from }) => from > 0),
    'shoppers',
  )!;
  const listed = totalOf(second.groups, 'shoppers')!;
  const population =
    shoppers ??
    (counts.histogram
      ? shoppersIn(counts.histogram)
      : showsNonBuyers(second)
        ? listed
        : buyers / counts.penetration);
  if (Math.abs(buyers / population - counts.penetration) > 0.0051) {
    throw new InputError(
      'histogram-mismatch',
      `secondPeriod has ${shown(buyers)} first-period buyers among ${shown(population)} shoppers, but the summary's penetration is ${shown(counts.penetration)}. Both must describe the same shoppers; leave the summary out to fit from secondPeriod alone.`,
    );
  }
  return { ...data, second: { ...second, groups: withNonBuyers(second.groups, population) } };
}

async function fromPanel(
  source: NonNullable<RepeatRequest['panel']>,
  dataset: DatasetInput | null,
): Promise<RepeatData> {
  const selection = await select(dataset, source);
  const { population, second, warnings } = selection;
  const brand = brandIndex(selection, source.brand, 'panel.brand');
  const buyers = tallyBuyers(selection, brand, selection.period()!);
  if (buyers.length === 0) throw selection.emptyWindow();
  const cells =
    second && groupsOfCells(tallyTwoPeriods(selection, brand, selection.period()!, second.period));
  return {
    name: brand === null ? (source.brand ?? null) : selection.brands[brand]!,
    counts: countsOfHistogram(
      population === null ? buyers : withZeroClass(buyers, population, 'shoppers'),
      population !== null,
    ),
    second: cells && {
      multiple: second.length / selection.window!.length,
      isCrossTable: true,
      groups: population === null ? cells : withNonBuyers(cells, population),
    },
    secondWindow: second,
    panel: panelUsed(dataset!, selection, population ?? shoppersIn(buyers), buyers),
    warnings,
  };
}

export async function repeatData(request: RepeatRequest, dataset: DatasetInput | null): Promise<RepeatData> {
  if (!request.panel) return fromTables(request);
  if (request.secondPeriod) {
    throw new InputError(
      'conflicting-options',
      "secondPeriod is for a submitted table. Pick a panel's second period with panel.secondFrom and panel.secondTo.",
    );
  }
  return fromPanel(request.panel, dataset);
}
