import type { DatasetOptions } from '../../schemas/datasets.ts';
import { rowsOfQuery, type Connection } from '../duck.ts';
import { weekIndex, type TimeAxis } from '../time-axis.ts';
import { detectTimeFormat, unitOfName } from './detect-time.ts';
import type { Plan } from './layout.ts';
import { allValues, distinctValues, lookupOf, type Lookup } from './lookup.ts';
import { MISSING_ID } from './names.ts';
import { decimalOf, type DecimalHints } from './numbers.ts';
import type { Staged } from './stage.ts';
import { parseClock, TIME_FORMATS } from './time-formats.ts';

/** Beyond this, a column of plain numbers is converted by DuckDB instead of value by value. */
const LOOKED_UP = 50_000;

export type AxisForm = Pick<TimeAxis, 'kind' | 'format' | 'unit' | 'longYears'>;

/** Tools that need room for missing values write 20250131 as 20250131.0. */
const tidy = (text: string) => text.trim().replace(/^(\d{6,8})\.0$/, '$1');

export async function readTimes(
  db: Connection,
  staged: Staged,
  { roles }: Plan,
  options: DatasetOptions,
  hints: DecimalHints,
): Promise<{ lookup: Lookup; form: AxisForm }> {
  const name = roles.nameOf('time')!;
  const few = await distinctValues(db, 'time', LOOKED_UP);
  const isPlain =
    !few &&
    (
      await rowsOfQuery(
        db,
        'SELECT bool_and(coalesce(isfinite(try_cast(time AS DOUBLE)), false)) FROM staged',
      )
    )[0]![0] === true;
  const someOf = async () =>
    (await rowsOfQuery(db, 'SELECT time FROM staged LIMIT 5000')).map(([text]) => text as string);
  const texts = few ? [...few.keys()] : isPlain ? await someOf() : await allValues(db, 'time', name);

  const filled = texts.map(tidy).filter((text) => !MISSING_ID.includes(text));
  const decimal = decimalOf(filled, { usual: '.', ...hints }, name);
  const isWeekAndDay = roles.at('day') !== null && roles.at('year') === null;
  const format =
    options.timeFormat ?? (isWeekAndDay ? 'week-and-day' : detectTimeFormat(filled, name, decimal));
  const { kind, sql } = TIME_FORMATS[format];
  const parse = (text: string) => {
    const time = TIME_FORMATS[format].parse(tidy(text), decimal);
    return time !== null && Math.abs(time) < 1e15 ? time : null;
  };
  // A year has a week 53 only if the data show one: many suppliers' years never do.
  const longYears =
    kind === 'year-week'
      ? [
          ...new Set(
            filled
              .map(parse)
              .flatMap((code) => (code !== null && code % 100 === 53 ? [(code - 53) / 100] : [])),
          ),
        ]
      : [];
  const unit = kind === 'year-week' ? 'week' : kind === 'date' || isWeekAndDay ? 'day' : unitOfName(name);
  const form = { kind, format, unit, longYears };
  if (isPlain && sql) {
    const value = `(${sql.replace(/\bx\b/g, 'staged.time::DOUBLE')})`;
    return {
      form,
      lookup: {
        value: kind === 'date' ? `if(${value} BETWEEN -14600 AND 47400, ${value}, NULL)` : value,
        join: '',
        isComplete: kind !== 'date',
      },
    };
  }

  const day = await lookupOf(db, 'time', isPlain ? await allValues(db, 'time', name) : texts, (text) => {
    const time = parse(text);
    return time !== null && kind === 'year-week' ? weekIndex(time, longYears) : time;
  });
  const clocks = staged.columns.has('clock') ? await allValues(db, 'clock', name) : [];
  if (clocks.every((text) => text === '')) return { form, lookup: day };
  const clock = await lookupOf(db, 'clock', clocks, parseClock);
  return {
    form,
    lookup: {
      value: `${day.value} + ${clock.value}`,
      join: `${day.join} ${clock.join}`,
      isComplete: day.isComplete && clock.isComplete,
    },
  };
}
