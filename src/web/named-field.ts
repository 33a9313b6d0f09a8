/**
 * The first of `paths` that a message of the service names. A field that is also a plain word, such as `to` or
 * `shoppers`, counts only with its whole path or where it opens a sentence.
 */
export function fieldNamedIn(message: string, paths: readonly string[]): string | undefined {
  const unquoted = message.replace(/"[^"]*"/g, '""');
  for (const { 0: word, index } of unquoted.matchAll(/\w+(\.\w+)*/g)) {
    const opensSentence = index === 0 || unquoted.endsWith('. ', index);
    if (!opensSentence && !/\.|[a-z][A-Z]/.test(word)) continue;
    const path = paths.find((one) => one === word) ?? paths.find((one) => one.endsWith(`.${word}`));
    if (path) return path;
  }
  return undefined;
}
