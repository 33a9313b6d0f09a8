type Child = Node | string | null | undefined | false;

/** An element. Strings become text nodes, so that nothing a user wrote is ever read as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} #${id}.`);
  return element;
}

/** A table that scrolls sideways by itself, also by keyboard. */
export function table(name: string, headings: Child[], rows: Child[][]): HTMLElement {
  return el(
    'div',
    { className: 'scroll', tabIndex: 0, role: 'group', ariaLabel: name },
    el(
      'table',
      {},
      el('thead', {}, el('tr', {}, ...headings.map((heading) => el('th', { scope: 'col' }, heading)))),
      el('tbody', {}, ...rows.map((row) => el('tr', {}, ...row.map((cell) => el('td', {}, cell))))),
    ),
  );
}

export function onSubmit(form: HTMLFormElement, action: () => Promise<unknown>): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void action();
  });
}
