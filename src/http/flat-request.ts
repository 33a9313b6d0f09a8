// A multipart request sends a file with flat fields. Each field goes where a JSON request would have it.
import { Type, type Static, type TObject, type TSchema } from '@sinclair/typebox';
import { DatasetOptions } from '../schemas/datasets.ts';
import { fromText, propertiesOf, type TextFields } from './text-fields.ts';
import { validated } from './validation.ts';

/** The file is the source, so these have no place beside it. */
const REPLACED_BY_FILE = ['summary', 'parameters', 'histogram', 'secondPeriod', 'panel', 'datasetId'];

type Place = 'dataset' | 'request' | 'panel' | 'options';

function placesOf(request: TSchema): Map<string, { place: Place; schema: TSchema }> {
  const own = propertiesOf(request);
  const groups: [Place, TSchema | undefined][] = [
    ['options', own.get('options')],
    ['panel', own.get('panel')],
    ['request', request],
    ['dataset', DatasetOptions],
  ];
  const entries = groups.flatMap(([place, group]) =>
    [...propertiesOf(group)].map(([name, schema]) => [name, { place, schema }] as const),
  );
  return new Map(entries.filter(([name]) => !REPLACED_BY_FILE.includes(name)));
}

const flatSchemas = new WeakMap<TSchema, TObject>();

/** The flat fields that go with a request's schema. */
export function flatSchemaOf(request: TSchema): TObject {
  let flat = flatSchemas.get(request);
  if (!flat) {
    const properties = [...placesOf(request)].map(
      ([name, { schema }]) => [name, Type.Optional(schema)] as const,
    );
    flatSchemas.set(
      request,
      (flat = Type.Object(Object.fromEntries(properties), { additionalProperties: false })),
    );
  }
  return flat;
}

/** The dataset's options and the request that flat fields stand for, both validated. */
export function nestFields<Request extends TSchema>(
  schema: Request,
  fields: TextFields,
): { options: DatasetOptions; request: Static<Request> } {
  const flat = flatSchemaOf(schema);
  const places = placesOf(schema);
  const groups: Record<Place, Record<string, unknown>> = {
    dataset: {},
    request: {},
    panel: { datasetId: 'upload' },
    options: {},
  };
  for (const [name, value] of Object.entries(validated(flat, fromText(flat, fields))))
    groups[places.get(name)!.place][name] = value;
  const options = { ...(groups.request.options as object | undefined), ...groups.options };
  const request = {
    ...groups.request,
    panel: groups.panel,
    ...(Object.keys(options).length > 0 && { options }),
  };
  return { options: groups.dataset, request: validated(schema, request) };
}
