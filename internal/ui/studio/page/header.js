// The top of every page: what plays, in which state, and whether anything is wrong.
/** @import {Status} from "./types.js" */
import { byId, formatTime, pluralise, setText } from "./dom.js";
import { describeNext, showName } from "./words.js";

/** @type {Record<string, string | undefined>} by the state of the timecode */
const CHASE_MODES = { locked: "Chasing", freewheeling: "Freewheeling", parked: "Parked", reversing: "Reversing" };

/**
 * @param {Status} status
 * @param {number} faults how many the page lists
 */
export function drawHeader(status, faults) {
  const { run } = status;
  const dark = run?.show === "";
  const title = dark ? "Dark" : run ? showName(status) : status.title || "Untitled show";
  setText(byId("title"), title);
  if (document.title !== `${title} · ledseq`) document.title = `${title} · ledseq`;
  setText(byId("time"), formatTime(status.time, 1));
  setText(byId("length"), status.length === null ? "" : ` / ${formatTime(status.length)}`);
  byId("clock").hidden = dark;
  setText(byId("coming"), describeNext(status));
  const mode = status.test ? "Testing" : dark ? "" : describeMode(status);
  const runs = mode === "Playing" || mode === "Chasing";
  const unsent = runs && run && status.outputs.length === 0;
  setText(byId("mode"), unsent ? "No output" : mode, runs && !unsent ? "good" : "warn");
  setText(byId("alarm"), [status.blackout && "Blackout", faults && pluralise(faults, "fault")].filter(Boolean).join(" · "));
}

/**
 * Says what moves the show's time, or why nothing does. Timecode comes first, since a chased show counts as paused while
 * that stands still, and a stack waits for GO beside it.
 * @param {Status} status
 */
function describeMode({ timecode, paused, waiting }) {
  if (timecode?.chasing) return CHASE_MODES[timecode.state] ?? "No timecode";
  return paused ? "Paused" : waiting ? "Holding" : "Playing";
}
