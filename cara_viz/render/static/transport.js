// The row of controls under the picture.
import { box, button, html, icon, write } from "./dom.js";

/** @import { Playback } from "./playback.js" */

const SPEEDS = [0.5, 1, 2, 4, 16, 64];
const ICONS = {
  Previous: "M2 2h2v12H2zm12 0v12L5 8z",
  Next: "M12 2h2v12h-2zM2 2v12l9-6z",
  Play: "M3 2v12l11-6z",
  Pause: "M3 2h4v12H3zm6 0h4v12H9z",
};

export class Transport {
  #slider = html("input", { type: "range", min: 0, value: 0, "aria-label": "Frame" });
  #counter = html("span", { class: "cara-counter" });

  /** @param {Playback} playback */
  constructor(playback) {
    this.playback = playback;
    /** @param {"Previous" | "Next"} name @param {number} by */
    const stepper = (name, by) => {
      const step = () => playback.seek(playback.frame + by);
      const node = button("", step, { "aria-label": name, title: name, class: "cara-stepper" });
      node.append(icon(ICONS[name]));
      return node;
    };
    this.play = button("", () => playback.toggle(), { class: "cara-play" });
    const options = SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`));
    const speed = html("select", { "aria-label": "Speed" }, ...options);
    speed.value = "1";
    speed.addEventListener("change", () => playback.setSpeed(Number(speed.value)));
    this.#slider.addEventListener("input", () => playback.seek(Number(this.#slider.value)));
    const buttons = [stepper("Previous", -1), this.play, stepper("Next", 1)];
    this.element = box("transport", ...buttons, this.#slider, this.#counter, speed);
  }

  /** @param {import("./types.js").Scene} scene */
  show({ step, steps, closing }) {
    const { frame, frames, playing } = this.playback;
    const name = playing ? "Pause" : "Play";
    if (this.play.textContent !== name) this.play.replaceChildren(icon(ICONS[name]), name);
    const text = closing ? `step ${step[frame]} of ${steps}` : `${frame + 1} of ${frames}`;
    this.element.hidden = frames < 2;
    write(this.#counter, text);
    this.#counter.style.minWidth = `${7 + 2 * String(steps).length}ch`;
    this.#slider.max = String(frames - 1);
    this.#slider.value = String(frame);
    this.#slider.setAttribute("aria-valuetext", text);
  }
}
