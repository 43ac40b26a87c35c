// Keeps a subject's packets in order until they are sent: in the database, or in memory while that fails.

import { deleteFrom, resultOf, transact } from "./database.js";

const HOUR_MS = 3_600_000;
const STORED_HOURS = 24;
const WRITTEN_AT_ONCE = 200;

/**
 * @typedef {object} Entry
 * @property {string} subject
 * @property {string} token the one under which it was recorded
 * @property {string} json the packet
 * @property {string} label "" for none
 * @property {number} lengthMs
 * @property {number} endMs by the phone's clock, no earlier than its last sample
 * @property {[string, number, number]} [id] once it is stored: the subject; its place, which is the length of those
 *   before it; and a random number, since places start again in an empty outbox while a slow tab may still hold old keys
 */

/**
 * @param {import("./motion.js").Packet} packet
 * @param {string} token
 * @param {number} endMs
 * @returns {Entry}
 */
export function entryOf(packet, token, endMs) {
  const lengthMs = (1000 * packet.samples.length) / packet.rate_hz;
  return { subject: packet.subject, token, json: JSON.stringify(packet), label: "", lengthMs, endMs };
}

/** @param {Entry[]} entries */
export function lengthOf(entries) {
  return entries.reduce((sum, entry) => sum + entry.lengthMs, 0);
}

/** An index by subject would do, but Chromium takes time in proportion to its size to find the last entry. */
const keysOf = (subject) => IDBKeyRange.bound([subject], [subject, Infinity]);

/** Where a subject's stored entries begin and end. A stored total would keep a full database from being emptied. */
async function spanOf(store, subject) {
  const edge = async (direction) => (await resultOf(store.openCursor(keysOf(subject), direction)))?.value;
  const [first, last] = await Promise.all([edge("next"), edge("prev")]);
  return first ? { fromMs: first.id[1], toMs: last.id[1] + last.lengthMs } : { fromMs: 0, toMs: 0 };
}

export class Outbox {
  /** Why the last write failed, or "". */
  failure = "";
  /** @type {Entry[]} Those that no write has taken yet, all newer than the stored ones. */
  #unstored = [];
  #storedMs = 0;
  /** @type {Promise<void> | null} */
  #writing = null;

  /** @param {string} subject */
  constructor(subject) {
    this.subject = subject;
  }

  get waitingMs() {
    return this.#storedMs + lengthOf(this.#unstored);
  }

  /** Why there is no room for more samples, or "". */
  get full() {
    if (this.#storedMs >= STORED_HOURS * HOUR_MS) return `${STORED_HOURS} hours of samples were waiting, which is all that this page keeps.`;
    return this.failure && lengthOf(this.#unstored) >= HOUR_MS ? "An hour of samples was waiting that this browser could not store." : "";
  }

  /**
   * Resolves once the entries are stored, or that has failed.
   * @param {Entry[]} entries
   */
  add(entries) {
    for (const entry of entries) this.#unstored.push(entry);
    if (this.#unstored.length > 0) this.#writing ??= this.#write();
    return this.#writing;
  }

  async #write() {
    try {
      while (this.#unstored.length > 0) {
        const entries = this.#unstored.slice(0, WRITTEN_AT_ONCE);
        this.#storedMs = await transact("packets", "readwrite", async (store) => {
          let { fromMs, toMs } = await spanOf(store, this.subject);
          for (const entry of entries) {
            store.add({ ...entry, id: [this.subject, toMs, Math.random()] });
            toMs += entry.lengthMs;
          }
          return toMs - fromMs;
        });
        this.#forget(entries);
        this.failure = "";
      }
    } catch (error) {
      this.failure = error?.name === "QuotaExceededError" ? "This browser's storage is full." : "This browser cannot store samples.";
    }
    this.#writing = null;
  }

  /** @param {Entry[]} entries */
  #forget(entries) {
    const done = new Set(entries);
    this.#unstored = this.#unstored.filter((entry) => !done.has(entry));
  }

  /** Takes note of what other tabs have added or sent. */
  async refresh() {
    const span = await transact("packets", "readonly", (store) => spanOf(store, this.subject)).catch(() => null);
    if (span) this.#storedMs = span.toMs - span.fromMs;
  }

  /**
   * @param {number} count at most
   * @returns {Promise<Entry[]>}
   */
  async oldest(count) {
    const read = (store) => resultOf(store.getAll(keysOf(this.subject), count));
    const stored = await transact("packets", "readonly", read).catch(() => []);
    return stored.length === 0 && this.failure ? this.#unstored.slice(0, count) : stored;
  }

  /**
   * @param {Entry[]} entries as `oldest` gave them
   * @returns {Promise<boolean>} false if storage failed, so that they will come again
   */
  async remove(entries) {
    if (entries[0].id === undefined) {
      this.#forget(entries);
      return true;
    }
    try {
      await transact("packets", "readwrite", (store) => entries.map((entry) => store.delete(entry.id)));
    } catch {
      return false;
    }
    await this.refresh();
    return true;
  }

  /**
   * Deletes what was recorded under a token from some time on, and tells whether there was any.
   * @param {string} token
   * @param {number} fromMs
   */
  async deleteFrom(token, fromMs) {
    const unstored = this.#unstored.filter((entry) => entry.token === token && entry.endMs >= fromMs);
    this.#forget(unstored);
    const stored = await deleteFrom("packets", token, fromMs).catch(() => 0);
    await this.refresh();
    return unstored.length + stored > 0;
  }
}
