// Light or dark, whichever the page behind the player is.

/** @param {Element} root */
export function themeBehind(root) {
  for (let node = root.parentElement; node; node = node.parentElement) {
    const color = getComputedStyle(node).backgroundColor;
    const [red, green, blue, alpha = 1] = (color.match(/[\d.]+/g) ?? []).map(Number);
    if (alpha < 0.5 || !color.startsWith("rgb")) continue;
    return 0.3 * red + 0.6 * green + 0.1 * blue < 128 ? "dark" : "light";
  }
  return "light";
}

/** Call `changed` whenever the theme may have. @param {() => void} changed @param {AbortSignal} until */
export function watchTheme(changed, until) {
  // JupyterLab marks the body a moment before its new stylesheet takes effect.
  const twice = () => {
    changed();
    setTimeout(() => until.aborted || changed(), 400);
  };
  const observer = new MutationObserver(twice);
  for (const node of [document.body, document.documentElement]) {
    observer.observe(node, { attributes: true });
  }
  until.addEventListener("abort", () => observer.disconnect());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", twice, { signal: until });
}
