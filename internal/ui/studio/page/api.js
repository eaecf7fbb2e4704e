// Requests to the server.
/** @import {FileState, RefusalBody, Value} from "./types.js" */
import { toast } from "./dom.js";

const PATIENCE_MS = 10000;

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 if there was no answer
   * @param {FileState} [file] the present state, in a conflict
   */
  constructor(message, status, file) {
    super(message);
    this.status = status;
    this.file = file;
  }
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 */
export async function request(method, route, body) {
  const response = await fetch(`api/${route}`, {
    method,
    cache: "no-store",
    headers: body ? { "Content-Type": "application/json" } : {},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new Refusal("ledseq did not answer; check that it is running.", 0);
  });
  if (response.ok) return response;
  /** @type {Partial<RefusalBody>} */
  const answer = await response.json().catch(() => ({}));
  throw new Refusal(answer.error ?? response.statusText, response.status, answer.file);
}

/**
 * @template T
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function json(method, route, body) {
  return (await request(method, route, body)).json();
}

/**
 * Sends a command to the player. It is never tried again: a late GO is worse than none.
 * @param {string} verb
 * @param {Value | number[]} [value]
 * @param {string} [name]
 */
export async function command(verb, value, name) {
  await json("POST", verb, { value, name }).catch(toast);
}

/** Sends the values of a drag: one request at a time, about 30 a second at most, and always the last. */
export class Stream {
  /** @type {Value | undefined} */
  #waiting;
  #sending = false;
  #quietAt = 0;

  /**
   * @param {string} verb
   * @param {string} [name]
   */
  constructor(verb, name) {
    this.verb = verb;
    this.name = name;
  }

  /** Whether a status might still be from before the last value. */
  get busy() {
    return this.#sending || performance.now() < this.#quietAt;
  }

  /** @param {Value} value */
  async send(value) {
    this.#waiting = value;
    if (this.#sending) return;
    this.#sending = true;
    while (this.#waiting !== undefined) {
      const next = this.#waiting;
      this.#waiting = undefined;
      await Promise.all([command(this.verb, next, this.name), new Promise((done) => setTimeout(done, 33))]);
    }
    this.#sending = false;
    this.#quietAt = performance.now() + 250;
  }
}

/** Keeps one resource up to date with its version in the status. A load that fails is tried at the next status. */
export class Follower {
  #have = NaN;
  #loading = false;
  #load;

  /** @param {() => Promise<void>} load */
  constructor(load) {
    this.#load = load;
  }

  /** A server that has restarted counts its versions afresh. */
  forget() {
    this.#have = NaN;
  }

  /** @param {number} version */
  async follow(version) {
    if (this.#loading || version === this.#have) return;
    this.#loading = true;
    this.#have = version;
    try {
      await this.#load();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.status === 0 || error.status >= 500) this.forget();
      else toast(error);
    } finally {
      this.#loading = false;
    }
  }
}
