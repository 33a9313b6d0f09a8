// Parts that several models' reports share.
import { barsAndDots } from '../charts/classes.ts';
import { classLabel, FORMATS } from '../format.ts';
import type { Row } from '../tables/table.ts';
import { column, type DisplayColumn, type FitRecord, type Section, type Subject } from './report.ts';

export const classColumn = (heading: string): DisplayColumn => ({
  heading,
  value: (row) => classLabel(row.fromPurchases, row.toPurchases),
});
export const countLabel = ({ purchases, orMore }: Row): string =>
  classLabel(purchases, orMore ? null : purchases);

export function parametersSection({ parameters, standardErrors }: FitRecord): Section {
  // An empty parameter does not apply, except NSEG's theta, which is infinite.
  const names = Object.keys(parameters).filter((name) => parameters[name] !== null || name === 'theta');
  const rows: Row[] = [
    { ...parameters, ...(parameters.theta === null && { theta: '∞' }), what: 'Estimate' },
    ...(standardErrors ? [{ ...standardErrors, what: 'Standard error' }] : []),
  ];
  return {
    heading: 'Parameters',
    table: {
      rows,
      columns: [
        column('', 'what'),
        ...names.map((name) =>
          column(name === 'hardCoreShare' ? 'Hard-core share' : name, name, 'parameter'),
        ),
      ],
    },
  };
}

export async function histogramChart({ rows }: Subject<object>): Promise<string | null> {
  // The non-buyers would dwarf every other class.
  const classes = (await rows('histogram')).filter(({ fromPurchases }) => fromPurchases !== 0);
  const bars = classes.map((row) => ({
    label: classLabel(row.fromPurchases, row.toPurchases),
    norm: row.expected,
    observed: row.observed,
  }));
  return bars.length === 0
    ? null
    : barsAndDots(bars, {
        title: 'Buyers by number of purchases',
        xLabel: 'Purchases',
        yLabel: 'Buyers',
        barName: 'Expected',
      });
}

export function testSentence(subject: string, test: { pValue: number | null } | null): string[] {
  if (test?.pValue == null) return [];
  const p = FORMATS.pValue(test.pValue);
  return [
    `The model ${test.pValue < 0.01 ? 'does not reproduce' : test.pValue < 0.05 ? 'only roughly reproduces' : 'reproduces'} ${subject} (chi-square test, p ${p.startsWith('<') ? p : `= ${p}`}).`,
  ];
}

/** Closer together where the curve is steep. */
export const GROWTH_POINTS = { periodMultiples: '0.001,0.04,0.11,0.25,0.5,1,1.5,2,3,4' };
