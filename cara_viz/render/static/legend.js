import { html, svg } from "./dom.js";

/** @import { Look, Mark, Panel, Style } from "./types.js" */

/** @type {Record<string, string>} */
const MARKERS = {
  star: "M9 1l2.1 5.4 5.8.3-4.5 3.7 1.5 5.6L9 12.9 4.1 16l1.5-5.6L1.1 6.7l5.8-.3z",
  diamond: "M9 3l6 6-6 6-6-6z",
  cross: "M5 5l8 8m0-8l-8 8",
};

/** A sample and its name. @param {string} name @param {Element} sample @param {string} color */
export function key(name, sample, color) {
  const style = `color: var(--cara-${color})`;
  return html(
    "span",
    {},
    svg("svg", { viewBox: "0 0 18 18", "aria-hidden": "true", style }, sample),
    name,
  );
}

/** @param {number} width @param {boolean} dashed */
export function lineSample(width, dashed, opacity = 1) {
  const dashes = dashed ? "4 3" : "none";
  return svg("path", { d: "M0 9h18", "stroke-width": width, "stroke-dasharray": dashes, opacity });
}

/** @param {Mark} mark @param {Style} style */
function sampleOf({ type }, { marker, size, width, dash, fill, line }) {
  if (type === "Paths" || type === "Arrows")
    return lineSample(Math.min(width, 7), dash.length > 0, line);
  if (type !== "Points") {
    const square = { x: 3, y: 3, width: 12, height: 12, rx: type === "Ellipsoids" ? 6 : 1 };
    const dashes = dash.length ? "3 2" : "none";
    const paint = { "fill-opacity": fill, "stroke-width": 1.5, "stroke-dasharray": dashes };
    return svg("rect", { ...square, ...paint });
  }
  const hollow = marker === "ring" || marker === "cross";
  const paint = { "fill-opacity": Number(!hollow), "stroke-width": hollow ? 2.4 : 0 };
  if (MARKERS[marker]) return svg("path", { d: MARKERS[marker], ...paint });
  return svg("circle", { cx: 9, cy: 9, r: Math.min(size, 5.5), ...paint });
}

/** A key for each named mark. @param {Panel[]} panels @param {Look} look @param {boolean} handles */
export function legendOf(panels, look, handles) {
  const marks = panels.flatMap((panel) => panel.marks).filter((mark) => mark.name);
  const keys = [...new Map(marks.map((mark) => [mark.name, mark])).values()].map((mark) => {
    const style = look.styles[mark.role];
    return key(mark.name, sampleOf(mark, style), style.color);
  });
  const ring = svg("circle", { cx: 9, cy: 9, r: 7, "fill-opacity": 0.12, "stroke-width": 1.5 });
  return handles ? [...keys, key("drag me", ring, "ink")] : keys;
}
