// A few records of one subject that every tab sees and that outlast the page, or stay in memory if storage fails.

import { resultOf, transact } from "./database.js";

/** @template {{id: string}} T */
export class Shelf {
  /** @type {T[]} */
  #stored = [];
  /** @type {Map<string, T | null>} This tab's changes that the database lacks, with null for a removal. */
  #changes = new Map();
  /** @type {Set<string>} */
  #writing = new Set();

  /**
   * @param {"minutes" | "notices"} name
   * @param {string} subject
   */
  constructor(name, subject) {
    this.name = name;
    this.subject = subject;
  }

  /** @returns {T[]} */
  get records() {
    return [...this.#stored.filter(({ id }) => !this.#changes.has(id)), ...this.#changes.values()].filter(Boolean);
  }

  /** @param {T} record */
  put(record) {
    this.#changes.set(record.id, { ...record, subject: this.subject });
    this.#write(record.id);
  }

  /** @param {string} id */
  remove(id) {
    this.#changes.set(id, null);
    this.#write(id);
  }

  /** Takes note of what other tabs have changed, and tries failed writes again. */
  async refresh() {
    for (const id of this.#changes.keys()) this.#write(id);
    const read = (store) => resultOf(store.index("subject").getAll(this.subject));
    this.#stored = await transact(this.name, "readonly", read).catch(() => this.#stored);
  }

  /** Writes only a record's newest state, so that slow storage does not fall behind. */
  async #write(id) {
    if (this.#writing.has(id)) return;
    this.#writing.add(id);
    while (this.#changes.has(id)) {
      const record = this.#changes.get(id);
      try {
        await transact(this.name, "readwrite", (store) => (record ? store.put(record) : store.delete(id)));
      } catch {
        break;
      }
      this.#stored = [...this.#stored.filter((other) => other.id !== id), record].filter(Boolean);
      if (this.#changes.get(id) === record) this.#changes.delete(id);
    }
    this.#writing.delete(id);
  }
}
