// What was read from a file.
import type { Dataset } from '../schemas/datasets.ts';
import { el, table } from './dom.ts';
import { count, inWords } from './words.ts';

const BRANDS_SHOWN = 60;
const ROWS_SHOWN = 5;

const LAYOUTS = { log: 'Purchase log', counts: 'Counts', matrix: 'Matrix', summary: 'Summary' };

function facts({ layout, rows, shoppers, purchases, brands, timeRange }: Dataset): HTMLElement {
  const all = {
    Layout: LAYOUTS[layout],
    Rows: count(rows),
    Shoppers: shoppers !== null && count(shoppers),
    Purchases: purchases !== null && count(purchases),
    Brands: brands.length > 0 && count(brands.length),
    Time: timeRange && `${timeRange.from} to ${timeRange.to}`,
  };
  return el(
    'dl',
    { className: 'facts' },
    ...Object.entries(all).map(
      ([name, text]) => text && el('div', {}, el('dt', {}, name), el('dd', {}, text)),
    ),
  );
}

function brandList({ brands }: Dataset): HTMLElement {
  const more = brands.length - BRANDS_SHOWN;
  return el(
    'ul',
    { className: 'brands', ariaLabel: 'Brands read' },
    ...brands.slice(0, BRANDS_SHOWN).map(({ name }) => el('li', {}, name)),
    more > 0 && el('li', {}, `and ${count(more)} more`),
  );
}

function sample({ header, columns, sampleRows }: Dataset): HTMLElement {
  const roles = new Map(Object.entries(columns).map(([role, name]) => [name, `as ${role}`]));
  return table(
    'The first rows',
    ['Line', ...header.map((name) => el('span', {}, name, el('small', {}, roles.get(name) ?? '\u00a0')))],
    sampleRows.slice(0, ROWS_SHOWN).map(({ line, cells }) => [String(line), ...cells]),
  );
}

export function datasetView(dataset: Dataset): HTMLElement {
  const remarks = [
    ...dataset.warnings.map(({ message }) => message),
    ...dataset.skippedRows.map(
      ({ reason, rows, lines }) =>
        `Left out as “${inWords(reason).toLowerCase()}”: ${rows === 1 ? 'line' : `${count(rows)} rows, on lines`} ${lines.join(', ')}${rows > lines.length ? ' and more' : ''}.`,
    ),
  ];
  return el(
    'div',
    {},
    el('h3', {}, 'What was read'),
    facts(dataset),
    brandList(dataset),
    sample(dataset),
    remarks.length > 0 && el('ul', { className: 'warnings' }, ...remarks.map((text) => el('li', {}, text))),
  );
}
