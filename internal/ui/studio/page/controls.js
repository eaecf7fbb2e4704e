// A control for each kind of param. One that is in the hand, or has only just left it, ignores the status.
/** @import {Param, Value} from "./types.js" */
import { Stream } from "./api.js";
import { attribute, button, make, say } from "./dom.js";

/** @typedef {{element: HTMLElement, show: (value: Value) => void}} Control */

/**
 * @param {Param} param
 * @returns {Control}
 */
export function paramControl(param) {
  const stream = new Stream("set", param.name);
  if (param.kind === "colour") return colour(param.name, stream);
  if (param.kind === "toggle") return toggle(param.name, stream);
  if (param.kind === "choice") return choice(param, stream);
  const places = Math.min(8, Math.max(0, 2 - Math.floor(Math.log10(param.max - param.min || 1))));
  return slider({ ...param, usual: Number(param.default), write: (value) => value.toFixed(places) }, stream);
}

/**
 * @param {{name: string, min: number, max: number, usual: number, write: (value: number) => string}} range
 * @param {Stream} stream
 * @returns {Control}
 */
export function slider({ name, min, max, usual, write }, stream) {
  const input = Object.assign(make("input"), { type: "range", min, max, step: "any", ariaLabel: name });
  const reading = button("reading", () => set(usual));
  reading.title = `Reset ${name} to ${write(usual)}`;
  let held = false;

  const draw = (/** @type {number} */ value) => {
    if (input.valueAsNumber !== value) input.valueAsNumber = value;
    input.style.setProperty("--fill", `${(100 * (value - min)) / (max - min || 1)}%`);
    attribute(input, "aria-valuetext", write(value));
    say(reading, write(value));
  };
  const set = (/** @type {number} */ value) => {
    draw(value);
    stream.send(value);
  };
  input.oninput = () => set(input.valueAsNumber);
  input.onpointerdown = () => (held = true);
  input.onpointerup = input.onpointercancel = input.onblur = () => (held = false);
  input.onclick = () => input.blur(); // gives the arrow keys back to the show
  return { element: labelled(name, reading, input), show: (value) => held || stream.busy || draw(Number(value)) };
}

/** @type {(name: string, ...parts: HTMLElement[]) => HTMLElement} */
const labelled = (name, ...parts) => make("div", "control", make("span", "name", name), ...parts);

/** @type {(name: string, stream: Stream) => Control} */
function colour(name, stream) {
  const input = Object.assign(make("input"), { type: "color", ariaLabel: name });
  input.oninput = () => stream.send(input.value);
  const show = (/** @type {Value} */ value) => {
    if (!stream.busy && input.value !== value) input.value = String(value);
  };
  return { element: labelled(name, input), show };
}

/** @type {(name: string, stream: Stream) => Control} */
function toggle(name, stream) {
  let on = false;
  const draw = (/** @type {Value} */ value) => {
    on = value === true;
    say(key, on ? "On" : "Off");
    attribute(key, "aria-pressed", on);
  };
  const key = button("", () => {
    draw(!on);
    stream.send(on);
  });
  key.ariaLabel = name;
  return { element: labelled(name, key), show: (value) => stream.busy || draw(value) };
}

/** @type {(param: Param, stream: Stream) => Control} */
function choice({ name, choices }, stream) {
  const draw = (/** @type {Value} */ value) => keys.forEach((key, i) => attribute(key, "aria-pressed", choices[i] === value));
  const pick = (/** @type {string} */ text) => {
    draw(text);
    stream.send(text);
  };
  const keys = choices.map((text) => button("", () => pick(text), text));
  const row = Object.assign(make("div", "row", ...keys), { role: "group", ariaLabel: name });
  return { element: labelled(name, row), show: (value) => stream.busy || draw(value) };
}
