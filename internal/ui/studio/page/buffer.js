// One file as it is being edited, kept in step with the server. Text that was typed here is only ever
// replaced by the user's choice, and even that can be undone.
/** @import {FileState} from "./types.js" */
import { Refusal, json } from "./api.js";
import { History } from "./edits.js";
import { discard, keep, recall } from "./keep.js";

const DRAFT_DELAY_MS = 60;
const RETRY_MS = 1000;

/** @type {FileState} */
const ABSENT = { path: "", text: "", version: "", unsaved: false, conflict: false, disk_text: "", disk_version: "" };

/**
 * A textarea knows only one line ending.
 * @type {(text: string) => string}
 */
export const plain = (text) => text.replace(/\r\n?/g, "\n");

export class Buffer {
  text = "";
  history = new History();
  /** The server's state, from which `text` was made. */
  base = ABSENT;
  /** @type {FileState | undefined} a state of the server's that `text` was not made from */
  rival;
  /** Why the server refused the last request. */
  problem = "";
  loaded = false;
  /** Set when the link is lost, since the server may then have restarted without the draft. */
  interrupted = false;
  /** Whether `text` has unsaved edits that were made in this browser. */
  #mine = false;
  /** @type {string | undefined} */
  #kept;
  #queue = Promise.resolve();
  #timer = 0;
  #route;
  #changed;

  /**
   * @param {string} path
   * @param {() => void} changed
   */
  constructor(path, changed) {
    this.path = path;
    this.#route = path.split("/").map(encodeURIComponent).join("/");
    this.#changed = changed;
  }

  /** Whether the server has yet to get what is shown. */
  get unsent() {
    return this.rival !== undefined || this.text !== plain(this.base.text);
  }

  get unsaved() {
    return this.unsent || this.base.unsaved;
  }

  /** @param {string} text */
  edit(text) {
    this.text = text;
    this.#mine = true;
    this.#sendIn(DRAFT_DELAY_MS);
    this.#changed();
  }

  refresh() {
    return this.#run(async () => {
      /** @type {FileState} */
      const state = await json("GET", `files/${this.#route}`).catch((error) => {
        if (error instanceof Refusal && error.status === 404) return ABSENT;
        throw error;
      });
      if (this.loaded) this.#meet(state);
      else this.#open(state);
    });
  }

  /** @param {string} [overwrite] the version on the disk that the user has chosen to replace */
  save(overwrite) {
    return this.#run(async () => {
      if (this.rival || !this.unsaved || (this.base.conflict && overwrite === undefined)) return;
      this.base = await json("PUT", `files/${this.#route}`, { ...this.#change(), overwrite });
    });
  }

  /** Goes back to what is on the disk. */
  revert() {
    const shown = this.text;
    return this.#run(async () => {
      /** @type {FileState} */
      const state = await json("DELETE", `drafts/${this.#route}?base=${encodeURIComponent(this.base.version)}`);
      if (this.text === shown) this.#take(state);
      else this.base = state;
    });
  }

  /** Settles a conflict in favour of what is shown. */
  keepMine() {
    const { rival } = this;
    if (!rival) return this.save(this.base.disk_version);
    return this.#run(async () => {
      if (this.rival === rival) [this.base, this.rival] = [rival, undefined];
    });
  }

  /** Settles a conflict in favour of the other side. */
  takeTheirs() {
    return this.rival ? this.#run(async () => this.rival && this.#take(this.rival)) : this.revert();
  }

  /** Stores the edits now, for a page that is closing cannot wait. */
  store() {
    if (this.#mine) keep(this.path, { text: this.text, base: this.base.version });
    else if (this.#kept !== undefined) discard(this.path, this.#kept);
    this.#kept = this.#mine ? this.text : undefined;
  }

  #change() {
    return { text: this.base.text.includes("\r\n") ? this.text.replaceAll("\n", "\r\n") : this.text, base: this.base.version };
  }

  /** @param {number} ms */
  #sendIn(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      this.#run(async () => {
        if (this.unsent && !this.rival) this.base = await json("PUT", `drafts/${this.#route}`, this.#change());
      });
    }, ms);
  }

  /**
   * Runs requests one at a time, so that no answer can overtake another, and then sends whatever is left to send.
   * @param {() => Promise<void>} task
   */
  #run(task) {
    this.#queue = this.#queue.then(async () => {
      let wait = 0;
      try {
        await task();
        this.problem = "";
      } catch (error) {
        const refusal = error instanceof Refusal ? error : new Refusal(String(error), 0);
        if (refusal.file) this.#meet(refusal.file);
        const settled = refusal.file && (this.rival || this.base.conflict || !this.unsent);
        this.problem = settled || refusal.status === 0 ? "" : refusal.message;
        wait = refusal.status === 0 || refusal.status === 503 || refusal.file ? RETRY_MS : Infinity;
      }
      this.#mine &&= this.unsaved;
      if (this.unsent && !this.rival && !this.#timer && wait < Infinity) this.#sendIn(wait);
      this.store();
      this.#changed();
    });
    return this.#queue;
  }

  /** @param {FileState} state */
  #open(state) {
    const kept = recall(this.path);
    this.loaded = true;
    this.base = state;
    this.text = kept?.text ?? plain(state.text);
    this.#kept = kept?.text;
    this.#mine = kept !== undefined;
    // Edits from another day are offered, and never put on the LEDs unasked.
    if (this.unsent && !(state.unsaved && kept?.base === state.version)) {
      this.base = { ...ABSENT, version: kept?.base ?? "" };
      this.rival = state;
    }
  }

  /**
   * Takes in the server's state.
   * @param {FileState} state
   */
  #meet(state) {
    const onlyDraftGone = this.interrupted && !state.unsaved && !this.base.conflict && state.version === this.base.disk_version;
    this.interrupted = false;
    if (plain(state.text) === this.text || (!this.rival && (state.version === this.base.version || (this.#mine && onlyDraftGone)))) {
      this.base = state;
      this.rival = undefined;
    } else if (this.#mine) {
      this.rival = state;
    } else {
      this.#take(state);
    }
  }

  /** @param {FileState} state */
  #take(state) {
    this.history.record(this.text, plain(state.text), false);
    this.text = plain(state.text);
    this.base = state;
    this.rival = undefined;
    this.#mine = false;
  }
}
