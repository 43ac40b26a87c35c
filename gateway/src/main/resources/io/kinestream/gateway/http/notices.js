// Tells the wearer of samples that are missing, in every tab and after a reload, until that is acknowledged.

import { STALL_MS } from "./motion.js";
import { Shelf } from "./shelf.js";

/**
 * @typedef {object} Notice
 * @property {string} id
 * @property {string} kind only the newest of a kind is shown
 * @property {string} text
 * @property {number} dueMs when it is first shown
 * @property {number} [lostMs]
 */

/** @param {number} lengthMs */
export function spoken(lengthMs) {
  const seconds = Math.ceil(lengthMs / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export class Notices {
  /** @type {Notice | null} */
  #interruption = null;

  /** @param {string} subject */
  constructor(subject) {
    /** @type {Shelf<Notice>} */
    this.shelf = new Shelf("notices", subject);
  }

  get #due() {
    return this.shelf.records.filter((notice) => notice.dueMs <= Date.now()).sort((a, b) => a.dueMs - b.dueMs);
  }

  get text() {
    return [...new Map(this.#due.map(({ kind, text }) => [kind, text])).values()].join(" ");
  }

  acknowledge() {
    for (const { id } of this.#due) this.shelf.remove(id);
  }

  /**
   * @param {string} kind
   * @param {string} text
   * @param {number} [lostMs]
   */
  tell(kind, text, lostMs) {
    this.shelf.put({ id: `${kind} ${this.shelf.subject}`, kind, text, dueMs: Date.now(), lostMs });
  }

  /**
   * Adds to the samples that were lost in one way.
   * @param {"dropped" | "refused"} kind
   * @param {number} lengthMs
   * @param {string} why
   */
  lose(kind, lengthMs, why) {
    const lostMs = lengthMs + (this.shelf.records.find((notice) => notice.kind === kind)?.lostMs ?? 0);
    this.tell(kind, `${spoken(lostMs)} of samples were ${kind}. ${why}`, lostMs);
  }

  /**
   * A page that crashes can say nothing, so each packet leaves a notice that falls due unless another follows.
   * @param {string} session
   */
  sampling(session) {
    const id = `interrupted ${session}`;
    if (this.#interruption?.id !== id) this.stopped();
    const now = new Date();
    const text = `The recording was interrupted at ${now.toLocaleString()}: the page was closed or hidden, or motion stopped.`;
    this.#interruption = { id, kind: "interrupted", text, dueMs: now.getTime() + STALL_MS };
    this.shelf.put(this.#interruption);
  }

  /** Withdraws that notice, unless it is due. */
  stopped() {
    if (this.#interruption?.dueMs > Date.now()) this.shelf.remove(this.#interruption.id);
    this.#interruption = null;
  }
}
