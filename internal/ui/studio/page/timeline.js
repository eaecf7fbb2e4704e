// What can be done on the timeline: scrub, zoom, loop, mute, solo, and go to a clip's line.
/** @import {Clip, Layer, Place, Show, Status} from "./types.js" */
import { ThrottledCommand, command } from "./api.js";
import { Beats } from "./beats.js";
import { button, byId, byIdAs, changeDetector, clamp, formatTime, make, oncePerFrame, resizeCanvas, setAttr, setChildren, setText, toast } from "./dom.js";
import { LANE, RULER, clipName, lanesTop, layerName, origin, paint } from "./lanes.js";
import { refusedByLock } from "./lock.js";
import { wayOf } from "./touch_sliders.js";

/** In seconds: the shortest span that zooming reaches, and the span for a show that has no length. */
const MIN_SPAN = 0.25;
const DEFAULT_SPAN = 30;

export class Timeline {
  #canvas = byIdAs("lanes", HTMLCanvasElement);
  #redraw = oncePerFrame(() => this.#draw());
  #movePlayhead = oncePerFrame(() => this.#placePlayhead());
  #seek = new ThrottledCommand("seek");
  #changed = { heads: changeDetector(), toggles: changeDetector() };
  #reveal;
  /** @type {Show} */
  #show = { version: 0, title: "", script: "", length: null, loop: false, audio: null, tempo: null, layers: [], cues: [], stack: false, params: [], triggers: [], groups: [], blackout_fade: 0 };
  #peaks = new Uint8Array();
  /** @type {Beats | null} */
  #beats = null;
  /** @type {Pick<Status, "muted" | "soloed" | "loop_range">} */
  #toggles = { muted: [], soloed: [], loop_range: null };
  /** @type {{mute: HTMLElement, solo: HTMLElement}[]} */
  #switches = [];
  /** @type {Clip | undefined} */
  #chosen;
  /** @type {[number, number] | undefined} a loop that is being dragged out */
  #draggedLoop;
  #time = 0;
  #from = 0;
  #span = DEFAULT_SPAN;
  /** The span, in seconds, that holds all of the show's clips and cues. */
  #fullSpan = DEFAULT_SPAN;
  #width = 1;
  #scrubbing = false;
  /** Timecode keeps the time, so the player takes no seek, pause or loop. */
  #chasing = false;

