// The examples on offer, which are the files that the manual sends with curl.
import { call, callJson } from './api.ts';
import type { DataStep, Source } from './data-step.ts';
import { byId, el } from './dom.ts';
import { clearErrors, showError } from './errors.ts';
import type { ModelStep } from './model-step.ts';

interface Example {
  title: string;
  source: Source;
  file: string;
  request: { model: string; label?: string; panel?: object };
}

const EXAMPLES: Example[] = [
  { title: 'UK toothpaste', source: 'figures', file: 'toothpaste.json', request: { model: 'dirichlet' } },
  {
    title: 'Simulated panel',
    source: 'file',
    file: 'simulated-panel.csv',
    request: { model: 'dirichlet', panel: { shoppers: 1500, from: 1, to: 26 } },
  },
  {
    title: 'Simulated rivals',
    source: 'figures',
    file: 'competitive-inference.json',
    request: { model: 'lind' },
  },
  { title: 'Made-up promotion', source: 'figures', file: 'trend-table.json', request: { model: 'nbd' } },
  {
    title: 'Simulated launch',
    source: 'file',
    file: 'simulated-launch.csv',
    request: { model: 'nseg', panel: { to: '2025-07-01' } },
  },
  {
    title: 'Known parameters',
    source: 'parameters',
    file: 'known-parameters.json',
    request: { model: 'dirichlet' },
  },
];

async function load(
  { title, source, file, request }: Example,
  data: DataStep,
  model: ModelStep,
): Promise<void> {
  const path = `/page/examples/${file}`;
  const labelled = { label: title, ...request };
  if (source === 'file') {
    const reading = data.useFile(new File([await (await call(path)).blob()], file));
    model.fillFrom(labelled);
    await reading;
  } else {
    const figures = await callJson<object>(path);
    data.choose(source);
    model.fillFrom({ ...labelled, ...figures });
  }
}

export function offerExamples(data: DataStep, model: ModelStep): void {
  for (const example of EXAMPLES) {
    const onclick = () => {
      clearErrors(byId('fit', HTMLElement));
      load(example, data, model).catch((error) => showError(error, byId('examples-error', HTMLElement)));
    };
    byId('examples', HTMLElement).append(el('button', { type: 'button', onclick }, example.title));
  }
}
