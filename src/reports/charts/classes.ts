// Charts over classes of purchases, or over time.
import * as Plot from '@observablehq/plot';
import {
  BRAND_COLOURS,
  COLOURS,
  draw,
  largestIn,
  marginFor,
  numberAt,
  numberTick,
  observedKey,
  roundAxis,
  shortName,
  textAt,
  xAxis,
  type Datum,
  type Key,
} from './plot.ts';

interface Bars {
  title: string;
  xLabel: string;
  yLabel: string;
  isShare?: boolean;
  /** What the bars stand for, where that is not a norm. */
  barName?: string;
}

/** Norms as bars and observed values as dots. Rows have `label`, `norm`, `observed` and, for small multiples, `panel`. */
export function barsAndDots(
  rows: readonly Datum[],
  { title, xLabel, yLabel, isShare, barName }: Bars,
): string {
  const [labels, panels] = ['label', 'panel'].map((column) => [...new Set(rows.map(textAt(column)))]) as [
    string[],
    string[],
  ];
  const at = { x: textAt('label'), ...(panels.length > 1 && { fx: textAt('panel') }) };
  const every = Math.ceil(labels.length / 16);
  const { y, grid } = roundAxis(yLabel, largestIn(rows, 'norm', 'observed'), isShare);
  return draw(title, [...observedKey(rows, 'observed'), [barName ?? 'Norm', COLOURS.bar, 'box']], {
    height: panels.length > 1 ? 270 : 290,
    marginTop: panels.length > 1 ? 48 : 28,
    x: {
      ...xAxis(xLabel),
      type: 'band',
      domain: labels,
      padding: 0.2,
      ticks: labels.filter((_, i) => i % every === 0),
    },
    y,
    ...(panels.length > 1 && {
      fx: { type: 'band', domain: panels, label: null, tickFormat: shortName, padding: 0.1 },
    }),
    marks: [
      grid,
      Plot.barY(rows, { ...at, y: numberAt('norm'), fill: COLOURS.bar }),
      Plot.dot(rows, { ...at, y: numberAt('observed'), r: 3.8, fill: COLOURS.observed }),
    ],
  });
}

/** Penetration by the length of the period. Rows have `name`, `periodMultiple`, `norm` and `observed`. */
export function growthCurves(rows: readonly Datum[], yLabel: string, isShare: boolean): string {
  const longest = Math.max(...rows.map(numberAt('periodMultiple')));
  const { y, grid, top } = roundAxis(yLabel, largestIn(rows, 'norm', 'observed'), isShare);
  // Names stand at the ends of their curves, pushed apart where those are close.
  let floor = -top / 19;
  const ends = rows
    .filter(({ periodMultiple, name }) => periodMultiple === longest && name !== '')
    .sort((a, b) => (a.norm as number) - (b.norm as number))
    .map((row) => ({
      name: String(row.name),
      y: (floor = Math.max(row.norm as number, floor + top / 19)),
    }))
    .reverse();
  ends.forEach((end, i) => (end.y = Math.min(end.y, top - (i * top) / 19)));
  const x = numberAt('periodMultiple');
  const colour = (row: Datum) =>
    BRAND_COLOURS[
      Math.max(
        0,
        ends.findIndex(({ name }) => name === row.name),
      )
    ];
  const keyColour = ends.length > 1 ? COLOURS.muted : COLOURS.observed;
  return draw(
    'Penetration growth',
    [...observedKey(rows, 'observed', keyColour), ['Norm', keyColour, 'line']],
    {
      height: 340,
      marginRight: ends.length > 0 ? marginFor(ends.map(({ name }) => name)) + 8 : 24,
      x: {
        ...xAxis('Length of the period, as a multiple of the fitted one'),
        domain: [0, longest],
        ticks: 8,
        tickFormat: numberTick,
      },
      y,
      marks: [
        grid,
        Plot.line(rows, {
          x,
          y: numberAt('norm'),
          z: textAt('name'),
          stroke: colour,
          strokeWidth: 1.6,
          curve: 'monotone-x',
        }),
        Plot.dot(rows, {
          x,
          y: numberAt('observed'),
          r: 4,
          fill: colour,
          stroke: '#fff',
          strokeWidth: 1,
          title: textAt('name'),
        }),
        Plot.text(ends, {
          x: longest,
          y: 'y',
          text: ({ name }: Datum) => shortName(name as string),
          fill: colour,
          textAnchor: 'start',
          dx: 8,
        }),
      ],
    },
  );
}

/** NSEG's cumulative repeat sales, with their range, the NBD's, and what happened. */
export function forecastCurve(rows: readonly Datum[]): string {
  const x = numberAt('week');
  const has = (column: string) => rows.some((row) => row[column] !== null);
  const end = rows.filter(({ calibration }) => calibration).slice(-1);
  const keys: Key[] = [
    ['NSEG', COLOURS.ink, 'line'],
    ['95% range', COLOURS.band, 'box'],
  ];
  if (has('actual')) keys.unshift(['Actual', COLOURS.observed, 'dot']);
  if (has('nbd')) keys.push(['Plain NBD', COLOURS.below, 'dash']);
  const { y, grid } = roundAxis(
    'Cumulative repeat purchases',
    largestIn(rows, 'expected', 'upper', 'actual', 'nbd'),
  );
  return draw('Forecast of repeat sales', keys, {
    height: 360,
    marginLeft: 60,
    x: { ...xAxis('Week'), tickFormat: numberTick },
    y,
    marks: [
      grid,
      Plot.areaY(rows, {
        x,
        y1: numberAt('lower'),
        y2: numberAt('upper'),
        fill: COLOURS.band,
        fillOpacity: 0.85,
      }),
      Plot.ruleX(end, { x, stroke: COLOURS.norm, strokeDasharray: '2 3' }),
      Plot.text(end, {
        x,
        text: () => 'End of calibration',
        frameAnchor: 'top',
        textAnchor: 'end',
        dx: -6,
        dy: 6,
        fill: COLOURS.muted,
      }),
      Plot.line(rows, {
        x,
        y: numberAt('nbd'),
        stroke: COLOURS.below,
        strokeWidth: 2,
        strokeDasharray: '5 4',
      }),
      Plot.line(rows, { x, y: numberAt('expected'), stroke: COLOURS.ink, strokeWidth: 2 }),
      Plot.dot(rows, { x, y: numberAt('actual'), r: rows.length > 90 ? 1.5 : 2.5, fill: COLOURS.observed }),
    ],
  });
}
