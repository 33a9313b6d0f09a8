/** @example histogramOf({ 0: 50, 1: 30, '2+': 20 }) // the last class is open */
export const histogramOf = (classes) =>
  Object.entries(classes)
    .map(([label, shoppers]) => ({
      purchases: parseInt(label),
      shoppers,
      ...(label.endsWith('+') && { orMore: true }),
    }))
    .sort((a, b) => a.purchases - b.purchases);

/** For `toThrow`: an InputError with this code, whose message matches. */
export const refusal = (code, message) =>
  expect.objectContaining({ name: 'InputError', code, message: expect.stringMatching(message) });

/** For `toEqual`: a warning with this code, whose message matches. */
export const warning = (code, message) => ({ code, message: expect.stringMatching(message) });

export const total = (values) => values.reduce((a, b) => a + b, 0);

/** UK toothpaste in one quarter (Goodhardt, Ehrenberg and Chatfield 1984). */
export const TOOTHPASTE = {
  shoppers: 5240,
  category: { penetration: 0.56, purchaseFrequency: 2.6 },
  brands: [
    { name: 'Colgate DC', marketShare: 0.25, penetration: 0.2 },
    { name: 'Macleans', marketShare: 0.19, penetration: 0.17 },
    { name: 'Close Up', marketShare: 0.1, penetration: 0.09 },
    { name: 'Signal', marketShare: 0.1, penetration: 0.08 },
    { name: 'Ultrabrite', marketShare: 0.09, penetration: 0.08 },
    { name: 'Gibbs SR', marketShare: 0.08, penetration: 0.07 },
    { name: 'Boots', marketShare: 0.03, penetration: 0.03 },
    { name: 'Sainsbury', marketShare: 0.02, penetration: 0.02 },
  ],
};

/** Purchases of X, Y and Z by the 20 buyers among 200 shoppers (Ehrenberg 1988, Table C7). */
// prettier-ignore
export const EHRENBERG_BUYERS = [
  [7, 4, 0], [4, 0, 2], [2, 0, 3], [1, 3, 0], [2, 2, 0], [1, 1, 2], [2, 0, 1], [1, 2, 0], [1, 1, 1], [1, 1, 0],
  [1, 1, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1], [0, 1, 0], [0, 0, 1], [0, 0, 1], [0, 0, 1], [1, 0, 0],
];
