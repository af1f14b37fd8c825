// Outlines in pixels that stay right at any zoom. Polylines are flat: x, y, x, y, …
import { cross, dot, length, mix, plus, scaled, unit } from "./vectors.js";

const BORDER = 40;

/**
 * A polygon or polyline with all that lies far outside the panel folded onto a border.
 * @param {number[]} points @param {number[]} size @param {boolean} closed
 */
export function clipped(points, size, closed) {
  let xy = points;
  for (let side = 0; side < 4; side++) {
    const axis = side >> 1;
    const sign = side & 1 ? 1 : -1;
    const limit = sign > 0 ? size[axis] + BORDER : BORDER;
    let outside = false;
    for (let i = axis; i < xy.length && !outside; i += 2) outside = sign * xy[i] > limit;
    if (!outside) continue;
    const kept = [];
    for (let i = 0, j = closed ? xy.length - 2 : 0; i < xy.length; j = i, i += 2) {
      const [before, now] = [sign * xy[j + axis] - limit, sign * xy[i + axis] - limit];
      if (before <= 0 !== now <= 0) {
        const share = before / (before - now);
        kept.push(mix(xy[j], xy[i], share), mix(xy[j + 1], xy[i + 1], share));
      }
      if (now <= 0) kept.push(xy[i], xy[i + 1]);
    }
    xy = kept;
  }
  return xy;
}

/**
 * center + a cos t + b sin t, with more points wherever the panel would show a corner.
 * @param {number[]} center @param {number[]} a @param {number[]} b @param {number[]} size
 * @param {number} start @param {number} stop
 */
export function arc(center, a, b, size, start, stop) {
  const at = (/** @type {number} */ t) => {
    const [c, s] = [Math.cos(t), Math.sin(t)];
    return [center[0] + a[0] * c + b[0] * s, center[1] + a[1] * c + b[1] * s, t];
  };
  let last = at(start);
  const xy = [last[0], last[1]];
  /** @param {number[]} q @param {number} depth */
  const reach = (q, depth) => {
    const p = last;
    const m = at((p[2] + q[2]) / 2);
    const bulge = Math.abs(m[0] - (p[0] + q[0]) / 2) + Math.abs(m[1] - (p[1] + q[1]) / 2);
    const seen = (/** @type {number} */ k) =>
      Math.min(p[k], q[k]) - 2 * bulge < size[k] && Math.max(p[k], q[k]) + 2 * bulge > 0;
    if (bulge > 0.25 && depth < 30 && xy.length < 4000 && seen(0) && seen(1)) {
      reach(m, depth + 1);
      reach(q, depth + 1);
    } else {
      xy.push(q[0], q[1]);
      last = q;
    }
  };
  for (let i = 1; i <= 12; i++) reach(at(mix(start, stop, i / 12)), 0);
  return xy;
}

/** Two orthonormal vectors at right angles to a unit vector. @param {number[]} normal */
export function planeAcross(normal) {
  const sizes = normal.map(Math.abs);
  const least = sizes.indexOf(Math.min(...sizes));
  const a = unit(cross(normal, [Number(least === 0), Number(least === 1), Number(least === 2)]));
  return [a, cross(normal, a)];
}

/** The unit u that `axes` (3×3, in pixels) sends straight towards the eye. @param {number[][]} axes */
export function lineOfSight(axes) {
  const sight = cross(axes[0], axes[1]);
  if (!length(sight)) return [0, 0, 1];
  return scaled(unit(sight), dot(axes[2], sight) < 0 ? -1 : 1);
}

/**
 * The points of the half ball half·u ≥ 0 that make its outline, seen along `sight`.
 * @param {number[]} sight @param {number[]} half
 */
export function halfOutline(sight, half) {
  const side = plus(half, sight, -dot(half, sight));
  const a = length(side) > 1e-9 ? unit(side) : planeAcross(sight)[0];
  const b = cross(sight, a);
  // The dome's side is half of the ball's own outline; the other is half of the cut's rim.
  const rim = scaled(cross(half, b), dot(cross(half, b), a) > 0 ? -1 : 1);
  const turns = Array.from({ length: 49 }, (_, i) => Math.PI * (i / 48 - 0.5));
  return [
    ...turns.map((t) => plus(scaled(a, Math.cos(t)), b, Math.sin(t))),
    ...turns.map((t) => plus(scaled(rim, Math.cos(t)), b, -Math.sin(t))),
  ];
}
