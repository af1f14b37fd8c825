import { dot } from "./vectors.js";

/** An orthographic map from world coordinates to pixels, with y downwards. */
export class Projection {
  /**
   * @param {number[]} center the world point in the middle of the panel
   * @param {number} scale pixels to a world unit
   * @param {number[]} size the panel's width and height
   * @param {number} a the azimuth
   * @param {number} e the elevation
   */
  constructor(center, scale, size, a, e) {
    const { sin, cos } = Math;
    this.center = center;
    this.dim = center.length;
    this.scale = scale;
    this.size = size;
    // Rows point right, down, and towards the eye.
    this.turn =
      this.dim === 2
        ? [
            [1, 0],
            [0, -1],
            [0, 0],
          ]
        : [
            [cos(a), sin(a), 0],
            [sin(a) * sin(e), -cos(a) * sin(e), -cos(e)],
            [sin(a) * cos(e), -cos(a) * cos(e), sin(e)],
          ];
  }

  /** A world vector as (right, down, nearer), in pixels. @param {ArrayLike<number>} vector */
  direction(vector) {
    return this.turn.map((axis) => this.scale * dot(axis, vector));
  }

  /**
   * Row i of a flat table of world points, as (x, y, nearness).
   * @param {ArrayLike<number>} table
   */
  point(table, i = 0) {
    const { center, dim, scale, size, turn } = this;
    const xyz = [size[0] / 2, size[1] / 2, 0];
    for (let k = 0; k < dim; k++) {
      const offset = scale * (table[i * dim + k] - center[k]);
      xyz[0] += turn[0][k] * offset;
      xyz[1] += turn[1][k] * offset;
      xyz[2] += turn[2][k] * offset;
    }
    return xyz;
  }

  /** The world vector, in the plane of the screen, that moves by these pixels. @param {number[]} by */
  back(by) {
    return this.center.map(
      (_, k) => (by[0] * this.turn[0][k] + by[1] * this.turn[1][k]) / this.scale,
    );
  }
}

/**
 * The unit square, stretched to fill a panel less room for the ticks.
 * @param {import("./types.js").Ruling} ruling @param {number[]} size
 */
export function plotProjection(ruling, size) {
  const left = 18 + 8.5 * Math.max(0, ...ruling.y_ticks.map(([, text]) => text.length));
  const [width, height] = [size[0] - left - 22, size[1] - 46 - 36];
  const view = new Projection(
    [(size[0] / 2 - left) / width, (size[1] / 2 - 46) / height],
    1,
    size,
    0,
    0,
  );
  view.turn[0][0] = width;
  view.turn[1][1] = -height;
  return view;
}
