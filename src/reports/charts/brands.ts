// Charts with one mark, row or cell for each brand.
import * as Plot from '@observablehq/plot';
import { MEASURE_NAMES, percent, significant } from '../format.ts';
import {
  CHARACTER_WIDTH,
  COLOURS,
  draw,
  largestIn,
  marginFor,
  namesAxis,
  NORM_LINE,
  numberAt,
  numberTick,
  observedKey,
  percentTick,
  roundAxis,
  shortName,
  textAt,
  WIDTH,
  xAxis,
  type Datum,
  type Key,
} from './plot.ts';

const ROW_HEIGHT = 22;
const namesIn = (rows: readonly Datum[], column = 'brand') => [...new Set(rows.map(textAt(column)))];

/** Shades every other row, which leads the eye from a name to its marks and sets the panels apart. */
const stripes = (names: readonly string[]) =>
  Plot.cellY(
    names.filter((_, j) => j % 2 === 0),
    { y: (name: string) => name, fill: '#f4f6f9', insetTop: -1, insetBottom: -1 },
  );

const LABEL_OFFSETS = [-13, 14];

interface Pixel {
  x: number;
  y: number;
}

/**
 * Where each dot's label goes: on the side away from the line, or else on the other. Earlier dots choose first, and a
 * label that would cover a dot or another label gets no place.
 */
function labelOffsets(dots: readonly (Pixel & { text: string })[], line: readonly Pixel[]) {
  const boxes = dots.map(({ x, y }) => ({ x, y, half: 4, tall: 4 }));
  return dots.map(({ x, y, text }) => {
    const half = (CHARACTER_WIDTH * text.length) / 2 + 3;
    const nearest = line.reduce((best, one) => (Math.abs(one.x - x) < Math.abs(best.x - x) ? one : best));
    const offset = (y > nearest.y + 2 ? LABEL_OFFSETS.toReversed() : LABEL_OFFSETS).find((dy) =>
      boxes.every((box) => Math.abs(box.x - x) > half + box.half || Math.abs(box.y - y - dy) > 6 + box.tall),
    );
    if (offset !== undefined) boxes.push({ x, y: y + offset, half, tall: 7 });
    return offset;
  });
}

/** Purchase frequency against penetration: small brands have fewer buyers, who also buy them less. */
export function doubleJeopardy(rows: readonly Datum[]): string {
  const height = 360;
  const side = (row: Datum) =>
    row.penetrationObserved === null || row.purchaseFrequencyObserved === null ? 'Theoretical' : 'Observed';
  const points = rows.map((row) => ({
    name: String(row.brand),
    x: row[`penetration${side(row)}`] as number,
    y: row[`purchaseFrequency${side(row)}`] as number,
    side: side(row),
  }));
  const xs = [...points.map(({ x }) => x), ...rows.map(numberAt('penetrationTheoretical'))];
  const isLog = rows.length > 10 && Math.max(...xs) > 15 * Math.min(...xs);
  const domain = [isLog ? Math.min(...xs) / 1.25 : 0, Math.max(...xs) * (isLog ? 1.25 : 1.1)] as const;
  const { y, grid, top } = roundAxis(
    'Purchases per buyer',
    1.08 * largestIn(rows, 'purchaseFrequencyObserved', 'purchaseFrequencyTheoretical'),
  );

  const scale = isLog ? Math.log : (value: number) => value;
  const pixels = (across: number, up: number) => ({
    x: ((WIDTH - 72) * (scale(across) - scale(domain[0]))) / (scale(domain[1]) - scale(domain[0])),
    y: ((height - 72) * (top - up)) / top,
  });
  const offsets = labelOffsets(
    points.map((point) => ({ ...pixels(point.x, point.y), text: shortName(point.name) })),
    rows.map((row) =>
      pixels(row.penetrationTheoretical as number, row.purchaseFrequencyTheoretical as number),
    ),
  );
  return draw('Double jeopardy', [...observedKey(rows, 'purchaseFrequencyObserved'), NORM_LINE], {
    height,
    x: {
      ...xAxis(`Penetration${isLog ? ' (log scale)' : ''}`),
      type: isLog ? 'log' : 'linear',
      domain,
      tickFormat: percentTick,
      ticks: isLog
        ? [1e-4, 1e-3, 0.01, 0.1, 1]
            .flatMap((tick) => [tick, 2 * tick, 5 * tick])
            .filter((tick) => tick >= domain[0] && tick <= domain[1])
        : 8,
    },
    y,
    marks: [
      grid,
      Plot.line(rows, {
        x: numberAt('penetrationTheoretical'),
        y: numberAt('purchaseFrequencyTheoretical'),
        stroke: COLOURS.norm,
        strokeWidth: 2,
        sort: 'penetrationTheoretical',
      }),
      Plot.dot(points, {
        x: 'x',
        y: 'y',
        r: 4,
        fill: ({ side: which }: Datum) => (which === 'Observed' ? COLOURS.observed : COLOURS.norm),
        title: 'name',
      }),
      ...LABEL_OFFSETS.map((dy) =>
        Plot.text(
          points.filter((_, j) => offsets[j] === dy),
          {
            x: 'x',
            y: 'y',
            text: ({ name }: Datum) => shortName(name as string),
            dy,
            fill: COLOURS.ink,
            stroke: '#fff',
            strokeWidth: 3,
          },
        ),
      ),
    ],
  });
}

