// Drags on their way to Python: one request in flight, and only the newest waiting.

/**
 * @typedef {{start: number, handles?: Record<string, number[]>, error?: string, dragged?: boolean,
 *   answered?: string, seek?: [number, number]}} Status
 */

const PATIENCE = 6000;

export class Link {
  /** Where the handles are. The hand's own moves count at once. @type {Record<string, number[]>} */
  positions = {};
  /** @type {Record<string, number[]>} */
  #waiting = {};
  #ticket = "";
  #timer = 0;

  /** @param {{send: (message: object) => void, moved: () => void, late: () => void}} on */
  constructor(on) {
    this.on = on;
  }

  /** @param {string} name @param {number[]} to */
  move(name, to) {
    this.positions = { ...this.positions, [name]: to };
    this.#waiting[name] = to;
    this.on.moved();
    this.#sendNewest();
  }

  /** @param {Status} status */
  receive(status) {
    if (status.answered === this.#ticket) this.close();
    if (!this.#ticket) this.positions = { ...status.handles, ...this.#waiting };
    this.#sendNewest();
  }

  /** Stop waiting for an answer. */
  close() {
    this.#ticket = "";
    clearTimeout(this.#timer);
  }

  #sendNewest() {
    if (this.#ticket || !Object.keys(this.#waiting).length) return;
    const moves = this.#waiting;
    this.#waiting = {};
    this.#ticket = String(Math.random());
    this.#timer = setTimeout(this.on.late, PATIENCE);
    this.on.send({ ticket: this.#ticket, moves });
  }
}
