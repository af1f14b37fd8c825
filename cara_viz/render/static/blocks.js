// Bars and tiles: marks whose items are rows of numbers, drawn as rectangles.
import { mix } from "./vectors.js";

/**
 * @import { Projection } from "./projection.js"
 * @import { Moment } from "./timing.js"
 * @import { Bars, Shape, Style, Tiles } from "./types.js"
 */

/**
 * The rectangles of item i. While it enters, its numbers move from those of the item it replaces.
 * @param {Bars | Tiles} mark @param {Style} style @param {number} i @param {Projection} view
 * @param {Moment} moment
 */
export function blocksOf(mark, style, i, view, moment) {
  const { when } = mark;
  /** @param {number} item */
  const replaces = (item) =>
    moment.entering(when, item) && when.stop[item - 1] === when.start[item];
  if (replaces(i + 1)) return [];
  const strength = replaces(i) ? 1 : moment.strength(when, i);
  const table = mark.type === "Bars" ? mark.tops : mark.values;
  const count = table.length / when.start.length;
  const below = { ...style, color: "red" };
  /** @type {Shape[]} */
  const shapes = [];
  /** @param {Style} look @param {number[]} corners @param {number} share */
  const add = (look, corners, share) => {
    // Whole pixels, so that neighbours meet without a seam.
    const [[a, b], [end, d]] = [0, 1].map((k) => view.point(corners, k).map(Math.round));
    const c = Math.max(end, a + 1);
    const fill = strength * share * look.fill;
    if (b === d || share <= 0.01) return;
    shapes.push({
      style: look,
      layer: look.layer,
      xy: [a, b, c, b, c, d, a, d],
      line: 0,
      fill,
      closed: true,
    });
  };
  for (let j = 0; j < count; j++) {
    const now = table[i * count + j];
    const value = replaces(i) ? mix(table[(i - 1) * count + j], now, moment.part) : now;
    if (mark.type === "Bars") {
      add(style, [mark.x[j] - mark.width / 2, mark.base, mark.x[j] + mark.width / 2, value], 1);
    } else {
      const x = mark.corner[0] + mark.side * (j % mark.columns);
      const y = mark.corner[1] - mark.side * Math.floor(j / mark.columns);
      add(
        value > 0 ? style : below,
        [x, y, x + mark.side, y - mark.side],
        Math.min(Math.abs(value), 1),
      );
    }
  }
  return shapes;
}
