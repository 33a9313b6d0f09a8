/** Something a user should know about a result that is still given. `code` is stable; the message is not. */
export interface Warning {
  code: string;
  message: string;
}

/**
 * Input that is well-formed but cannot be used. The message names the field, the cause and the remedy,
 * and reaches the user as it is.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** A number as a message shows it: four significant digits. */
export function shown(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

/** Names as a message shows them: quoted, and cut short when there are many. */
export function listed(names: readonly string[], most = 12): string {
  const quoted = names.slice(0, most).map((name) => `"${name.length > 80 ? `${name.slice(0, 80)}…` : name}"`);
  return quoted.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
