// Paints the timeline: the ruler, the cues, the song, and a lane of clips for each layer, the top layer first.
/** @import {Clip, Layer, Show} from "./types.js" */
import { clamp, clock } from "./dom.js";

/** Heights in CSS pixels, as in panels.css. */
export const RULER = 40;
export const LANE = 32;

const HUES = [210, 168, 268, 28, 330, 100];
const STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600];
const FONT = "500 11px Inter, system-ui, sans-serif";

/**
 * @typedef {object} Sheet
 * @property {Show} show
 * @property {Uint8Array} peaks of its song; empty until they have come
 * @property {number} from the time at the left edge
 * @property {number} scale CSS pixels to a second
 * @property {number} width
 * @property {number} height
 * @property {number} scrolled CSS pixels of lanes above the top
 * @property {[number, number] | null} loop
 * @property {(place: number) => boolean} silent whether a layer, counted from 1, is muted or left out of a solo
 * @property {Clip | undefined} chosen
 */

/** @type {(layer: Layer, index: number) => string} */
export const layerName = (layer, index) => layer.name || `layer ${index + 1}`;

/** @type {(clip: Clip) => string} */
export const clipName = (clip) => clip.name || `line ${clip.line}`;

/**
 * A triggered layer has its own time, which starts at the left edge however far the rest has moved.
 * @type {(layer: Layer, from: number) => number}
 */
export const origin = (layer, from) => (layer.trigger ? 0 : from);

/**
 * Where the layers' lanes begin. The song's stays above them as they scroll.
 * @type {(show: Show) => number}
 */
export const lanesTop = (show) => RULER + (show.audio ? LANE : 0);

/** @type {(pen: CanvasRenderingContext2D, sheet: Sheet) => void} */
export function paint(pen, sheet) {
  const { show, from, scale, width, height, loop } = sheet;
  const x = (/** @type {number} */ time) => clamp(Math.round((time - from) * scale), -200, width + 200);
  const box = (/** @type {string} */ colour, /** @type {[number, number, number, number]} */ ...place) => {
    pen.fillStyle = colour;
    pen.fillRect(...place);
  };
  pen.clearRect(0, 0, width, height);
  pen.font = FONT;
  pen.textBaseline = "middle";

  show.layers.forEach((layer, index) => {
    const top = lanesTop(show) + (show.layers.length - 1 - index) * LANE - sheet.scrolled;
    if (top < RULER - LANE || top > height) return;
    box("#1a1f27", 0, top, width, 1);
    pen.globalAlpha = sheet.silent(index + 1) ? 0.25 : 1;
    paintLane(pen, sheet, layer, top + 4, HUES[index % HUES.length]);
    pen.globalAlpha = 1;
  });
  if (show.audio) {
    box("#0c0e13", 0, RULER, width, LANE);
    paintSong(pen, sheet, show.audio.peaks_per_second);
  }
  if (show.length !== null) box("#07080bcc", x(show.length), RULER, width + 200, height);

  box("#101318", 0, 0, width, RULER);
  const step = STEPS.find((seconds) => seconds * scale >= 64) ?? 86400 * Math.ceil(90 / scale / 86400);
  for (let tick = 0; tick <= width / scale / step + 1; tick++) {
    const time = (Math.floor(from / step) + tick) * step;
    box("#ffffff0d", x(time), RULER, 1, height);
    box("#3a4352", x(time), 4, 1, 14);
    pen.fillStyle = "#8f9aab";
    const text = clock(time, step < 0.1 ? 2 : step < 1 ? 1 : 0);
    if (x(time) + 5 + pen.measureText(text).width < width) pen.fillText(text, x(time) + 5, 11);
  }
  if (loop) {
    box("#5ab0ff22", x(loop[0]), 0, x(loop[1]) - x(loop[0]), height);
    box("#5ab0ff", x(loop[0]), 0, x(loop[1]) - x(loop[0]), 3);
  }

  let taken = -Infinity;
  show.cues.forEach((cue, i) => {
    const left = x(cue.at);
    if (left < taken + 3) return;
    taken = left;
    const colour = cue.hold ? "#ffb940" : "#aab4c3";
    const room = (show.cues[i + 1] ? x(show.cues[i + 1].at) : width) - left;
    box(`${colour}77`, left, 22, 1, height);
    box(colour, left, 23, 2, 13);
    if (cue.hold) box(colour, left + 4, 23, 2, 13);
    label(pen, cue.name, left + (cue.hold ? 10 : 6), 30, room - 14);
  });
}

/**
 * Each column has the greatest of the peaks that it covers, so that no beat is lost in zooming out.
 * @type {(pen: CanvasRenderingContext2D, sheet: Sheet, rate: number) => void}
 */
