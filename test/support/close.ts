/**
 * Asserts |actual − expected| ≤ max(relative · |expected|, absolute). Where `expected` is an array or an
 * object, each of its entries is compared: arrays must be of one length, objects may have further keys,
 * and whatever is not a number must be equal. A failure lists every entry that is off.
 */
export function expectClose(actual, expected, relative, absolute = 0) {
  const misses = [];
  const compare = (got, wanted, path) => {
    if (typeof wanted === 'number' && Number.isFinite(wanted)) {
      const tolerance = Math.max(relative * Math.abs(wanted), absolute);
      if (typeof got !== 'number' || !(Math.abs(got - wanted) <= tolerance))
        misses.push(`${path} is ${got}, expected ${wanted} ± ${tolerance.toPrecision(2)}`);
    } else if (typeof wanted === 'object' && wanted !== null) {
      if (Array.isArray(wanted)) compare(String(got?.length), String(wanted.length), `${path}.length`);
      for (const [key, entry] of Object.entries(wanted)) compare(got?.[key], entry, `${path}.${key}`);
    } else if (wanted === undefined || got !== wanted) {
      // An undefined expectation is a misspelt name, and must not pass.
      misses.push(`${path} is ${got}, expected ${wanted}`);
    }
  };
  compare(actual, expected, 'value');
  expect(misses).toEqual([]);
}
