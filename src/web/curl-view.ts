import type { Target } from './curl.ts';
import { el } from './dom.ts';
import { apiKey } from './key.ts';

/** A folded command with a button that copies it. */
export function curlView(title: string, commandFor: (target: Target) => string): HTMLElement {
  const command = commandFor({ origin: location.origin, hasKey: apiKey() !== '' });
  const code = el('pre', { tabIndex: 0 }, command);
  const status = el('span', { className: 'hint', role: 'status' });
  async function copy() {
    try {
      await navigator.clipboard.writeText(command);
      status.textContent = 'Copied.';
    } catch {
      // A page served over plain HTTP to another machine has no clipboard.
      getSelection()?.selectAllChildren(code);
      status.textContent = 'Selected. Copy it with Ctrl+C or ⌘C.';
    }
  }
  const button = el('button', { type: 'button', onclick: () => void copy() }, 'Copy the command');
  return el(
    'details',
    {},
    el('summary', {}, title),
    code,
    el('div', { className: 'actions' }, button, status),
  );
}
