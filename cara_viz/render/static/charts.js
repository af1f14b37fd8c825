// The chart of a measured value against its bound, with a tab for each guarantee.
import { box, html, svg, Tabs } from "./dom.js";
import { key, lineSample } from "./legend.js";
import { lastUpTo, mix } from "./vectors.js";

/** @import { Scene, Series } from "./types.js" */

const WIDTHS = { measured: 2.2, mean: 3, bound: 1.6 };

/** @param {Series} series @param {Scene} scene */
function colorOf({ kind, track }, scene) {
  if (kind === "measured" || scene.tracks.length > 1) return scene.look.trackColors[track];
  return kind === "bound" ? "muted" : "purple";
}

/** @param {Series} series @param {string} color @param {number} opacity */
function curve({ x, y, kind }, color, opacity) {
  const points = Array.from(x, (across, i) => `${across.toFixed(4)},${(1 - y[i]).toFixed(4)}`);
  const line = svg("polyline", {
    points: points.join(" "),
    opacity,
    style: `stroke: var(--cara-${color})`,
    "stroke-width": WIDTHS[kind],
    "stroke-dasharray": kind === "bound" ? "6 4" : "none",
  });
  return svg(
    "svg",
    { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": "true" },
    line,
  );
}

/** @param {string} name @param {string} side @param {[number, string][]} ticks */
function tickMarks(name, side, ticks) {
  return ticks.map(([place, text]) =>
    html("div", { class: name, style: `${side}: ${100 * place}%` }, html("span", {}, text)),
  );
}

export class Charts {
  #tabs = new Tabs("Guarantee", (_, index) => this.#choose(index));
  #body = box("figure");
  element = box("chart", this.#tabs.element, this.#body);
  #chosen = 0;
  #done = 0;
  /** @type {Scene | null} */
  #scene = null;
  /** @type {{series: Series, drawn: SVGElement, dot: HTMLElement}[]} */
  #growing = [];

  /** @param {Scene} scene */
  load(scene) {
    const name = this.#scene?.charts[this.#chosen]?.name;
    this.#scene = scene;
    this.element.hidden = !scene.charts.length;
    const same = scene.charts.findIndex((chart) => chart.name === name);
    this.#choose(Math.max(same, 0));
  }

  /** Draw each run as far as this many steps, which need not be whole. @param {number} done */
  show(done) {
    this.#done = done;
    for (const { series, drawn, dot } of this.#growing) {
      const { steps, x, y } = series;
      const i = lastUpTo(steps, done);
      const j = Math.min(i + 1, steps.length - 1);
      const part = i >= 0 && j > i ? (done - steps[i]) / (steps[j] - steps[i]) : 0;
      const across = i < 0 ? 0 : 100 * mix(x[i], x[j], part);
      drawn.style.clipPath = `inset(-4px ${100 - across}% -4px 0)`;
      dot.hidden = i < 0;
      dot.style.left = `${across}%`;
      dot.style.bottom = `${i < 0 ? 0 : 100 * mix(y[i], y[j], part)}%`;
    }
  }

  /** @param {number} index */
  #choose(index) {
    const scene = this.#scene;
    const chart = scene?.charts[index];
    this.#chosen = index;
    this.#growing = [];
    if (!scene || !chart) return;
    this.#tabs.show(
      scene.charts.map(({ name }) => name),
      index,
    );
    const plot = box(
      "plot",
      ...tickMarks("cara-y-tick", "bottom", chart.y_ticks),
      ...tickMarks("cara-x-tick", "left", chart.x_ticks),
    );
    plot.style.marginLeft = `${Math.max(...chart.y_ticks.map(([, text]) => text.length)) + 1}ch`;
    const keys = new Map();
    for (const series of chart.series) {
      const { kind, label } = series;
      const color = colorOf(series, scene);
      const shared = keys.has(label) && scene.tracks.length > 1;
      keys.set(
        label,
        key(label, lineSample(WIDTHS[kind], kind === "bound"), shared ? "muted" : color),
      );
      plot.append(curve(series, color, kind === "bound" ? 1 : 0.25));
      if (kind === "bound") continue;
      const drawn = curve(series, color, 1);
      const dot = html("i", { class: "cara-dot", style: `background: var(--cara-${color})` });
      plot.append(drawn, dot);
      this.#growing.push({ series, drawn, dot });
    }
    const verdicts = chart.verdicts.map(({ text, holds }) =>
      html("div", { class: "cara-verdict", "data-holds": String(holds) }, text),
    );
    const title = html("strong", {}, chart.title);
    this.#body.replaceChildren(title, box("legend", ...keys.values()), plot, ...verdicts);
    this.show(this.#done);
  }
}