function paintSong(pen, { peaks, from, scale, width }, rate) {
  pen.fillStyle = "#6fb7c9";
  for (let x = 0; x < width; x++) {
    const first = Math.floor((from + x / scale) * rate);
    if (first >= peaks.length) return;
    const covered = peaks.subarray(first, Math.max(first + 1, Math.floor((from + (x + 1) / scale) * rate)));
    const tall = Math.max(1, (covered.reduce((most, peak) => Math.max(most, peak)) / 255) * (LANE - 4));
    pen.fillRect(x, RULER + (LANE - tall) / 2, 1, tall);
  }
}

/** @type {(pen: CanvasRenderingContext2D, sheet: Sheet, layer: Layer, top: number, hue: number) => void} */
function paintLane(pen, { from, scale, width, chosen }, layer, top, hue) {
  const start = origin(layer, from);
  const x = (/** @type {number} */ time) => (time - start) * scale;
  const tall = LANE - 7;
  const body = `hsl(${hue} 38% 25%)`;
  const edge = `hsl(${hue} 60% 60%)`;
  let slivers = -1;
  let furthest = 0;

  /** Shades what a fade leaves out, between the times at which the clip is clear and whole. */
  const ramp = (/** @type {number} */ clear, /** @type {number} */ whole, crossing = false) => {
    if (Math.abs(x(whole) - x(clear)) < 2) return;
    pen.beginPath();
    pen.moveTo(x(clear), top + tall);
    pen.lineTo(x(whole), top);
    pen.lineTo(x(clear), top);
    pen.fillStyle = crossing ? `hsl(${hue} 38% 17%)` : "#0c0e13";
    pen.fill();
    pen.beginPath();
    pen.moveTo(x(clear), top + tall);
    pen.lineTo(x(whole), top);
    if (crossing) {
      pen.moveTo(x(clear), top);
      pen.lineTo(x(whole), top + tall);
    }
    pen.strokeStyle = edge;
    pen.stroke();
  };

  /** Paints one playing of a clip. Those too thin to see share a sliver, so the cost is bounded by the width. */
  const block = (/** @type {Clip} */ clip, /** @type {number} */ at, /** @type {number} */ end) => {
    const left = Math.max(x(at), -4);
    const wide = Math.min(x(end), width + 4) - left;
    if (wide < 3) {
      if (Math.floor(left / 2) === slivers || wide < 0) return;
      slivers = Math.floor(left / 2);
      pen.fillStyle = `hsl(${hue} 45% 40%)`;
      pen.fillRect(2 * slivers, top, Math.max(wide - 1, 1), tall);
      return;
    }
    pen.fillStyle = body;
    pen.fillRect(left, top, wide - 1, tall);
    pen.fillStyle = edge;
    pen.fillRect(left, top + tall - 2, wide - 1, 2);
    ramp(at, at + clip.fade_in);
    if (at === clip.at) ramp(at, at + clip.crossfade, true);
    if (end < Infinity) ramp(end, end - clip.fade_out);
  };

  layer.clips.forEach((clip, i) => {
    const end = clip.at + (clip.length ?? Infinity);
    furthest = Math.max(furthest, x(end));
    if (x(end) < 0 || x(clip.at) > width) return;
    const repeats = clip.every > 0;
    if (repeats && clip.every * scale >= 4) {
      const first = Math.max(0, Math.floor((start - clip.at) / clip.every));
      for (let turn = 0; turn <= width / scale / clip.every + 1; turn++) {
        const at = clip.at + (first + turn) * clip.every;
        if (at < end - 1e-9) block(clip, at, Math.min(at + clip.turn, end));
      }
    } else {
      block(clip, clip.at, end);
    }

    const right = Math.min(x(end), width + 4);
    const next = layer.clips[i + 1];
    const stop = next && next.at > clip.at ? Math.min(right, x(next.at)) : right;
    const left = Math.max(0, x(clip.at + Math.max(clip.crossfade, repeats ? 0 : clip.fade_in))) + 6;
    if (stop - left > 20) {
      pen.fillStyle = `hsl(${hue} 60% 90%)`;
      label(pen, clipName(clip) + (repeats ? `, every ${+clip.every.toFixed(2)} s` : ""), left, top + tall / 2, stop - left - 4);
    }
    if (clip === chosen) {
      pen.strokeStyle = "#fff";
      pen.strokeRect(Math.max(x(clip.at), -4) + 0.5, top + 0.5, right - Math.max(x(clip.at), -4) - 1, tall - 1);
    }
  });

  if (!layer.trigger) return;
  pen.fillStyle = edge;
  const text = `on trigger: ${layer.trigger}`;
  pen.fillText(text, Math.min(furthest + 8, width - pen.measureText(text).width - 8), top + tall / 2);
}

/**
 * Writes as much of a text as fits.
 * @type {(pen: CanvasRenderingContext2D, text: string, x: number, y: number, room: number) => void}
 */
function label(pen, text, x, y, room) {
  if (room < 16) return;
  const wide = pen.measureText(text).width;
  const letters = Math.floor((text.length * room) / wide) - 2;
  if (wide <= room) pen.fillText(text, x, y);
  else if (letters > 1) pen.fillText(`${text.slice(0, letters)}…`, x, y, room);
}
