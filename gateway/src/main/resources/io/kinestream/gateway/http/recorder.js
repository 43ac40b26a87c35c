// Records a minute under a label, after some seconds in which to put the phone away.

const LEAD_MS = 5000;
const LENGTH_MS = 60_000;

export class Recorder {
  constructor() {
    this.label = "";
    this.fromMs = 0;
    this.untilMs = 0;
    this.begun = false;
    this.totals = new Map();
  }

  get busy() {
    return this.label !== "";
  }

  /** Call it from a tap, without which no sound may be made later. */
  start(label) {
    this.label = label;
    this.fromMs = Date.now() + LEAD_MS;
    this.untilMs = this.fromMs + LENGTH_MS;
    this.begun = false;
    this.audio ??= window.AudioContext && new AudioContext();
  }

  stop() {
    if (this.busy && this.begun) this.beep(440);
    this.label = "";
  }

  /** The label of a packet that has just been filled, or "". */
  labelOf(packet) {
    const now = Date.now();
    if (now > this.untilMs) this.stop();
    if (!this.busy || now < this.fromMs) return "";
    if (!this.begun) {
      // This packet holds samples from before the beep.
      this.begun = true;
      this.untilMs = now + LENGTH_MS;
      this.beep(880);
      return "";
    }
    this.totals.set(this.label, (this.totals.get(this.label) ?? 0) + packet.samples.length / packet.rate_hz);
    return this.label;
  }

  /** What to tell the wearer, or "" before the first recording. */
  describe() {
    const secondsTo = (timeMs) => Math.max(0, Math.ceil((timeMs - Date.now()) / 1000));
    if (this.busy) {
      return this.begun ? `Recording ${this.label}: ${secondsTo(this.untilMs)} s left.` : `Starting in ${secondsTo(this.fromMs)} s.`;
    }
    const parts = [...this.totals].map(([label, seconds]) => `${label} ${Math.round(seconds)} s`);
    return parts.length > 0 ? `Recorded: ${parts.join(", ")}.` : "";
  }

  beep(hertz) {
    navigator.vibrate?.(300);
    if (!this.audio) return;
    const tone = new OscillatorNode(this.audio, { frequency: hertz });
    tone.connect(this.audio.destination);
    tone.start();
    tone.stop(this.audio.currentTime + 0.3);
  }
}
