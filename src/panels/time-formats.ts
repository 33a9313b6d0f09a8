const DAY_MS = 86_400_000;

/** Days since 1970 of a calendar date; null for one that does not exist. */
export function dayOf(year: number, month: number, day: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / DAY_MS : null;
}

export function isoDateOf(day: number): string {
  return new Date(Math.floor(day) * DAY_MS).toISOString().slice(0, 10);
}

export function dayOfIsoDate(text: string): number | null {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text.trim());
  return parts && dayOf(Number(parts[1]), Number(parts[2]), Number(parts[3]));
}

/** Ways to write a time. Each gives null for text that is not of its form. */
export const TIME_FORMATS = {
  number: { kind: 'number', parse: (text: string) => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : null) },
  date: {
    kind: 'date',
    parse: (text: string) => {
      const parts = /^(\S{10})(?:[T ](\d\d):(\d\d)(?::(\d\d))?\S*)?$/.exec(text);
      const day = parts && dayOfIsoDate(parts[1]!);
      return parts && day !== null
        ? day + Number(parts[2] ?? 0) / 24 + Number(parts[3] ?? 0) / 1440 + Number(parts[4] ?? 0) / 86_400
        : null;
    },
  },
} as const;