  /** @param {(place: Place) => void} reveal */
  constructor(reveal) {
    this.#reveal = reveal;
    new ResizeObserver(() => {
      this.#width = this.#canvas.clientWidth || 1;
      this.#redraw();
    }).observe(this.#canvas);
    byId("heads").onscroll = this.#redraw;
    byId("play").onclick = () => command("pause", "toggle");
    byId("loop").onclick = () => refusedByLock() || command("loop", this.#toggles.loop_range ? false : this.#rangeToLoop());
    byId("zoom-in").onclick = () => this.#zoom(0.5, this.#time);
    byId("zoom-out").onclick = () => this.#zoom(2, this.#time);
    byId("zoom-fit").onclick = () => this.#setVisibleRange(0, Math.max(this.#fullSpan, this.#show.length === null ? 1.2 * this.#time : 0));
    byId("sheet").addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    byId("ruler").onpointerdown = (event) => this.#scrub(event);
    this.#canvas.onpointerdown = (event) => this.#drag(event);
    this.#canvas.onpointermove = (event) => {
      const clip = this.#hit(event)?.clip;
      this.#canvas.style.cursor = clip ? "pointer" : "grab";
      this.#describe(clip ?? this.#chosen);
    };
    this.#canvas.onpointerleave = () => this.#describe(this.#chosen);
  }

  /** @param {Show} show */
  setShow(show) {
    const fitted = this.#span === this.#fullSpan;
    let last = show.cues.reduce((most, cue) => Math.max(most, cue.at), show.audio?.length ?? 0);
    for (const layer of show.layers) for (const clip of layer.clips) last = Math.max(last, clip.at + (clip.length ?? 0));
    if (show.audio?.file !== this.#show.audio?.file) this.#peaks = new Uint8Array();
    byId("song").hidden = !show.audio;
    const song = show.audio?.file ?? "";
    byId("song").title = song;
    setText(byId("song"), song);
    this.#show = show;
    this.#beats = show.tempo && new Beats(show.tempo);
    this.#fullSpan = Math.max(MIN_SPAN, show.length ?? Math.max(1.15 * last, DEFAULT_SPAN));
    this.#chosen = undefined;
    this.#describe(undefined);
    this.#setVisibleRange(this.#from, fitted ? this.#fullSpan : this.#span);
    if (!this.#changed.heads(show.layers.map(({ name, blend }) => [name, blend]))) return;

    this.#switches = [];
    setChildren(byId("heads"), show.layers.map((layer, index) => {
      const name = layerName(layer, index);
      const flip = (/** @type {number[]} */ list) => (list.includes(index + 1) ? list.filter((n) => n !== index + 1) : [...list, index + 1]);
      const toggle = (/** @type {string} */ verb, /** @type {"muted" | "soloed"} */ key) => {
        if (refusedByLock()) return;
        this.#toggles[key] = flip(this.#toggles[key]);
        command(verb, this.#toggles[key]);
      };
      const mute = button("mute", () => toggle("mute", "muted"), "M");
      const solo = button("solo", () => toggle("solo", "soloed"), "S");
      mute.title = mute.ariaLabel = `Mute ${name}`;
      solo.title = solo.ariaLabel = `Solo ${name}`;
      this.#switches.push({ mute, solo });
      const blend = make("span", "hint", layer.blend === "normal" ? "" : layer.blend);
      return make("div", "head", button("name", () => this.#reveal(this.#show.layers[index]), name, blend), mute, solo);
    }).reverse());
    this.#changed.toggles(null);
  }

  /** @param {ArrayBuffer} peaks */
  setWaveform(peaks) {
    this.#peaks = new Uint8Array(peaks);
    this.#redraw();
  }

  /** @param {Status} status */
  setStatus({ muted, soloed, loop_range, paused, time, timecode }) {
    this.#toggles = { muted, soloed, loop_range };
    this.#chasing = timecode?.chasing ?? false;
    for (const id of ["play", "loop"]) byIdAs(id, HTMLButtonElement).disabled = this.#chasing;
    setAttr(byId("ruler"), "aria-disabled", this.#chasing);
    setText(byId("play"), paused ? "Play" : "Pause");
    setAttr(byId("ruler"), "aria-valuenow", Math.round(time));
    setAttr(byId("ruler"), "aria-valuemax", Math.ceil(Math.max(this.#fullSpan, time)));
    setAttr(byId("ruler"), "aria-valuetext", formatTime(time));
    if (paused) this.setTime(time);
    if (!this.#changed.toggles(this.#toggles)) return;
    setAttr(byId("loop"), "aria-pressed", loop_range !== null);
    this.#switches.forEach(({ mute, solo }, index) => {
      setAttr(mute, "aria-pressed", muted.includes(index + 1));
      setAttr(solo, "aria-pressed", soloed.includes(index + 1));
    });
    this.#redraw();
  }

  /**
   * Moves the playhead. If that takes it out of view, the view follows, unless the user had already scrolled
   * away from it.
   * @param {number} time
   */
  setTime(time) {
    if (this.#scrubbing || this.#seek.busy || time === this.#time) return;
    if (this.#inView(this.#time) && !this.#inView(time)) this.#setVisibleRange(time - 0.05 * this.#span, this.#span);
    this.#time = time;
    this.#movePlayhead();
  }

  /** @param {number} time */
  #inView(time) {
    return time >= this.#from && time <= this.#from + this.#span;
  }

  /** @param {number} x CSS pixels from the left edge */
  #timeAt(x) {
    return clamp(this.#from + (x / this.#width) * this.#span, 0, (this.#show.length ?? Infinity) - 0.001);
  }

  /**
   * Shows span seconds from a time, within the limits of the show.
   * @param {number} from
   * @param {number} span
   */
  #setVisibleRange(from, span) {
    const end = this.#show.length === null ? Infinity : this.#fullSpan;
    this.#span = clamp(span, MIN_SPAN, Math.min(end, Math.max(this.#fullSpan, 1e7)));
    this.#from = clamp(from, 0, end - this.#span);
    this.#redraw();
  }

  /**
   * @param {number} factor
   * @param {number} time stays where it is, if it is in view
   */
  #zoom(factor, time) {
    const pivot = this.#inView(time) ? time : this.#from + this.#span / 2;
    const span = Math.max(MIN_SPAN, this.#span * factor);
    this.#setVisibleRange(pivot - ((pivot - this.#from) * span) / this.#span, span);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    if (event.ctrlKey || event.metaKey || event.offsetY < RULER) {
      this.#zoom(Math.exp(clamp(event.deltaY, -100, 100) / 300), this.#timeAt(event.offsetX));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.#setVisibleRange(this.#from + ((event.deltaX || event.deltaY) / this.#width) * this.#span, this.#span);
    } else {
      byId("heads").scrollTop += event.deltaY;
    }
  }

  /**
   * Seeks as the pointer is dragged along the ruler. With Shift, it drags out a loop. A finger may mean to scroll, so it
   * seeks only once it has gone sideways, or lifts.
   * @param {PointerEvent} down
   */
  #scrub(down) {
    const start = this.#timeAt(down.offsetX);
    const move = (/** @type {PointerEvent} */ event) => {
      const time = this.#timeAt(clamp(event.offsetX, 0, this.#width));
      if (down.shiftKey) {
        this.#draggedLoop = [Math.min(start, time), Math.max(start, time)];
        this.#redraw();
      } else {
        this.#time = time;
        this.#seek.send(time);
        this.#movePlayhead();
      }
    };
    if (down.button !== 0 || refusedByLock()) return;
    if (this.#chasing) {
      toast("The show is chasing timecode. Turn Chase off to seek or loop.");
      return;
    }
    this.#scrubbing = true;
    let meant = down.pointerType === "mouse";
    if (meant) move(down);
    track(byId("ruler"), down, (event) => {
      meant ||= wayOf(down, event) === "sideways";
      if (meant) move(event);
    }, (up) => {
      if (!meant && up.type === "pointerup" && !wayOf(down, up)) move(up);
      const range = this.#draggedLoop;
      if (range) command("loop", range[1] - range[0] > this.#span / 200 && range);
      this.#scrubbing = false;
      this.#draggedLoop = undefined;
      this.#redraw();
    });
  }

  /**
   * Pans, or chooses a clip if the pointer hardly moves.
   * @param {PointerEvent} down
   */
  #drag(down) {
    const from = this.#from;
    const top = byId("heads").scrollTop;
    const hit = this.#hit(down);
    let moved = false;
    track(this.#canvas, down, (event) => {
      moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
      if (!moved) return;
      this.#setVisibleRange(from - ((event.clientX - down.clientX) / this.#width) * this.#span, this.#span);
      byId("heads").scrollTop = top - (event.clientY - down.clientY);
    }, (up) => {
      if (moved || up.type !== "pointerup") return;
      this.#chosen = hit?.clip;
      if (hit) this.#reveal(hit.clip);
      this.#redraw();
    });
  }

  /**
   * @param {PointerEvent} event
   * @returns {{layer: Layer, clip: Clip} | undefined}
   */
  #hit({ offsetX, offsetY }) {
    const { layers } = this.#show;
    const below = offsetY - lanesTop(this.#show);
    const layer = layers[layers.length - 1 - Math.floor((below + byId("heads").scrollTop) / LANE)];
    if (!layer || below < 0) return undefined;
    const pixel = this.#span / this.#width;
    const time = origin(layer, this.#from) + offsetX * pixel;
    const clip = layer.clips.findLast(({ at, length }) => time >= at && time < at + Math.max(length ?? Infinity, 2 * pixel));
    return clip && { layer, clip };
  }

  /** @param {Clip | undefined} clip */
  #describe(clip) {
    const end = clip?.length ? `to ${formatTime(clip.at + clip.length, 1)}` : "onward";
    setText(byId("clip-note"), clip ? `${clipName(clip)} · ${formatTime(clip.at, 1)} ${end} · ${clip.file}:${clip.line}` : "");
  }

  /**
   * Returns the range for the loop button: the chosen clip, or else between the cues around the playhead, or
   * else what is in view.
   */
  #rangeToLoop() {
    const { cues, length } = this.#show;
    const clip = this.#chosen;
    if (clip?.length) return [clip.at, Math.min(clip.at + clip.length, length ?? Infinity)];
    const from = cues.findLast((cue) => cue.at <= this.#time)?.at ?? (cues.length ? 0 : this.#from);
    return [from, cues.find((cue) => cue.at > this.#time)?.at ?? Math.min(from + this.#span, length ?? Infinity)];
  }

  #placePlayhead() {
    const x = clamp(((this.#time - this.#from) / this.#span) * this.#width, -20, this.#width + 20);
    byId("playhead").style.transform = `translateX(${x}px)`;
  }

  #draw() {
    const ratio = resizeCanvas(this.#canvas, 3);
    const ctx = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
    const { muted, soloed, loop_range } = this.#toggles;
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    paint(ctx, {
      show: this.#show, peaks: this.#peaks, beats: this.#beats, from: this.#from, scale: this.#width / this.#span,
      width: this.#width, height: this.#canvas.clientHeight, scrolled: byId("heads").scrollTop,
      loop: this.#draggedLoop ?? loop_range, chosen: this.#chosen,
      silent: (place) => muted.includes(place) || (soloed.length > 0 && !soloed.includes(place)),
    });
    this.#placePlayhead();
  }
}

/**
 * Follows a pointer until it is lifted or cancelled.
 * @param {HTMLElement} element
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} move
 * @param {(event: PointerEvent) => void} end
 */
function track(element, down, move, end) {
  const over = new AbortController();
  element.setPointerCapture(down.pointerId);
  element.addEventListener("pointermove", move, { signal: over.signal });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    element.addEventListener(type, (event) => {
      over.abort();
      end(event);
    }, { signal: over.signal });
  }
}
