// Seeded values for the schemas of the OpenAPI document.
import { Random } from '../../src/numerics/random.ts';
import { openapi } from './api.ts';

const ODD_VALUES = [
  null,
  '',
  ' ',
  0,
  -1,
  1e308,
  1e-300,
  2 ** 53,
  0.5,
  true,
  [],
  {},
  [[]],
  '\u0000',
  '\ud800',
  "'; --",
  '__proto__',
  'x'.repeat(3000),
  '0000-00-00T00:00:00Z',
];
const TEXTS = ['A', 'B', 'C', 'DC', 'latest', 'week', 'brand', '1,2-', '2026-01-01'];

export function generator(seed) {
  const random = new Random(seed);
  const chance = (p) => random.uniform() < p;
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];

  function number({ type, minimum, exclusiveMinimum, maximum, exclusiveMaximum }) {
    const low = minimum ?? exclusiveMinimum ?? 0;
    const high = Math.min(maximum ?? exclusiveMaximum ?? Infinity, low + pick([1, 5, 50]));
    const value = low + random.uniform() * (high - low);
    return type === 'integer' ? Math.ceil(value) : value;
  }

  /** A value that fits the schema, as far as types and bounds go. */
  function valid(schema) {
    if (schema.$ref) return valid(openapi.components.schemas[schema.$ref.split('/').at(-1)]);
    if ('const' in schema) return schema.const;
    if (schema.enum) return pick(schema.enum);
    if (schema.oneOf ?? schema.anyOf) return valid(pick(schema.oneOf ?? schema.anyOf));
    const type = pick([schema.type].flat());
    if (type === 'array')
      return Array.from({ length: (schema.minItems ?? 0) + pick([0, 1, 2]) }, () => valid(schema.items));
    if (type === 'object') {
      const chosen = Object.entries(schema.properties ?? {}).filter(
        ([name]) => schema.required?.includes(name) || chance(0.25),
      );
      return Object.fromEntries(chosen.map(([name, inner]) => [name, valid(inner)]));
    }
    if (type === 'number' || type === 'integer') return number({ ...schema, type });
    if (type === 'boolean') return chance(0.5);
    return type === 'null' ? null : pick(TEXTS);
  }

  /** The value with one part rescaled, dropped or replaced by something odd. */
  function mutated(value) {
    if (typeof value === 'number' && chance(0.6)) return value * pick([1e-9, 0.1, 0.9, 2, 1e6]);
    if (typeof value !== 'object' || value === null || chance(0.05)) return pick(ODD_VALUES);
    const key = pick(Object.keys(value)) ?? 'unknown';
    return Object.assign(structuredClone(value), { [key]: chance(0.1) ? undefined : mutated(value[key]) });
  }
  return { chance, pick, valid, mutated };
}
