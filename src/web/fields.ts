// A labelled control for a field of a request.
import { el } from './dom.ts';
import { isOfType, type Field } from './schema.ts';
import { inWords } from './words.ts';

export type Choices = [value: string, label: string][];

export interface Look {
  label?: string;
  hint?: string;
  choices?: Choices;
  /** The id of a datalist. */
  suggestions?: string;
}

function labelOf(path: string): string {
  const name = path.split('.').at(-1)!;
  // A parameter keeps its symbol: r is not R.
  if (path.startsWith('parameters.') && name.length <= 5) return name;
  if (path.startsWith('summary.category.')) return inWords(`category${inWords(name)}`);
  return path.startsWith('secondPeriod.') ? `Second period: ${inWords(name).toLowerCase()}` : inWords(name);
}

function choicesOf({ schema }: Field): Choices | undefined {
  const values = isOfType(schema, 'boolean') ? ['true', 'false'] : schema.enum;
  return values && [['', 'Default'], ...values.map((value): Choices[0] => [value, value])];
}

function hintOf({ schema: { description = '', items, type } }: Field): string {
  const form = items?.properties
    ? `A line for each: ${Object.keys(items.properties).slice(0, 4).join(', ')}. A header line may name the columns.`
    : items
      ? `A list with commas${items.enum ? `, from ${items.enum.join(', ')}` : ''}.`
      : type === 'object'
        ? 'As JSON.'
        : '';
  return `${description.replaceAll('`', '')} ${form}`.trim();
}

export function fieldView(field: Field, text = '', look: Look = {}): HTMLElement {
  const id = `field-${field.path}`;
  const { choices = choicesOf(field), label = labelOf(field.path), hint = hintOf(field) } = look;
  const isTable = Boolean(field.schema.items?.properties);
  const control = choices
    ? el(
        'select',
        {},
        ...choices.map(([value, name]) => el('option', { value, selected: value === text }, name)),
      )
    : isTable
      ? el('textarea', { value: text, rows: 9, wrap: 'off', spellcheck: false })
      : el('input', { value: text, autocomplete: 'off', spellcheck: false });
  Object.assign(control, { id, name: field.path });
  control.setAttribute('aria-describedby', `${id}-error ${id}-hint`);
  if (look.suggestions) control.setAttribute('list', look.suggestions);
  return el(
    'div',
    { className: isTable ? 'field whole' : 'field' },
    el('label', { htmlFor: id }, label),
    control,
    el(
      'div',
      {},
      el('p', { id: `${id}-error`, className: 'error', role: 'alert' }),
      el('p', { id: `${id}-hint`, className: 'hint' }, hint),
    ),
  );
}

/** The trimmed text of every field, empty ones included. */
export function textsIn(container: Element): Record<string, string> {
  const controls = container.querySelectorAll<HTMLInputElement>('.field [name]');
  return Object.fromEntries([...controls].map(({ name, value }) => [name, value.trim()]));
}
