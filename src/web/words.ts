/** `purchaseFrequency` or `sales-change` as "Purchase frequency" or "Sales change". */
export function inWords(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const count = (value: number): string => value.toLocaleString('en');

export const instant = (time: string): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

const MODEL_NAMES: Record<string, string> = {
  dirichlet: 'Dirichlet: brand benchmarks',
  lind: 'LIND: rivals from your own customers',
  'bb-nbd': 'BB/NBD: share of wallet, all shoppers',
  'bb-snbd': 'BB/sNBD: share of wallet, category buyers',
  'lind-validation': 'LIND validation: accuracy on a full panel',
  nbd: 'NBD: repeat buying',
  lsd: 'LSD: repeat buying, from buyers only',
  'hard-core-nbd': 'Hard-core NBD: some never buy',
  nseg: 'NSEG: new-product forecast',
};

export const modelTitle = (model: string): string => MODEL_NAMES[model] ?? model;
export const modelName = (model: string): string => modelTitle(model).replace(/:.*/, '');
