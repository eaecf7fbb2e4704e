// The operator's panel, like a lighting desk: GO, triggers, params, the master level and speed, and the blackout.
/** @import {Control} from "./controls.js" */
/** @import {Param, Show, Status} from "./types.js" */
import { ThrottledCommand, command } from "./api.js";
import { paramControl, percent, slider } from "./controls.js";
import { button, byId, byIdAs, changeDetector, make, setAttr, setChildren, setText } from "./dom.js";
import { Tap } from "./tap.js";
import { Timecode } from "./timecode.js";

/** The seconds that a blackout may take, beside the show's own. */
const BLACKOUT_FADES = [0, 1, 3, 5, 10];

export class Desk {
  /** @type {string[]} */
  triggers = [];
  /** @type {Map<string, Control>} */
  #params = new Map();
  #stack = false;
  #hasCues = false;
  /** @type {Status | undefined} */
  #status;
  #changed = { fade: changeDetector(), triggers: changeDetector(), params: changeDetector() };
  #level = slider({ name: "Master", min: 0, max: 1, initial: 1, format: percent }, new ThrottledCommand("level"));
  #speed = slider({ name: "Speed", min: 0.1, max: 4, initial: 1, format: (v) => `${v.toFixed(2)}×` }, new ThrottledCommand("speed"));
  #tap = new Tap();
  #timecode = new Timecode();

  constructor() {
    for (const verb of ["go", "back", "next"]) byId(verb).onclick = () => command(verb);
    byId("pause").onclick = () => command("pause", "toggle");
    byId("blackout").onclick = () => this.toggleBlackout();
    byId("blackout-fade").onchange = () => byId("blackout-fade").blur(); // so that the keys control the show again
    byId("masters").prepend(this.#timecode.element, this.#tap.element, this.#level.element, this.#speed.element);
  }

  toggleBlackout() {
    command("blackout", `toggle,${byIdAs("blackout-fade", HTMLSelectElement).value || 0}`);
  }

  /**
   * Rebuilds only the lists that have changed, so that a reload does not replace a control that is being
   * dragged.
   * @param {Show} show
   */
  setShow({ cues, stack, triggers, params, blackout_fade: fade }) {
    this.#stack = stack;
    this.#hasCues = cues.length > 0;
    this.triggers = triggers;
    if (this.#changed.fade(fade)) offerFades(fade);
    if (this.#changed.triggers(triggers)) {
      list("triggers", triggers.map((name, i) =>
        button("", () => command("trigger", name), name, i < 9 ? make("kbd", "", String(i + 1)) : "")));
    }
    if (this.#changed.params(params)) {
      this.#params = new Map(params.map((param) => [param.name, paramControl(param)]));
      list("params", [...this.#params.values()].map((control) => control.element));
    }
    byId("no-params").hidden = params.length > 0;
    if (this.#status) this.setStatus(this.#status);
  }

  /** @param {Status} status */
  setStatus(status) {
    this.#status = status;
    const { paused, waiting, next_cue: next } = status;
    const chasing = status.timecode?.chasing ?? false;
    const timecodeHasCues = chasing && !this.#stack;
    for (const id of ["go", "back", "next"]) {
      const key = byIdAs(id, HTMLButtonElement);
      key.hidden = status.run !== null && !this.#hasCues;
      key.disabled = timecodeHasCues;
    }
    for (const part of this.#speed.element.querySelectorAll("input, button")) part.toggleAttribute("disabled", chasing);
    byId("pause").hidden = status.run?.show === "" || chasing;
    byId("go").className = timecodeHasCues ? "idle" : paused || waiting ? "ready" : next ? "" : "idle";
    setText(byId("go-to"), timecodeHasCues ? "Chasing timecode" : this.#goLabel(status));
    setText(byId("pause"), paused ? "Play" : "Pause");
    setAttr(byId("blackout"), "aria-pressed", status.blackout);
    this.#level.show(status.level);
    this.#speed.show(status.speed);
    this.#tap.setStatus(status);
    this.#timecode.setStatus(status);
    for (const [name, value] of Object.entries(status.params)) this.#params.get(name)?.show(value);
  }

  /** @param {Param[]} params those that are away from their defaults */
  markSetParams(params) {
    const names = new Set(params.map(({ name }) => name));
    for (const [name, { element }] of this.#params) element.classList.toggle("set", names.has(name));
  }

  /**
   * Says what GO will do. In a pause it only resumes, unless a timeline is at a hold.
   * @param {Status} status
   */
  #goLabel({ paused, waiting, next_cue: next }) {
    if (paused && (this.#stack || !waiting)) return "Resume";
    if (!next) return "No cue ahead";
    return waiting || this.#stack ? next : `Jump to ${next}`;
  }
}

/** @param {number} own the show's fade, which is chosen at first */
function offerFades(own) {
  const fades = [...new Set([...BLACKOUT_FADES, own])].sort((a, b) => a - b);
  setChildren(byId("blackout-fade"), fades.map((fade) => new Option(fade ? `Over ${fade} s` : "At once", String(fade), false, fade === own)));
}

/** @type {(id: string, items: HTMLElement[]) => void} */
function list(id, items) {
  setChildren(byId(id), items);
  byId(`${id}-group`).hidden = items.length === 0;
}
