/** @typedef {ArrayLike<number>} Vector */

/** @param {number} x @param {number} low @param {number} high */
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

/** @param {number} a @param {number} b @param {number} t */
export const mix = (a, b, t) => a + (b - a) * t;

/** @param {number[]} a @param {Vector} b @param {number} t */
export const blend = (a, b, t) => a.map((x, i) => mix(x, b[i], t));

/** @param {number[]} a @param {Vector} b */
export const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** @param {number[]} a @param {number} factor */
export const scaled = (a, factor) => a.map((x) => x * factor);

/** a + factor·b. @param {number[]} a @param {Vector} b */
export const plus = (a, b, factor = 1) => a.map((x, i) => x + factor * b[i]);

/** @param {number[]} a */
export const length = (a) => Math.hypot(...a);

/** @param {number[]} a */
export const unit = (a) => scaled(a, 1 / length(a));

/** @param {Vector} a @param {Vector} b */
export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Row i of a flat table. @param {Float64Array} table @param {number} i @param {number} width */
export const row = (table, i, width) => Array.from(table.subarray(i * width, (i + 1) * width));

/** The last index whose entry is at most x, or -1. @param {Vector} sorted @param {number} x */
export function lastUpTo(sorted, x) {
  let [low, high] = [-1, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
