// The draggable points of a panel.
import { arrange, box, html } from "./dom.js";
import { ARROWS, trackPointers } from "./gestures.js";
import { clamp, dot, plus, row, scaled } from "./vectors.js";

/**
 * @import { Projection } from "./projection.js"
 * @typedef {{positions: Record<string, number[]>, move: (name: string, to: number[]) => void}} Movable
 */

const KEY_PIXELS = 8;
const EDGE = 10;

/**
 * The shortest change of a point that moves it by these pixels, or as nearly as it can.
 * @param {number[][]} columns the pixels that a unit of each coordinate moves it
 * @param {number[]} by
 */
function changeFor(columns, by) {
  const [xs, ys] = [0, 1].map((k) => columns.map((column) => column[k]));
  // A little damping keeps this finite on a line, or on a floor seen edge on.
  const damping = 1e-6 * (dot(xs, xs) + dot(ys, ys));
  const [a, b, d] = [dot(xs, xs) + damping, dot(xs, ys), dot(ys, ys) + damping];
  const weights = scaled([d * by[0] - b * by[1], a * by[1] - b * by[0]], 1 / (a * d - b * b));
  return plus(scaled(xs, weights[0]), ys, weights[1]);
}

export class Handles {
  element = box("handles");
  /** @type {Map<string, HTMLElement>} */
  #buttons = new Map();
  /** @type {{view: Projection, embedding: Float64Array, magnify: number} | null} */
  #space = null;

  /** @param {Movable} link @param {(held: boolean) => void} hold */
  constructor(link, hold) {
    this.link = link;
    this.hold = hold;
  }

  /**
   * Put the handles in place, and return their pixels.
   * @param {Projection} view @param {Float64Array | null} embedding @param {number} magnify
   */
  place(view, embedding, magnify) {
    this.#space = embedding && { view, embedding, magnify };
    const size = (embedding?.length ?? 0) / view.dim;
    /** @type {number[][]} */
    const spots = [];
    const buttons = Object.entries(this.link.positions)
      .filter(([, value]) => value.length === size)
      .map(([name, value]) => {
        const node = this.#buttons.get(name) ?? this.#create(name);
        const [x, y] = this.#spot(value);
        spots.push([x, y]);
        const where = value.slice(0, 3).map((coordinate) => Number(coordinate.toPrecision(3)));
        node.style.translate = `${x * magnify}px ${y * magnify}px`;
        node.classList.toggle("cara-away", Math.hypot(...plus([x, y], this.#pixel(value), -1)) > 1);
        node.setAttribute(
          "aria-label",
          `${name}, at ${where.join(", ")}: drag, or use the arrow keys`,
        );
        return node;
      });
    arrange(this.element, buttons);
    return spots;
  }

  /** @param {number[]} value */
  #embed(value) {
    const { view, embedding } = this.#current();
    return view.center.map((_, k) => dot(row(embedding, k, value.length), value));
  }

  /** @param {number[]} value */
  #pixel(value) {
    return this.#current().view.point(this.#embed(value));
  }

  /** A handle that is out of view waits at the edge, where it can be fetched. @param {number[]} value */
  #spot(value) {
    const at = this.#pixel(value);
    return this.#current().view.size.map((size, k) => clamp(at[k], EDGE, size - EDGE));
  }

  #current() {
    if (!this.#space) throw new Error("This panel has no handles");
    return this.#space;
  }

  /** @param {string} name @param {number[]} pixel */
  #moveTo(name, pixel) {
    const { view, embedding } = this.#current();
    const value = this.link.positions[name];
    const columns = value.map((_, j) =>
      view.direction(view.center.map((_, k) => embedding[k * value.length + j])),
    );
    const within = view.size.map((size, k) => clamp(pixel[k], EDGE, size - EDGE));
    this.link.move(name, plus(value, changeFor(columns, plus(within, this.#pixel(value), -1))));
  }

  /** @param {string} name */
  #create(name) {
    const node = html("button", { type: "button", class: "cara-handle", title: name });
    let pointer = [0, 0];
    trackPointers(node, {
      grab: () => {
        pointer = this.#spot(this.link.positions[name]);
        this.hold(true);
      },
      drag: (by) => {
        pointer = plus(pointer, by, 1 / this.#current().magnify);
        this.#moveTo(name, pointer);
      },
      drop: () => this.hold(false),
    });
    node.addEventListener("keydown", (event) => {
      const way = ARROWS[event.key];
      if (!way) return;
      event.preventDefault();
      event.stopPropagation();
      const pixels = event.shiftKey ? 4 * KEY_PIXELS : KEY_PIXELS;
      this.#moveTo(name, plus(this.#spot(this.link.positions[name]), way, pixels));
    });
    this.#buttons.set(name, node);
    return node;
  }
}
