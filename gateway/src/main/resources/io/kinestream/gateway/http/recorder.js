// Records a minute under a label, and holds it until the wearer keeps or discards it.

import { allowCues, cue } from "./cues.js";
import { deleteFrom } from "./database.js";
import { STALL_MS } from "./motion.js";
import { spoken } from "./notices.js";
import { lengthOf } from "./outbox.js";
import { Shelf } from "./shelf.js";

const LEAD_MS = 5000;
const LENGTH_MS = 60_000;

/**
 * @typedef {object} Minute
 * @property {string} id
 * @property {string} token
 * @property {string} label
 * @property {import("./outbox.js").Entry[]} entries copies of packets that are also sent live, without the label
 * @property {number} endMs when it was last added to; before that, when it is to begin
 * @property {"recording" | "ended" | "interrupted"} state
 */

export class Recorder {
  /** @type {Minute | null} */
  #current = null;
  #begun = false;
  #outcome = "";
  /** @type {Map<string, number>} The length kept under each label since the page was opened. */
  #keptMs = new Map();

  /**
   * @param {string} subject
   * @param {string} token
   */
  constructor(subject, token) {
    this.token = token;
    /** @type {Shelf<Minute>} */
    this.shelf = new Shelf("minutes", subject);
  }

  get busy() {
    return this.#current !== null;
  }

  /**
   * The oldest minute that awaits a decision. One that a closed page was recording is among them.
   * @returns {Minute | undefined}
   */
  get undecided() {
    return this.shelf.records
      .filter(({ id, state, endMs }) => id !== this.#current?.id && (state !== "recording" || Date.now() - endMs > STALL_MS))
      .sort((a, b) => a.endMs - b.endMs)[0];
  }

  /**
   * Call it from a tap.
   * @param {string} label
   */
  start(label) {
    allowCues();
    const id = `${Date.now()} ${Math.random()}`;
    this.#current = { id, token: this.token, label, entries: [], endMs: Date.now() + LEAD_MS, state: "recording" };
    this.#begun = false;
    this.#outcome = "";
  }

  /** @param {"ended" | "interrupted"} state */
  stop(state) {
    const minute = this.#current;
    if (!minute) return;
    this.#current = null;
    if (this.#begun) cue(state === "ended" ? 440 : 220);
    if (minute.entries.length > 0) this.shelf.put({ ...minute, state });
    else if (state === "interrupted") this.#outcome = "Motion stopped before the recording began.";
  }

  /** Ends a recording whose packets have stopped coming. */
  watch() {
    if (this.#current && Date.now() - this.#current.endMs > STALL_MS) this.stop("interrupted");
  }

  /** @param {import("./outbox.js").Entry} entry a packet that has just been filled */
  take(entry) {
    this.watch();
    const minute = this.#current;
    if (!minute || (!this.#begun && entry.endMs < minute.endMs)) return;
    minute.endMs = entry.endMs;
    if (!this.#begun) {
      // This packet holds samples from before the beep.
      this.#begun = true;
      cue(880);
      return;
    }
    minute.entries = [...minute.entries, entry];
    if (lengthOf(minute.entries) >= LENGTH_MS) this.stop("ended");
    else this.shelf.put(minute);
  }

  /**
   * Sends the minute's packets again, now with their label. The job drops them as repeats.
   * @param {Minute} minute
   * @param {import("./outbox.js").Outbox} outbox
   */
  async keep({ id, label, entries }, outbox) {
    await outbox.add(entries.map((entry) => ({ ...entry, label })));
    this.shelf.remove(id);
    this.#keptMs.set(label, (this.#keptMs.get(label) ?? 0) + lengthOf(entries));
    this.#outcome = "";
  }

  /** @param {Minute} minute */
  discard({ id, label }) {
    this.shelf.remove(id);
    this.#outcome = `Discarded the minute of ${label}.`;
  }

  /**
   * Deletes the minutes recorded under a token that ended at or after a time.
   * @param {string} token
   * @param {number} fromMs
   */
  async deleteFrom(token, fromMs) {
    for (const minute of this.shelf.records) {
      if (minute.token === token && minute.endMs >= fromMs) this.shelf.remove(minute.id);
    }
    await deleteFrom("minutes", token, fromMs).catch(() => {});
  }

  /** How the recording stands, or "" before the first. */
  get progress() {
    const minute = this.#current;
    if (minute && this.#begun) return `Recording ${minute.label}: ${spoken(LENGTH_MS - lengthOf(minute.entries))} left.`;
    if (minute) return `Starting in ${spoken(Math.max(1, minute.endMs - Date.now()))}.`;
    const kept = [...this.#keptMs].map(([label, lengthMs]) => `${label} ${Math.round(lengthMs / 1000)} s`);
    return `${this.#outcome} ${kept.length > 0 ? `Recorded: ${kept.join(", ")}.` : ""}`.trim();
  }

  /** What to ask about the undecided minute, or "". */
  get question() {
    const minute = this.undecided;
    if (!minute) return "";
    const cut = minute.state === "ended" ? "" : "The recording was interrupted. ";
    return `${cut}Keep ${Math.round(lengthOf(minute.entries) / 1000)} s as “${minute.label}”?`;
  }
}
