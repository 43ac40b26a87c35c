// Turns the browser's motion events into packets on a steady grid, in g and rad/s with Android's signs.

const RATE_HZ = 50;
const PERIOD_MS = 1000 / RATE_HZ;
const PACKET_ROWS = 25;
const HOLE_MS = 500;
const GRAVITY = 9.80665;
const CHANNELS = ["acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z"];

/** With no packet for this long, a recording counts as interrupted. */
export const STALL_MS = 3000;

/**
 * @typedef {object} Packet
 * @property {string} subject
 * @property {string} session
 * @property {number} time_us
 * @property {number} rate_hz
 * @property {boolean} first
 * @property {string[]} channels
 * @property {Record<string, string>} units
 * @property {number[][]} samples
 */

// Every browser on iOS reverses the acceleration, and an iPad may call itself a Mac.
const REVERSED = /iPhone|iPad|iPod/.test(navigator.userAgent) || (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);

/** Asks for motion, which must follow a tap. Gives what stands in the way, or "". */
export async function askForMotion() {
  if (!window.isSecureContext) return "Browsers give motion only over HTTPS. Open this page at its https:// address.";
  if (!window.DeviceMotionEvent) return "This browser gives no motion. Open the page on a phone.";
  const answer = await DeviceMotionEvent.requestPermission?.().catch(() => "denied");
  return answer === "denied" ? "Motion was not allowed. Close the browser, open this page again, and allow it." : "";
}

function readingOf(event) {
  const { x, y, z } = event.accelerationIncludingGravity ?? {};
  if (![x, y, z].every(Number.isFinite)) return null;
  const { alpha, beta, gamma } = event.rotationRate ?? {};
  const turns = [alpha, beta, gamma].every(Number.isFinite) ? [alpha, beta, gamma] : [];
  const sign = REVERSED ? -1 : 1;
  return {
    timeMs: event.timeStamp,
    values: [...[x, y, z].map((value) => (sign * value) / GRAVITY), ...turns.map((value) => (value * Math.PI) / 180)],
  };
}

export class Motion {
  /** The usable events so far. */
  events = 0;
  hasGyroscope = false;
  session = "";

  /**
   * @param {string} subject
   * @param {(packet: Packet) => void} onPacket
   */
  constructor(subject, onPacket) {
    this.subject = subject;
    this.onPacket = onPacket;
    this.listener = (event) => this.add(readingOf(event));
    this.previous = null;
    this.rows = [];
    window.addEventListener("devicemotion", this.listener);
  }

  stop() {
    window.removeEventListener("devicemotion", this.listener);
    this.flush();
  }

  add(reading) {
    if (!reading || reading.timeMs <= this.previous?.timeMs) return;
    this.events++;
    this.hasGyroscope = reading.values.length === CHANNELS.length;
    const before = this.previous;
    if (!before || reading.timeMs - before.timeMs > HOLE_MS || reading.values.length !== before.values.length) {
      this.startSession(reading);
    } else {
      this.interpolate(before, reading);
    }
    this.previous = reading;
  }

  /** After a hole, as when the page was hidden, a new session has results sooner than the old one would. */
  startSession(reading) {
    this.flush();
    this.startMs = Date.now();
    this.originMs = reading.timeMs;
    this.session = `page-${this.startMs.toString(36)}-${Math.random().toString(36).slice(2, 6)}`;
    this.rowsSent = 0;
  }

  interpolate(before, after) {
    for (;;) {
      const timeMs = this.originMs + (this.rowsSent + this.rows.length) * PERIOD_MS;
      if (timeMs > after.timeMs) return;
      const share = (timeMs - before.timeMs) / (after.timeMs - before.timeMs);
      this.rows.push(before.values.map((value, i) => Number((value + share * (after.values[i] - value)).toFixed(3))));
      if (this.rows.length === PACKET_ROWS) this.flush();
    }
  }

  /** Makes a packet of the samples so far. */
  flush() {
    if (this.rows.length === 0) return;
    const samples = this.rows;
    const rowsBefore = this.rowsSent;
    this.rows = [];
    this.rowsSent += samples.length;
    this.onPacket({
      subject: this.subject,
      session: this.session,
      time_us: (this.startMs + rowsBefore * PERIOD_MS) * 1000,
      rate_hz: RATE_HZ,
      first: rowsBefore === 0,
      channels: CHANNELS.slice(0, samples[0].length),
      units: { acc: "g", gyro: "rad/s" },
      samples,
    });
  }
}
