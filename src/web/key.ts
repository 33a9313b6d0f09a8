// The API key, which is kept for this browser tab only.
import { byId, onSubmit } from './dom.ts';

const STORED_AS = 'brand-norms-key';

export const keyInput = byId('key', HTMLInputElement);
export const apiKey = (): string => keyInput.value.trim();

/** Where a browser forbids storage, the key lasts until the page is left. */
function withStorage(action: (storage: Storage) => void): void {
  try {
    action(sessionStorage);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

export function setUpKey(onUse: () => Promise<unknown>): void {
  withStorage((storage) => (keyInput.value = storage.getItem(STORED_AS) ?? ''));
  keyInput.oninput = () => withStorage((storage) => storage.setItem(STORED_AS, apiKey()));
  onSubmit(byId('key-form', HTMLFormElement), onUse);
}
