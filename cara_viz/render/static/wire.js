/** @import { Scene } from "./types.js" */

/**
 * Read the bytes that `render/wire.py` writes.
 * @param {ArrayBufferView} view
 * @returns {Scene}
 */
export function decode(view) {
  // A copy begins at offset 0, so the arrays in it are aligned.
  const { buffer } = new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
  const size = new DataView(buffer).getUint32(0, true);
  const scene = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 8, size)));
  /** @param {any} node */
  const attach = (node) => {
    for (const key of Object.keys(node)) {
      const value = node[key];
      if (value === null || typeof value !== "object" || typeof value[0] === "string") continue;
      if (!value.$) attach(value);
      else {
        const Kind = value.$ === "i4" ? Int32Array : value.$ === "f4" ? Float32Array : Float64Array;
        node[key] = new Kind(buffer, 8 + size + value.at, value.count);
      }
    }
  };
  attach(scene);
  return scene;
}