const CHARTED = ['penetration', 'purchaseFrequency', 'shareOfRequirements', 'soleBuyers'];

/** Each deviation as a share of its norm, in the range that sampling alone gives. */
export function deviationRanges(all: readonly Datum[]): string {
  const rows = all.filter(
    ({ measure, verdict }) => CHARTED.includes(measure as string) && verdict !== 'untested',
  );
  const names = namesIn(rows);
  const relative = (column: string) => (row: Datum) => (row[column] as number) / (row.theoretical as number);
  const furthest = Math.max(
    ...rows.flatMap((row) =>
      ['deviation', 'lower', 'upper'].map((column) => Math.abs(relative(column)(row)) || 0),
    ),
  );
  // The outer ticks stand well inside a panel's edges, clear of the next panel's.
  const tick = [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4].find((one) => 1.5 * one >= furthest) ?? 0.5;
  const reach = Math.min(1, Math.max(1.6 * tick, 1.05 * furthest));
  const deviation = relative('deviation');
  const beyond = rows.filter((row) => Math.abs(deviation(row)) > reach);
  const colour = ({ verdict }: Datum) =>
    verdict === 'above' ? COLOURS.observed : verdict === 'below' ? COLOURS.below : COLOURS.muted;
  const at = { y: textAt('brand'), fx: ({ measure }: Datum) => MEASURE_NAMES[measure as string]! };
  const outline = {
    stroke: colour,
    strokeWidth: 1.5,
    fill: (row: Datum) => (colour(row) === COLOURS.muted ? '#fff' : colour(row)),
  };
  return draw(
    'Deviations from the norms',
    [
      ['Range of chance (95%)', COLOURS.band, 'box'],
      ['Really above', COLOURS.observed, 'dot'],
      ['Really below', COLOURS.below, 'dot'],
      ['Could be chance', COLOURS.muted, 'ring'],
      ...(beyond.length > 0 ? [['Off the scale', COLOURS.muted, 'arrow'] as Key] : []),
    ],
    {
      height: 76 + ROW_HEIGHT * names.length,
      marginLeft: marginFor(names),
      x: {
        ...xAxis('Deviation, as a share of the norm'),
        domain: [-reach, reach],
        clamp: true,
        ticks: [-tick, 0, tick],
        tickFormat: (value: number) => (value > 0 ? '+' : '') + percentTick(value),
      },
      y: namesAxis(names),
      fx: {
        domain: CHARTED.filter((measure) => rows.some((row) => row.measure === measure)).map(
          (measure) => MEASURE_NAMES[measure]!,
        ),
        label: null,
        padding: 0.14,
      },
      marks: [
        stripes(names),
        Plot.barX(rows, {
          ...at,
          x1: relative('lower'),
          x2: relative('upper'),
          fill: COLOURS.band,
          insetTop: 3,
          insetBottom: 3,
        }),
        Plot.ruleX([0], { stroke: COLOURS.norm }),
        Plot.dot(
          rows.filter((row) => !beyond.includes(row)),
          { ...at, ...outline, x: deviation, r: 3.8 },
        ),
        // A deviation cannot be below −100%, so all of these point to the right.
        Plot.dot(beyond, { ...at, ...outline, x: deviation, r: 3.8, symbol: 'triangle', rotate: 90 }),
        Plot.text(beyond, {
          ...at,
          x: deviation,
          text: (row: Datum) => `+${percent(deviation(row))}`,
          textAnchor: 'end',
          dx: -7,
          fontSize: 10,
          fill: colour,
        }),
      ],
    },
  );
}

