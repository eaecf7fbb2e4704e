// The list of keys that ? shows.
import { tell } from "./dialog.js";
import { make } from "./dom.js";
import { LEAVE_KEY } from "./editor/focus.js";
import { CONTROL } from "./editor/popup.js";

const SHOW_KEYS = [
  ["Space", "GO, unless you have come to a button with Tab"],
  ["] [", "Next cue, last cue"],
  ["P", "Pause or play"],
  ["B", "Blackout"],
  ["↑ ↓ + −", "Master level"],
  ["← →", "Seek by 5 s; with Shift, by 30 s"],
  ["0", "Seek to the start"],
  ["1 to 9", "Fire a trigger"],
  ["M N", "Tap the tempo, release it"],
  ["C", "Chase timecode, or take over"],
];

const EDITOR_KEYS = [
  [LEAVE_KEY, "Give the keys back to the show"],
  ["Escape", "Close what is open; or let Tab move on"],
  [`${CONTROL}S`, "Save"],
  ["Ctrl-Space", "Complete"],
  ["F1", "Explain"],
  [`${CONTROL}F`, "Find and replace"],
  [`${CONTROL}/`, "Comment lines out, or in"],
  [`${CONTROL}K`, "Pick the colour at the caret"],
  ["Alt-↑ Alt-↓", "Nudge the number at the caret"],
];

/** @type {(rows: string[][]) => HTMLElement} */
const list = (rows) => make("dl", "keys", ...rows.flatMap(([keys, meaning]) => [make("dt", "", keys), make("dd", "", meaning)]));

export function showKeys() {
  tell("Keys", [list(SHOW_KEYS), make("h3", "", "In the editor"), list(EDITOR_KEYS)]);
}
