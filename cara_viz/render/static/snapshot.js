import { html } from "./dom.js";

/** Download canvases, side by side, as one PNG. @param {HTMLCanvasElement[]} parts @param {string} name */
export function downloadPicture(parts, name) {
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const sheet = html("canvas", { width, height: Math.max(...parts.map((part) => part.height)) });
  let left = 0;
  for (const part of parts) {
    sheet.getContext("2d")?.drawImage(part, left, 0);
    left += part.width;
  }
  const download = `${name.toLowerCase().replace(/[^\p{L}\d]+/gu, "-")}.png`;
  html("a", { download, href: sheet.toDataURL() }).click();
}
