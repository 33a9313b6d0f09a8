// Commands for a POSIX shell that do what the page did.

export interface Target {
  origin: string;
  hasKey: boolean;
}

export const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

function command({ origin, hasKey }: Target, path: string, options: string[]): string {
  const key = hasKey ? ['-H "Authorization: Bearer $API_KEY"'] : [];
  return [`curl ${quoted(origin + path)}`, ...key, ...options].join(' \\\n  ');
}

export const curlGet = (target: Target, path: string): string => command(target, path, []);

export const curlPost = (target: Target, path: string, json: object): string =>
  command(target, path, [`--json ${quoted(JSON.stringify(json))}`]);

/** curl reads `;` and `,` in a file's name, and a leading `@` or `<` in a value, unless told not to. */
export const curlUpload = (target: Target, fileName: string, options: Record<string, string>): string =>
  command(target, '/v1/datasets', [
    ...Object.entries(options).map(([name, value]) => `--form-string ${quoted(`${name}=${value}`)}`),
    `-F ${quoted(`file=@"${fileName.replace(/["\\]/g, '\\$&')}"`)}`,
  ]);