/** The share of each brand's buyers who also buy each other brand, coloured by how that compares with the norm. */
export function duplicationMap(rows: readonly Datum[], names: readonly string[]): string {
  const isObserved = rows.some(({ alsoBuyObserved }) => alsoBuyObserved !== null);
  const value = numberAt(isObserved ? 'alsoBuyObserved' : 'alsoBuyTheoretical');
  const excess = (row: Datum) =>
    Math.log2(Math.max(1e-3, (row.coefficientObserved as number) / (row.coefficientTheoretical as number)));
  const cell =
    names.length > 8
      ? [Math.min(52, Math.floor((WIDTH - marginFor(names) - 70) / names.length)), 26]
      : [76, 34];
  const isSlanted = marginFor(names) - 12 > cell[0]!;
  const marginTop = isSlanted ? 30 + 0.62 * marginFor(names) : 46;
  const at = { x: textAt('otherBrand'), y: textAt('brand') };
  return draw(
    'Duplication of purchase',
    isObserved
      ? [
          ['Share more buyers than the norm', '#8db4de', 'box'],
          ['Share fewer', '#eab08a', 'box'],
        ]
      : [],
    {
      width: Math.max(440, marginFor(names) + 24 + cell[0]! * names.length + 60),
      height: marginTop + 6 + cell[1]! * names.length,
      marginLeft: marginFor(names) + 24,
      marginRight: 60,
      marginTop,
      marginBottom: 6,
      padding: 0.06,
      x: {
        ...namesAxis(names),
        axis: 'top',
        tickRotate: isSlanted ? -40 : 0,
        label: isObserved ? '% who also buy' : '% expected to also buy',
        labelOffset: marginTop - 4,
      },
      y: { ...namesAxis(names), label: 'Buyers of' },
      color: isObserved
        ? { type: 'linear', domain: [-1, 0, 1], range: ['#e39763', '#f6f7f9', '#6f9fd3'], clamp: true }
        : { type: 'sqrt', domain: [0, 1], range: ['#f6f7f9', '#6f9fd3'] },
      marks: [
        Plot.cell(rows, { ...at, fill: isObserved ? excess : value, rx: 2 }),
        Plot.text(rows, {
          ...at,
          text: (row: Datum) => significant(Math.round(1000 * value(row)) / 10, value(row) < 0.00995 ? 1 : 2),
        }),
      ],
    },
  );
}

