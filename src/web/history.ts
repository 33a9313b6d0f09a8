// Past runs, newest first.
import type { RunListing } from '../schemas/runs.ts';
import { callJson, type Page } from './api.ts';
import { byId, el, fill } from './dom.ts';
import { clearErrors, showError } from './errors.ts';
import { addressOf } from './result.ts';
import { instant, inWords, modelName } from './words.ts';

const PAGE_SIZE = 10;

interface Labelled {
  runId: string;
  label: string | null;
}

const list = byId('runs', HTMLElement);
const older = byId('older', HTMLButtonElement);

function pageOf<Item>(path: string, before?: Page<Item>): Promise<Page<Item>> {
  if (before && !before.nextCursor) return Promise.resolve({ items: [], nextCursor: null });
  return callJson(`${path}?limit=${PAGE_SIZE}${before ? `&cursor=${before.nextCursor}` : ''}`);
}

function itemOf(
  { id, kind, model, createdAt, datasetId, error }: RunListing,
  label?: string | null,
): HTMLElement {
  const what = model ? `${modelName(model)} ${kind}` : inWords(kind);
  const about = label ? what : kind === 'fit' && `From ${datasetId ? 'a file' : 'figures'}`;
  return el(
    'li',
    {},
    el('a', { href: addressOf(id) }, label ?? what),
    el('span', { className: error ? 'failed' : 'hint' }, error ? `Failed: ${error.code}` : about),
    el('time', { dateTime: createdAt, className: 'hint' }, instant(createdAt)),
  );
}

/** Runs are listed without labels. Every fit is a run, so as many pages of fits hold all the labels needed. */
const labels = new Map<string, string | null>();
let latest = 0;

/** Shows the newest runs, or adds those that follow the pages given. */
export async function showHistory(shownRuns?: Page<RunListing>, shownFits?: Page<Labelled>): Promise<void> {
  const turn = ++latest;
  clearErrors(byId('history', HTMLElement));
  try {
    const [runs, fits] = await Promise.all([pageOf('/v1/runs', shownRuns), pageOf('/v1/fits', shownFits)]);
    if (turn !== latest) return;
    for (const { runId, label } of fits.items) labels.set(runId, label);
    const items = runs.items.map((run) => itemOf(run, labels.get(run.id)));
    if (shownRuns) {
      list.append(...items);
      items[0]?.querySelector('a')?.focus();
    } else fill(list, ...items, items.length === 0 && el('li', { className: 'hint' }, 'None yet.'));
    older.hidden = !runs.nextCursor;
    older.onclick = () => void showHistory(runs, fits);
  } catch (error) {
    if (turn !== latest) return;
    if (!shownRuns) fill(list);
    showError(error, byId('history-error', HTMLElement));
  }
}
