// Charts over classes of purchases, or over time.
import * as Plot from '@observablehq/plot';
import {
  COLOURS,
  draw,
  NORM_LINE,
  numberAt,
  numberTick,
  observedKey,
  percentTick,
  shortName,
  textAt,
  xAxis,
  yAxis,
  yGrid,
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
    y: { ...yAxis(yLabel), tickFormat: isShare ? percentTick : numberTick },
    ...(panels.length > 1 && {
      fx: { type: 'band', domain: panels, label: null, tickFormat: shortName, padding: 0.1 },
    }),
    marks: [
      yGrid(),
      Plot.barY(rows, { ...at, y: numberAt('norm'), fill: COLOURS.bar }),
      Plot.dot(rows, { ...at, y: numberAt('observed'), r: 3.8, fill: COLOURS.observed }),
    ],
  });
}

/** Penetration by the length of the period. Rows have `name`, `periodMultiple`, `norm` and `observed`. */
export function growthCurves(rows: readonly Datum[], yLabel: string, isShare: boolean): string {
  const longest = Math.max(...rows.map(numberAt('periodMultiple')));
  const top = 1.06 * Math.max(...rows.flatMap((row) => [row.norm ?? 0, row.observed ?? 0] as number[]));
  // Names stand at the ends of their curves, pushed apart where those are close.
  let floor = -Infinity;
  const ends = rows
    .filter(({ periodMultiple, name }) => periodMultiple === longest && name !== '')
    .sort((a, b) => (a.norm as number) - (b.norm as number))
    .map((row) => ({
      name: shortName(String(row.name)),
      y: (floor = Math.max(row.norm as number, floor + top / 19)),
    }));
  const x = numberAt('periodMultiple');
  return draw('Penetration growth', [...observedKey(rows, 'observed'), NORM_LINE], {
    height: 340,
    marginRight: ends.length > 0 ? 150 : 24,
    x: {
      ...xAxis('Length of the period, as a multiple of the fitted one'),
      domain: [0, longest],
      ticks: 8,
      tickFormat: numberTick,
    },
    y: { ...yAxis(yLabel), domain: [0, top], nice: false, tickFormat: isShare ? percentTick : numberTick },
    marks: [
      yGrid(),
      Plot.line(rows, {
        x,
        y: numberAt('norm'),
        z: textAt('name'),
        stroke: COLOURS.norm,
        strokeWidth: 2,
        curve: 'monotone-x',
      }),
      Plot.dot(rows, { x, y: numberAt('observed'), r: 3.5, fill: COLOURS.observed, title: textAt('name') }),
      Plot.text(ends, { x: longest, y: 'y', text: 'name', textAnchor: 'start', dx: 8 }),
    ],
  });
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
  return draw('Forecast of repeat sales', keys, {
    height: 360,
    marginLeft: 60,
    x: { ...xAxis('Week'), tickFormat: numberTick },
    y: { ...yAxis('Cumulative repeat purchases'), tickFormat: numberTick },
    marks: [
      yGrid(),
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
