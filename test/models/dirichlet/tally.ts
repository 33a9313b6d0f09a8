// Panel tallies by plain counting, so that the models are tested without the file reader.
import { histogramOf, total } from '../fixtures.ts';

/** How many of the purchases are of the brand; null stands for any brand. */
export function countOf(purchases, brand) {
  if (brand === null) return purchases.length;
  let count = 0;
  for (const bought of purchases) if (bought === brand) count++;
  return count;
}

function repeatTotals(shoppers, brand) {
  if (!shoppers[0].next) return null;
  const totals = {
    buyers: 0,
    purchases: 0,
    repeatBuyers: 0,
    repeatPurchases: 0,
    newBuyers: 0,
    newPurchases: 0,
    lapsedPurchases: 0,
  };
  for (const { purchases, next } of shoppers) {
    const first = countOf(purchases, brand);
    const second = countOf(next, brand);
    if (first > 0) totals.buyers++;
    totals.purchases += first;
    if (second === 0) {
      totals.lapsedPurchases += first;
    } else if (first > 0) {
      totals.repeatBuyers++;
      totals.repeatPurchases += second;
    } else {
      totals.newBuyers++;
      totals.newPurchases += second;
    }
  }
  return totals;
}

function brandTally(shoppers, name, brand) {
  const cells = new Map();
  let [followed, repeated] = [0, 0];
  for (const { purchases } of shoppers) {
    const [n, r] = [purchases.length, countOf(purchases, brand)];
    if (r === 0) continue;
    const key = n * n + r;
    cells.set(key, [n, r, (cells.get(key)?.[2] ?? 0) + 1]);
    for (let i = 1; i < n; i++) {
      if (purchases[i - 1] !== brand) continue;
      followed++;
      if (purchases[i] === brand) repeated++;
    }
  }
  return { name, joint: [...cells.values()], followed, repeated, repeat: repeatTotals(shoppers, brand) };
}

/** The tallies of shoppers given as `{ purchases, next }`, among a base of `size`. */
export function talliesOf(shoppers, names, size = shoppers.length) {
  const buyers = shoppers.filter(({ purchases }) => purchases.length > 0);
  const classes = {};
  for (const { purchases } of buyers) classes[purchases.length] = (classes[purchases.length] ?? 0) + 1;

  const rows = buyers.map(({ purchases }) => names.map((_, brand) => countOf(purchases, brand)));
  const pairs = [];
  for (let first = 0; first < names.length; first++) {
    for (let second = first + 1; second < names.length; second++) {
      const both = rows.filter((row) => row[first] > 0 && row[second] > 0);
      const bought = (brand) => total(both.map((row) => row[brand]));
      if (both.length > 0) pairs.push([first, second, both.length, bought(first), bought(second)]);
    }
  }
  return {
    shoppers: size,
    category: histogramOf(classes),
    categoryRepeat: repeatTotals(shoppers, null),
    brands: names.map((name, brand) => brandTally(shoppers, name, brand)),
    pairs,
  };
}

/** The tallies of rows of purchases per brand, named X, Y and Z. The order of the purchases is arbitrary. */
export function talliesOfCounts(rows, size = rows.length) {
  const shoppers = rows.map((row) => ({
    purchases: row.flatMap((count, brand) => Array(count).fill(brand)),
  }));
  return talliesOf(shoppers, ['X', 'Y', 'Z'].slice(0, rows[0].length), size);
}
