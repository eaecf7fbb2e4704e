// Small helpers for the document. Text only ever enters it as text, never as markup.

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`index.html has no ${type.name} called ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} [className]
 * @param {...(Node | string)} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
export function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.onclick = action;
  return element;
}

/**
 * Replaces an element's children, of which there may be more than a call can take.
 * @param {HTMLElement} parent
 * @param {Node[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

/**
 * Leaves equal text alone, so that a selection survives and a screen reader stays quiet.
 * @param {HTMLElement} element
 * @param {string} text
 * @param {string} [tone] good, warn, bad or ""
 */
export function say(element, text, tone) {
  if (element.textContent !== text) element.textContent = text;
  if (tone !== undefined) attribute(element, "data-tone", tone);
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {string | number | boolean} value
 */
export function attribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Returns a function that says whether its argument differs from that of the call before. */
export function changes() {
  let last = "";
  return (/** @type {unknown} */ value) => last !== (last = JSON.stringify(value));
}

/**
 * Returns a function that asks for one call of draw, before the next paint.
 * @param {() => void} draw
 */
export function oncePerFrame(draw) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      draw();
    });
  };
}

/**
 * Gives a canvas the pixels of its place on the screen, and returns how many there are to a CSS pixel.
 * @param {HTMLCanvasElement} canvas
 * @param {number} most the highest ratio worth its cost
 */
export function sharpen(canvas, most) {
  const ratio = Math.min(devicePixelRatio, most);
  const width = Math.max(1, Math.round(canvas.clientWidth * ratio));
  const height = Math.max(1, Math.round(canvas.clientHeight * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return ratio;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Writes seconds as 1:23.5, or 2:01:23.5.
 * @param {number} seconds
 * @param {number} [places]
 */
export function clock(seconds, places = 0) {
  const rounded = Number(Math.max(0, seconds).toFixed(places));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60).toFixed(places).padStart(places ? places + 3 : 2, "0");
  return minutes < 60 ? `${minutes}:${rest}` : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

let toastTimer = 0;

/**
 * Shows a failure for a few seconds.
 * @param {unknown} error
 */
export function toast(error) {
  const box = byId("toast");
  box.textContent = error instanceof Error ? error.message : String(error);
  box.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), 5000);
}
