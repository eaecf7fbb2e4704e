// Unsaved edits, kept in the browser. A tab's own store outlives a reload, and the shared one outlives the tab.

/** @typedef {{text: string, base: string}} Kept `base` is the server's version that the text was made from */

const PREFIX = "ledseq draft ";

/**
 * Storage may be full or forbidden, and then the server's draft and the warning on leaving have to do.
 * @param {(store: Storage) => void} use
 */
function eachStore(use) {
  for (const name of /** @type {const} */ (["localStorage", "sessionStorage"])) {
    try {
      use(window[name]);
    } catch {
      continue;
    }
  }
}

/** @param {string} path */
export function recall(path) {
  /** @type {Kept[]} */
  const found = [];
  eachStore((store) => {
    const { text, base } = JSON.parse(store.getItem(PREFIX + path) ?? "{}");
    if (typeof text === "string" && typeof base === "string") found.push({ text, base });
  });
  return found.at(-1);
}

/** @type {(path: string, kept: Kept) => void} */
export function keep(path, kept) {
  const entry = JSON.stringify(kept);
  eachStore((store) => store.setItem(PREFIX + path, entry));
}

/**
 * Leaves any other text alone, as it is another tab's.
 * @type {(path: string, text: string) => void}
 */
export function discard(path, text) {
  eachStore((store) => {
    if (JSON.parse(store.getItem(PREFIX + path) ?? "{}").text === text) store.removeItem(PREFIX + path);
  });
}
