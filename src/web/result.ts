// Step 3: one run, with its report, its downloads and its curl command.
import type { Run } from '../schemas/runs.ts';
import { call, callJson, download } from './api.ts';
import { curlView } from './curl-view.ts';
import { curlGet, curlPost } from './curl.ts';
import { byId, el, fill } from './dom.ts';
import { clearErrors, showError } from './errors.ts';
import { reportFrame } from './report-frame.ts';
import { inWords } from './words.ts';

const section = byId('result', HTMLElement);
const body = byId('result-body', HTMLElement);
const status = byId('result-status', HTMLElement);
const errorSlot = byId('result-error', HTMLElement);

function downloads(fitId: string, links: Record<string, string>): HTMLElement {
  const save = (path: string, name: string, extension: string) => {
    clearErrors(section);
    download(path, `${name}-${fitId}.${extension}`).catch((error) => showError(error, errorSlot));
  };
  const tables = el(
    'select',
    { ariaLabel: 'Table' },
    ...Object.entries(links)
      .filter(([, path]) => path.includes('/tables/'))
      .map(([value]) => el('option', { value }, inWords(value))),
  );
  const button = (name: string, onclick: () => void) => el('button', { type: 'button', onclick }, name);
  return el(
    'div',
    { className: 'actions' },
    button('Download workbook', () => save(`${links.report}?format=xlsx`, 'report', 'xlsx')),
    button('Download report', () => save(links.report!, 'report', 'html')),
    el(
      'span',
      { className: 'pair' },
      tables,
      button('Download CSV', () => save(`${links[tables.value]}?format=csv`, tables.value, 'csv')),
    ),
  );
}

async function viewsOf(run: Run): Promise<HTMLElement[]> {
  const command = curlView('This run with curl', (target) =>
    run.kind === 'fit' ? curlPost(target, '/v1/fits', run.request) : curlGet(target, run.links.self!),
  );
  if (run.error) return [el('p', { className: 'warnings' }, `This run failed. ${run.error.detail}`), command];
  if (run.kind !== 'fit') {
    const answer = el('pre', { tabIndex: 0 }, JSON.stringify(run.result, null, 2));
    return [
      el('p', { className: 'hint' }, `A ${run.kind} has no report. This was its answer.`),
      answer,
      command,
    ];
  }
  const links = run.result!.links as Record<string, string>;
  const report = await (await call(links.report!)).text();
  return [downloads(run.fitId!, links), command, reportFrame(report)];
}

/** The address of a run on this page, so that it can be bookmarked and the Back button works. */
export const addressOf = (runId: string): string => `#run=${runId}`;

let latest = 0;

export async function showAddressedRun(): Promise<void> {
  const runId = /^#run=([\w-]+)$/.exec(location.hash)?.[1];
  const turn = ++latest;
  clearErrors(section);
  fill(body);
  status.textContent = runId ? 'Making the report…' : 'Run a model, or open a past run.';
  if (!runId) return;
  try {
    const views = await viewsOf(await callJson<Run>(`/v1/runs/${runId}`));
    if (turn !== latest) return;
    fill(body, ...views);
    byId('result-heading', HTMLElement).focus({ preventScroll: true });
    section.scrollIntoView();
  } catch (error) {
    if (turn === latest) showError(error, errorSlot);
  } finally {
    if (turn === latest) status.textContent = '';
  }
}

export function closeRun(): void {
  if (location.hash) history.pushState(null, '', location.pathname);
  void showAddressedRun();
}
