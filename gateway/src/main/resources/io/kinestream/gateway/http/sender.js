// Sends what waits, oldest first, and removes it once the gateway has it or has refused it for good.

import { call, refuses, revokedAtMs } from "./gateway.js";

const BATCH_PACKETS = 1024;
const BATCH_CHARACTERS = 1 << 20;
const RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const TURN_MS = 20_000;

/** @typedef {import("./gateway.js").Answer} Answer */
/** @typedef {import("./outbox.js").Entry} Entry */

/**
 * @typedef {object} Listener
 * @property {(token: string, answer: Answer) => Promise<void>} tokenRefused must delete what may not be kept
 * @property {(entry: Entry, detail: string) => void} packetRefused
 */

/**
 * Lets one tab work at a time. The turn is taken from a tab that was suspended in it, which at worst repeats a batch.
 * @template T
 * @param {string} name
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
async function inTurn(name, work) {
  let outcome;
  const begin = () => {
    outcome = work();
    return outcome;
  };
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), TURN_MS);
  await navigator.locks?.request(name, { signal: patience.signal }, begin).catch(() => {});
  clearTimeout(timer);
  if (!outcome) await navigator.locks?.request(name, { steal: true }, begin).catch(() => {});
  return outcome ?? work();
}

export class Sender {
  /** @type {Answer | null} The last answer, if another attempt may mend it. */
  setback = null;
  #stopped = false;
  #wake = () => {};
  #woken = false;
  /** Halved by a failure, which suits a slow network and singles out a wrong packet. */
  #batchSize = BATCH_PACKETS;
  /** @type {Map<string, number>} For each refused token, the time before which its packets go under ours. */
  #inherited = new Map();

  /**
   * @param {import("./outbox.js").Outbox} outbox
   * @param {string} token
   * @param {Listener} listener
   */
  constructor(outbox, token, listener) {
    this.outbox = outbox;
    this.token = token;
    this.listener = listener;
  }

  async run() {
    while (!this.#stopped) {
      this.#woken = false;
      const waitMs = await inTurn(`kinestream-send ${location.pathname} ${this.outbox.subject}`, () => this.#sendBatch());
      if (waitMs === 0 || (this.#woken && !this.setback)) continue;
      await new Promise((resolve) => {
        this.#wake = resolve;
        setTimeout(resolve, waitMs);
      });
    }
  }

  /** Says that there is more to send. It does not cut short the wait after a setback. */
  nudge() {
    this.#woken = true;
    if (!this.setback) this.#wake();
  }

  stop() {
    this.#stopped = true;
  }

  /**
   * A packet goes under the token that it was recorded under, so that a new link cannot carry it past a revocation.
   * @param {Entry} entry
   */
  #tokenOf(entry) {
    return entry.endMs < (this.#inherited.get(entry.token) ?? -Infinity) ? this.token : entry.token;
  }

  /** The oldest packets that share a token and a label, and fit in a request. */
  async #nextBatch() {
    const oldest = await this.outbox.oldest(this.#batchSize);
    let characters = 0;
    const end = oldest.findIndex((entry, i) => {
      characters += entry.json.length + 1;
      return i > 0 && (characters > BATCH_CHARACTERS || entry.label !== oldest[0].label || this.#tokenOf(entry) !== this.#tokenOf(oldest[0]));
    });
    return end < 0 ? oldest : oldest.slice(0, end);
  }

  /** @returns {Promise<number>} how long to wait before the next */
  async #sendBatch() {
    const batch = await this.#nextBatch();
    if (batch.length === 0) {
      this.setback = null;
      return RETRY_MS;
    }
    const [first] = batch;
    const token = this.#tokenOf(first);
    const query = first.label ? `?label=${encodeURIComponent(first.label)}` : "";
    const answer = await call(token, `v1/packets${query}`, batch.map((entry) => entry.json).join("\n"));
    this.setback = null;
    if (answer.status === 200 && answer.json.packets === batch.length) {
      this.#batchSize = Math.min(BATCH_PACKETS, 2 * this.#batchSize);
      return (await this.outbox.remove(batch)) ? 0 : RETRY_MS;
    }
    if (refuses(answer, 401, 403)) {
      await this.listener.tokenRefused(token, answer);
      this.#inherited.set(token, revokedAtMs(answer));
      return RETRY_MS;
    }
    if (answer.status !== 429) this.#batchSize = Math.ceil(batch.length / 2);
    if (!refuses(answer, 400, 413)) {
      this.setback = answer;
      return Math.min(LONGEST_RETRY_MS, Math.max(RETRY_MS, answer.retryMs));
    }
    if (batch.length > 1) return 0;
    if (!(await this.outbox.remove(batch))) return RETRY_MS;
    this.listener.packetRefused(first, answer.json.detail);
    return 0;
  }
}
