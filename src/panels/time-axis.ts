import { InputError, listed } from '../models/problems.ts';
import { dayOfIsoDate, isoDateOf } from './time-formats.ts';

export type TimeKind = 'number' | 'date';

/** The times of a panel. A date is held as days since 1970. */
export interface TimeAxis {
  kind: TimeKind;
  /** What one unit of a time is, where that is known. */
  unit: 'day' | 'week' | 'month' | null;
  /** Whether every time is a whole number of units. */
  whole: boolean;
  first: number;
  last: number;
  /** The interval at which time is recorded, such as 7 for weekly dates; null where it is continuous. */
  step: number | 'month' | null;
}

/** A span of time that includes its start but not its end. */
export interface Period {
  start: number;
  end: number;
}

export const ALL_TIME: Period = { start: -Infinity, end: Infinity };

export type TimeLabel = number | string;

export function labelOf(kind: TimeKind, time: number): TimeLabel {
  return kind === 'date' ? isoDateOf(time) : time;
}

/** The time that a user's `from` or `to` stands for. */
export function timeOf(axis: TimeAxis, label: TimeLabel, field: string): number {
  const time =
    axis.kind === 'date' ? dayOfIsoDate(String(label)) : String(label).trim() === '' ? NaN : Number(label);
  if (time !== null && Number.isFinite(time)) return time;
  throw new InputError(
    'bad-window',
    `${field} is ${listed([String(label)])}, but the dataset's times are ${axis.kind}s, from ${labelOf(axis.kind, axis.first)} to ${labelOf(axis.kind, axis.last)}. Give it in that form.`,
  );
}

const DAY_MS = 86_400_000;

/** Counts time in recording intervals, so that "the next period of the same length" is exact for weeks and months. */
export function ticks({ first, step }: TimeAxis) {
  if (step === null) return { of: (time: number) => time, time: (tick: number) => tick };
  if (step !== 'month') {
    const origin = Math.floor(first);
    return { of: (time: number) => (time - origin) / step, time: (tick: number) => origin + tick * step };
  }
  // Monthly records fall on one day of the month, or on its last day.
  const dayOfMonth =
    new Date((first + 1) * DAY_MS).getUTCDate() === 1 ? null : new Date(first * DAY_MS).getUTCDate();
  const time = (tick: number) =>
    Date.UTC(1970, dayOfMonth === null ? tick + 1 : tick, dayOfMonth ?? 0) / DAY_MS;
  return {
    time,
    of: (day: number) => {
      const date = new Date(day * DAY_MS);
      const month = (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
      return month + Math.sign(day - time(month)) / 2;
    },
  };
}

/** Finds the axis of a stream of times. */
export class AxisFinder {
  #first = Infinity;
  #last = -Infinity;
  #anchor: number | undefined;
  #step = 0;
  #whole = true;
  readonly #daysOfMonth = new Set<number>();
  #monthEnds = true;
  readonly #kind: TimeKind;

  constructor(kind: TimeKind) {
    this.#kind = kind;
  }

  add(time: number): void {
    this.#first = Math.min(this.#first, time);
    this.#last = Math.max(this.#last, time);
    this.#whole &&= Number.isSafeInteger(time);
    if (!this.#whole) return;
    this.#anchor ??= time;
    for (let rest = Math.abs(time - this.#anchor); rest > 0;) [this.#step, rest] = [rest, this.#step % rest];
    if (this.#kind === 'date' && (this.#monthEnds || this.#daysOfMonth.size < 2)) {
      this.#daysOfMonth.add(new Date(time * DAY_MS).getUTCDate());
      this.#monthEnds &&= new Date((time + 1) * DAY_MS).getUTCDate() === 1;
    }
  }

  get axis(): TimeAxis {
    const isDate = this.#kind === 'date';
    const isMonthly =
      isDate &&
      this.#step > 0 &&
      (this.#monthEnds || (this.#daysOfMonth.size === 1 && Math.max(...this.#daysOfMonth) <= 28));
    const step = !this.#whole ? (isDate ? 1 : null) : isMonthly ? 'month' : this.#step || 1;
    return { kind: this.#kind, unit: null, whole: this.#whole, first: this.#first, last: this.#last, step };
  }
}
