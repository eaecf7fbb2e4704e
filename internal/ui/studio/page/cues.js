// The cue list, and the running cue's progress. A tap on a cue never fires it.
/** @import {Cue, Show, Status} from "./types.js" */
import { command } from "./api.js";
import { button, byId, changeDetector, formatTime, make, setAttr, setChildren, setText } from "./dom.js";

/** @type {(seconds: number) => string} */
const formatSeconds = (seconds) => `${Number(seconds.toFixed(2))} s`;

export class CueList {
  /** @type {Map<string, {cue: Cue, row: HTMLElement}>} */
  #entries = new Map();
  /** @type {Status | undefined} */
  #status;
  /** @type {string | undefined} the cue that blind draws, while blind is on */
  #previewed;
  #fade = 1;
  #stack = false;
  /** Timecode runs the cues of a timeline, so none can be put on standby. */
  #chased = false;
  #changed = { cues: changeDetector(), place: changeDetector() };
  #preview;

  /** @param {(name: string) => void} preview takes the place of standby while blind is on */
  constructor(preview) {
    this.#preview = preview;
    byId("standby-clear").onclick = () => command("standby", "");
    new ResizeObserver(() => this.#keepInView(this.#status?.next_cue || this.#status?.cue)).observe(byId("cues"));
  }

  /** @param {Show} show */
  setShow({ cues, stack }) {
    if (!this.#changed.cues([cues, stack])) return;
    this.#stack = stack;
    this.#entries = new Map(cues.map((cue, index) => [cue.name, { cue, row: this.#row(cue, index, stack) }]));
    setChildren(byId("cues"), [...this.#entries.values()].map(({ row }) => make("li", "", row)));
    byId("cues-group").hidden = byId("running").hidden = cues.length === 0;
    this.#changed.place(null);
    if (this.#status) this.setStatus(this.#status);
  }

  /** @param {string | undefined} name */
  setPreviewed(name) {
    this.#previewed = name;
    const inert = this.#chased && name === undefined;
    setText(byId("cues-hint"), inert ? "Timecode runs them" : name === undefined ? "Tap to stand by" : "Tap to preview");
    for (const [each, { row }] of this.#entries) {
      row.classList.toggle("previewed", each === name);
      row.toggleAttribute("disabled", inert);
    }
  }

  /** @param {Status} status */
  setStatus(status) {
    this.#status = status;
    this.#drawRunning(status);
    const { cue, next_cue: next, standby } = status;
    this.#chased = !this.#stack && (status.timecode?.chasing ?? false);
    if (!this.#changed.place([cue, next, standby, this.#chased])) return;
    byId("standby-clear").hidden = !standby;
    for (const [name, { row }] of this.#entries) {
      setAttr(row, "aria-current", name === cue && "step");
      setAttr(row, "data-tag", name === next ? (standby ? "Standby" : "Next") : name === cue ? "On stage" : "");
      row.classList.toggle("next", name === next);
    }
    this.setPreviewed(this.#previewed);
    if (standby) this.#keepInView(next);
    else this.#centre(next || cue);
  }

  /** @type {(cue: Cue, index: number, stack: boolean) => HTMLElement} */
  #row({ name, note, at, hold, fade, fade_up: up, fade_down: down, delay, follow, track }, index, stack) {
    const times = [
      !stack && formatTime(at), !stack && hold && "hold",
      delay > 0 && `delay ${formatSeconds(delay)}`,
      up !== down ? `up ${formatSeconds(up)}, down ${formatSeconds(down)}` : fade > 0 ? `fade ${formatSeconds(fade)}` : "cut",
      follow !== null && `follow ${formatSeconds(follow)}`, track && "track",
    ];
    return button("", () => (this.#previewed === undefined ? command("standby", name) : this.#preview(name)),
      make("span", "place", String(index + 1)), make("span", "name", name),
      make("span", "note", note), make("span", "times", times.filter(Boolean).join(" · ")));
  }

  /** @param {Status} status */
  #drawRunning({ cue, fade, fade_left: fadeLeft, follow_left: followLeft, cue_removed: removed }) {
    const delayLeft = fade === 0 ? fadeLeft - (this.#entries.get(cue)?.cue.fade ?? fadeLeft) : 0;
    const [step, left] = delayLeft > 0 ? ["Delay", delayLeft] : fadeLeft > 0 ? ["Fading", fadeLeft] : ["Next in", followLeft];
    setText(byId("running-name"), cue || "No cue yet");
    setText(byId("running-left"), left === null ? "" : `${step} ${left.toFixed(1)} s`, step === "Fading" ? "" : "warn");
    byId("removed").hidden = !removed;
    // The bar glides from one status to the next, but starts a new fade at once.
    const bar = byId("fade");
    bar.classList.toggle("restarted", fade < this.#fade);
    bar.style.setProperty("--share", String(fade));
    setAttr(bar, "aria-valuenow", Math.round(100 * fade));
    this.#fade = fade;
  }

  /** @param {string} name */
  #centre(name) {
    const list = byId("cues");
    const row = this.#entries.get(name)?.row;
    if (row) list.scrollTop = row.offsetTop - (list.clientHeight - row.offsetHeight) / 2;
  }

  /**
   * Scrolls only if a cue is out of view, so that one which has just been tapped stays under the finger.
   * @param {string} [name]
   */
  #keepInView(name = "") {
    const { scrollTop, clientHeight } = byId("cues");
    const row = this.#entries.get(name)?.row;
    if (row && (row.offsetTop < scrollTop || row.offsetTop + row.offsetHeight > scrollTop + clientHeight)) this.#centre(name);
  }
}