/** LIND's market shares and shares of wallet, with their intervals. */
export function inferredShares(brands: readonly Datum[]): string {
  const names = namesIn(brands);
  const measures = { marketShare: 'Market share', shareOfRequirements: 'Share of wallet' };
  const rows = Object.entries(measures).flatMap(([measure, title]) =>
    brands.map((brand) => ({
      title,
      brand: brand.brand,
      focal: brand.focal,
      value: brand[measure],
      lower: brand[`${measure}Lower`],
      upper: brand[`${measure}Upper`],
    })),
  );
  const at = { y: textAt('brand'), fx: 'title' };
  const colour = ({ focal }: Datum) => (focal ? COLOURS.below : COLOURS.observed);
  return draw(
    'Inferred shares',
    [
      ['Your brand', COLOURS.below, 'dot'],
      ['Rivals', COLOURS.observed, 'dot'],
      ['95% interval', COLOURS.band, 'box'],
    ],
    {
      height: 60 + ROW_HEIGHT * names.length,
      marginLeft: marginFor(names),
      marginBottom: 28,
      x: {
        zero: true,
        nice: true,
        label: null,
        tickSize: 0,
        tickPadding: 7,
        ticks: 4,
        tickFormat: percentTick,
      },
      y: namesAxis(names),
      fx: { domain: Object.values(measures), label: null, padding: 0.13 },
      marks: [
        stripes(names),
        Plot.gridX({ ticks: 4, stroke: COLOURS.rule, strokeOpacity: 0.7 }),
        Plot.barX(rows, {
          ...at,
          x1: numberAt('lower'),
          x2: numberAt('upper'),
          fill: COLOURS.band,
          insetTop: 4,
          insetBottom: 4,
        }),
        Plot.dot(rows, { ...at, x: numberAt('value'), r: 3.8, fill: colour }),
      ],
    },
  );
}

/** LIND's mean error from each brand's view. */
export function validationErrors(views: readonly Datum[]): string {
  const names = namesIn(views, 'focalBrand');
  const measures = {
    marketShare: 'Market share',
    penetration: 'Penetration',
    shareOfRequirements: 'Share of wallet',
  };
  const rows = Object.entries(measures).flatMap(([measure, title]) =>
    views
      .map((view) => ({ ...view, title, error: view[`${measure}FromObserved`] }))
      .filter(({ error }) => (error as number) > 1e-8),
  );
  // One view that fails badly must not squeeze the others against zero.
  const errors = rows.map(numberAt('error')).sort((a, b) => a - b);
  const worst = errors.at(-1) ?? 0.01;
  const isRoot = worst > 12 * (errors[errors.length >> 1] ?? worst);
  const ticks = isRoot ? [0, 0.01, 0.05, 0.2, 0.5].filter((tick) => tick <= worst) : 4;
  const isFromShares = ({ constraint }: Datum) => constraint !== 'penetration';
  return draw(
    "LIND's error from each brand's view",
    [
      ['From penetrations', COLOURS.observed, 'dot'],
      ['From shares', COLOURS.below, 'ring'],
    ],
    {
      height: 76 + ROW_HEIGHT * names.length,
      marginLeft: marginFor(names),
      x: {
        ...xAxis(
          `Mean absolute deviation from the observed values, in points${isRoot ? ' (square-root scale)' : ''}`,
        ),
        type: isRoot ? 'sqrt' : 'linear',
        inset: 6,
        zero: true,
        nice: true,
        ticks,
        tickFormat: (value: number) => numberTick(100 * value),
      },
      y: namesAxis(names),
      fx: { domain: Object.values(measures), label: null, padding: 0.16 },
      marks: [
        stripes(names),
        Plot.gridX({ ticks, stroke: COLOURS.rule, strokeOpacity: 0.7 }),
        Plot.dot(rows, {
          y: textAt('focalBrand'),
          fx: 'title',
          x: numberAt('error'),
          r: 3.8,
          fill: (row: Datum) => (isFromShares(row) ? 'none' : COLOURS.observed),
          stroke: (row: Datum) => (isFromShares(row) ? COLOURS.below : 'none'),
        }),
      ],
    },
  );
}
