// Sends packets in order, and keeps each one until the gateway has confirmed it.

const BATCH = 40;
const RETRY_MS = 1000;
const TIMEOUT_MS = 15_000;
const MAX_SECONDS = 3600;

/** Calls a route with the token. Gives the status and the JSON, or status 0 if nothing answered. */
export async function call(token, path, body) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(path, {
      method: body ? "POST" : "GET",
      headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
      body,
      signal: abort.signal,
    });
    return { status: response.status, json: await response.json() };
  } catch {
    return { status: 0, json: {} };
  } finally {
    clearTimeout(timer);
  }
}

export class Outbox {
  /** Whether the last attempt failed in a way that another may mend. */
  offline = false;
  /** Why samples were refused or dropped, or "". */
  trouble = "";

  constructor(token, subject) {
    this.token = token;
    this.storageKey = `kinestream-outbox-${subject}`;
    this.entries = this.restore();
    this.sending = false;
    window.addEventListener("pagehide", () => this.save());
    document.addEventListener("visibilitychange", () => document.hidden && this.save());
    this.send();
  }

  /** The length of what waits. */
  get seconds() {
    return this.entries.reduce((sum, entry) => sum + entry.seconds, 0);
  }

  add(packet, label) {
    if (this.seconds >= MAX_SECONDS) {
      this.trouble = "An hour of samples is waiting to be sent, so newer ones are dropped.";
      return;
    }
    this.entries.push({ json: JSON.stringify(packet), label, seconds: packet.samples.length / packet.rate_hz });
    this.send();
  }

  async send() {
    if (this.sending) return;
    this.sending = true;
    while (this.entries.length > 0) {
      if (!(await this.sendBatch())) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    this.sending = false;
    this.save();
  }

  /** Sends the oldest packets that share a label, and tells whether they are done with. */
  async sendBatch() {
    const { label } = this.entries[0];
    const oldest = this.entries.slice(0, BATCH);
    const end = oldest.findIndex((entry) => entry.label !== label);
    const batch = end < 0 ? oldest : oldest.slice(0, end);
    const query = label ? `?label=${encodeURIComponent(label)}` : "";
    const { status, json } = await call(this.token, `v1/packets${query}`, batch.map((entry) => entry.json).join("\n"));
    // Packets that are wrong stay wrong. Those under a refused token wait for a new link.
    const done = [200, 400, 413].includes(status);
    const refused = [400, 401, 403, 413].includes(status);
    this.offline = !done && !refused;
    if (!this.offline) this.trouble = refused ? json.detail : "";
    if (done) this.entries.splice(0, batch.length);
    return done;
  }

  /** Keeps what waits over a reload. */
  save() {
    try {
      if (this.entries.length > 0) localStorage.setItem(this.storageKey, JSON.stringify(this.entries));
      else localStorage.removeItem(this.storageKey);
    } catch {
      if (this.entries.length > 0) this.trouble = "This browser cannot store the samples that wait, so keep the page open.";
    }
  }

  restore() {
    try {
      return JSON.parse(localStorage.getItem(this.storageKey)) ?? [];
    } catch {
      return [];
    }
  }
}
