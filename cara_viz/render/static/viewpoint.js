import { Projection } from "./projection.js";
import { blend, clamp, lastUpTo, length, mix, plus, row } from "./vectors.js";

/**
 * @import { Camera } from "./types.js"
 * @typedef {{center: number[], reach: number[], turn: number}} Shot
 */

/** @param {Camera} camera @param {number} i @returns {Shot} */
function shotOf(camera, i) {
  const dim = camera.centers.length / camera.starts.length;
  return {
    center: row(camera.centers, i, dim),
    reach: row(camera.reaches, i, 2),
    turn: camera.turns[i],
  };
}

/** Whether shot `old` still does for `next`. @param {Shot} old @param {Shot} next */
function serves(old, next) {
  const [have, need] = [length(old.reach), length(next.reach)];
  return need > 0.5 * have && need + length(plus(old.center, next.center, -1)) < 1.2 * have;
}

/** The scene's camera, together with the reader's own turning, zooming and panning. */
export class Viewpoint {
  zoom = 1;
  pan = [0, 0];
  follow = true;
  /** Set during a drag, so that the world holds still under the hand. @type {Shot | null} */
  #held = null;

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    this.home = shotOf(camera, 0);
    this.azimuth = camera.azimuth;
    this.elevation = camera.elevation;
  }

  /**
   * Take a new run's camera, but keep the view unless it would now miss the picture.
   * @param {Camera} camera @param {boolean} dragged
   */
  adopt(camera, dragged) {
    const home = shotOf(camera, 0);
    this.camera = camera;
    if (home.center.length !== this.home.center.length) this.reset();
    else if (!dragged && !serves(this.home, home)) this.home = home;
  }

  reset() {
    this.home = shotOf(this.camera, 0);
    this.azimuth = this.camera.azimuth;
    this.elevation = this.camera.elevation;
    this.zoom = 1;
    this.pan = [0, 0];
    this.#held = null;
  }

  /** Whether `reset` would change the view. */
  get moved() {
    const turned = this.azimuth !== this.camera.azimuth || this.elevation !== this.camera.elevation;
    const stale = !serves(this.home, shotOf(this.camera, 0));
    return turned || stale || this.zoom !== 1 || length(this.pan) > 0;
  }

  /** Freeze the shot of this time; null lets go. @param {number | null} time */
  hold(time) {
    this.#held = time === null ? null : this.#shot(Math.round(time));
  }

  /** Orbit a solid, or slide a plane, by these pixels. @param {number[]} by */
  drag(by) {
    if (this.home.center.length === 2) this.pan = plus(this.pan, by);
    else {
      this.azimuth -= by[0] / 120;
      this.elevation = clamp(this.elevation + by[1] / 120, -1.55, 1.55);
    }
  }

  /** Zoom about a pixel, given from the middle. @param {number} factor @param {number[]} about */
  magnify(factor, about) {
    const zoom = clamp(this.zoom * factor, 0.05, 1e4);
    if (this.home.center.length === 2) this.pan = blend(about, this.pan, zoom / this.zoom);
    this.zoom = zoom;
  }

  /** @param {number} time @param {number[]} size */
  projection(time, size) {
    const [from, to] = [this.#shot(Math.floor(time)), this.#shot(Math.ceil(time))];
    const [near, far] = [from, to].map(({ reach }) =>
      Math.max((2 * reach[0]) / size[0], (2 * reach[1]) / size[1]),
    );
    const scale = this.zoom / mix(near, far, time % 1);
    const center = blend(from.center, to.center, time % 1);
    const azimuth = this.azimuth + mix(from.turn, to.turn, time % 1);
    const view = new Projection(center, scale, size, azimuth, this.elevation);
    view.center = plus(center, view.back(this.pan), -1);
    return view;
  }

  /** @param {number} frame */
  #shot(frame) {
    const index = this.follow ? lastUpTo(this.camera.starts, frame) : 0;
    return this.#held ?? (index > 0 ? shotOf(this.camera, index) : this.home);
  }
}
