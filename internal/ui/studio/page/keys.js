// Keyboard shortcuts. They are the same as the terminal's, and apply in the studio when the editor does not have the focus.
/** @import {Desk} from "./desk.js" */
/** @import {Files} from "./files.js" */
import { command } from "./api.js";
import { byId } from "./dom.js";
import { showKeys } from "./key_list.js";
import { refusedByLock } from "./lock.js";

/** @type {Record<string, [verb: string, value?: string] | undefined>} */
const KEYS = {
  " ": ["go"], "]": ["next"], "[": ["back"], 0: ["seek", "0"],
  p: ["pause", "toggle"], b: ["blackout"], m: ["tap"], n: ["tap", "off"], c: ["chase", "toggle"],
  arrowleft: ["seek", "-5"], arrowright: ["seek", "+5"],
  "shift arrowleft": ["seek", "-30"], "shift arrowright": ["seek", "+30"],
  arrowup: ["level", "+0.05"], "+": ["level", "+0.05"], "=": ["level", "+0.05"],
  arrowdown: ["level", "-0.05"], "-": ["level", "-0.05"],
};

const inStudio = () => document.body.dataset.page === "studio" && !document.querySelector("dialog");

/**
 * Returns a function that says whether an element has its own use for Space, and was reached with Tab. One that was
 * clicked leaves Space to GO. :focus-visible cannot tell them apart, as any key turns it on.
 */
function watchTabbing() {
  let tabbing = false;
  /** @type {EventTarget | null} */
  let tabbedTo = null;
  addEventListener("keydown", ({ key }) => (tabbing = key === "Tab" && inStudio()), { capture: true });
  addEventListener("pointerdown", () => {
    tabbing = false;
    tabbedTo = null;
  }, { capture: true });
  addEventListener("focusin", ({ target }) => {
    if (tabbing) tabbedTo = target;
  });
  return (/** @type {EventTarget | null} */ target) =>
    target === tabbedTo && target instanceof Element && target.matches("button:not(#go), select, [type=color]");
}

/**
 * @param {Desk} desk
 * @param {Files} files
 */
export function listenForKeys(desk, files) {
  const takesSpace = watchTabbing();
  byId("show-keys").onclick = showKeys;
  addEventListener("keydown", (event) => {
    if (!inStudio()) return;
    const key = event.key.toLowerCase();
    // AltGr, which some layouts need for brackets, arrives as Ctrl and Alt.
    const chord = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (chord && key === "s") {
      event.preventDefault();
      files.save();
    }
    if (chord || event.defaultPrevented || byId("editor").contains(document.activeElement)) return;
    if (key.startsWith("arrow") && (event.altKey || event.target instanceof HTMLInputElement)) return;
    if (key !== " " && event.target instanceof HTMLSelectElement) return; // letters and arrows find an item
    if (key === " " && takesSpace(event.target)) return;
    if (key === "?") return showKeys();
    if (key === "enter" && event.repeat) event.preventDefault(); // or it would press a button, such as GO, again and again

    const trigger = /^[1-9]$/.test(key) ? desk.triggers[Number(key) - 1] : undefined;
    const found = trigger ? ["trigger", trigger] : (event.shiftKey && KEYS[`shift ${key}`]) || KEYS[key];
    if (!found) return;
    event.preventDefault();
    const [verb = "", value] = found;
    if (event.repeat && verb !== "seek" && verb !== "level") return;
    if (verb === "blackout") desk.toggleBlackout();
    else if (verb !== "seek" || !refusedByLock()) command(verb, value);
  });
  // Space is GO even when a button that was clicked has the focus, and must not press that button too.
  addEventListener("keyup", (event) => {
    if (inStudio() && event.key === " " && !takesSpace(event.target)) event.preventDefault();
  });
}
