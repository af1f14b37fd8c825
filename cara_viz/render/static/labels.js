// Put each label beside its mark, where it covers the least.
import { clamp, dot, mix } from "./vectors.js";

/** @import { Label, Shape } from "./types.js" */

const HEIGHT = 18;
const WAYS = Array.from({ length: 12 }, (_, i) => [
  Math.cos((i * Math.PI) / 6),
  Math.sin((i * Math.PI) / 6),
]);

/** Points on the strong shapes, as x, y and the cost of covering it. @param {Shape[]} shapes */
function obstaclesOf(shapes) {
  const found = [];
  for (const { xy, radii, style, line, fill, closed } of shapes) {
    if (radii) {
      if (style.size <= 4 || line <= 0.6) continue;
      for (let i = 0; i < xy.length; i += 2) found.push([xy[i], xy[i + 1], 30]);
    } else if (fill === 1 || line * style.width > 1) {
      let next = 0;
      for (let i = closed ? 0 : 2; i < xy.length; i += 2) {
        const j = (i || xy.length) - 2;
        const span = Math.hypot(xy[i] - xy[j], xy[i + 1] - xy[j + 1]);
        for (; next < span; next += 6) {
          found.push([mix(xy[j], xy[i], next / span), mix(xy[j + 1], xy[i + 1], next / span), 1]);
        }
        next -= span;
      }
    }
  }
  return found;
}

/**
 * The centre of each label.
 * @param {Label[]} labels @param {Shape[]} shapes @param {number[]} size
 * @param {(text: string) => number} measure
 */
export function placed(labels, shapes, size, measure) {
  const obstacles = labels.length ? obstaclesOf(shapes) : [];
  /** @type {{center: number[], half: number[]}[]} */
  const boxes = [];
  for (const { text, at, gap, towards } of labels) {
    const half = [measure(text) / 2 + 2, HEIGHT / 2];
    const range = 2 * half[0] + gap + 40;
    const near = obstacles.filter((o) => Math.hypot(o[0] - at[0], o[1] - at[1]) < range);
    let best = { cost: Infinity, center: at };
    for (const further of [0, 14]) {
      for (const way of WAYS) {
        const edge = 1 / Math.max(Math.abs(way[0]), Math.abs(way[1]));
        const center = half.map((h, k) =>
          clamp(at[k] + way[k] * (gap + further + edge * h), h, Math.max(size[k] - h, h)),
        );
        /** @param {number[]} other @param {number} wide @param {number} high */
        const meets = (other, wide, high) =>
          Math.abs(center[0] - other[0]) < half[0] + wide &&
          Math.abs(center[1] - other[1]) < half[1] + high;
        let cost = further / 4 - dot(way, towards);
        for (const obstacle of near) if (meets(obstacle, 3, 3)) cost += obstacle[2];
        for (const box of boxes) if (meets(box.center, box.half[0], box.half[1])) cost += 1000;
        if (cost < best.cost) best = { cost, center };
      }
    }
    boxes.push({ center: best.center, half });
  }
  return boxes.map((box) => box.center);
}
