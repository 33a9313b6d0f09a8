export interface ApiKey {
  key: string;
  name: string;
  workspace: string;
  rights: 'read' | 'write';
}

const FORM = 'Write each as key:name:workspace:read or key:name:workspace:write, with commas between them.';
const SHORTEST_KEY = 16;

/** Reads API_KEYS. No message repeats any of it, since a key could be in any part of a mistyped entry. */
export function readApiKeys(text: string): ApiKey[] {
  const entries = text.split(/[,\n]/).filter((entry) => entry.trim());
  if (entries.length === 0) throw new Error(`API_KEYS holds no key. ${FORM}`);
  const seen = new Set<string>();
  return entries.map((entry, i) => {
    const fault = (cause: string) => new Error(`entry ${i + 1} of API_KEYS ${cause}`);
    const [key, name, workspace, rights, ...rest] = entry.split(':').map((part) => part.trim());
    if (!key || !name || !workspace || (rights !== 'read' && rights !== 'write') || rest.length > 0)
      throw fault(`is malformed. ${FORM}`);
    if (key.length < SHORTEST_KEY || /[^!-~]/.test(key))
      throw fault(
        `needs a key of at least ${SHORTEST_KEY} ASCII characters without spaces. "openssl rand -hex 24" makes one.`,
      );
    if (seen.has(key)) throw fault('repeats the key of an earlier one. Give each its own.');
    seen.add(key);
    return { key, name, workspace, rights };
  });
}
