import { mix } from "./vectors.js";

/** @import { When } from "./types.js" */

const PAST = 0.5;

/** A time in a track, which lies between two frames while a change is being eased. */
export class Moment {
  /** @param {number} time @param {boolean} foresee */
  constructor(time, foresee) {
    this.before = Math.floor(time);
    this.after = Math.ceil(time);
    this.part = time - this.before;
    this.foresee = foresee;
  }

  /** How strongly item i shows, from 0 to 1. @param {When} when @param {number} i */
  strength(when, i) {
    const before = this.#at(when, i, this.before);
    return this.part ? mix(before, this.#at(when, i, this.after), this.part) : before;
  }

  /** 1 while item i is the present one, and 0 before and after. @param {When} when @param {number} i */
  presence(when, i) {
    const during = (/** @type {number} */ frame) =>
      Number(frame >= when.start[i] && frame < when.stop[i]);
    return mix(during(this.before), during(this.after), this.part);
  }

  /** @param {When} when @param {number} i */
  entering(when, i) {
    return this.part > 0 && when.start[i] === this.after;
  }

  /** How far item i has gone into its past, from 0 to 1. @param {When} when @param {number} i */
  gone(when, i) {
    return when.stop[i] <= this.before ? 1 : when.stop[i] === this.after ? this.part : 0;
  }

  /** @param {When} when @param {number} i @param {number} frame */
  #at(when, i, frame) {
    if (frame < when.start[i]) return this.foresee ? when.ahead : 0;
    if (frame < when.stop[i]) return 1;
    const fade = when.linger ? PAST * (1 - (frame - when.stop[i]) / when.linger) : 0;
    return Math.max(fade, when.floor);
  }
}
