// The phone page: its controls, and what it tells the wearer.

import { askForMotion, Motion } from "./motion.js";
import { call, Outbox } from "./outbox.js";
import { Recorder } from "./recorder.js";

const REFRESH_MS = 400;
const CURRENT_MS = 4000;
const NO_MOTION_MS = 3000;
const MIN_EVENTS_PER_SECOND = 15;
const HOLD_MS = 1000;

const byId = (id) => document.getElementById(id);
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const link = new URLSearchParams(`${location.search.slice(1)}&${location.hash.slice(1)}`);
const token = link.get("token");
const recorder = new Recorder();

let device;
let outbox;
let motion = null;
let wakeLock = null;
let newest = null;
let shared = false;
let sensorTrouble = "";
let screenNote = "";
let sensorCheck;
let hold;

function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function showTrouble(text) {
  setText("trouble", text);
  byId("trouble").hidden = text === "";
}

function statusText(current) {
  if (outbox.offline) return `Offline. ${Math.round(outbox.seconds)} s of samples wait, and will be sent.`;
  if (outbox.seconds > 3) return `Sending ${Math.round(outbox.seconds)} s of samples that waited.`;
  if (!motion) return "Tap Start, and carry the phone with this page open.";
  if (sensorTrouble && motion.events === 0) return "";
  if (!current && shared) return `Another device sends as ${device.subject}. Give each its own link, with “kinestream device add”.`;
  return current ? screenNote || "Keep this page open." : "Waiting for the first result.";
}

function show() {
  const fresh = newest && newest.session === motion?.session && performance.now() - newest.writtenMs < CURRENT_MS;
  const current = fresh && !outbox.offline && outbox.seconds <= 3 ? newest : null;
  setText("activity", current ? current.activity.replaceAll("_", " ") : "");
  const flags = current?.quality ? `, flagged ${current.quality.join(", ").replaceAll("_", " ")}` : "";
  setText("confidence", current ? `${Math.round(100 * current.confidence)}% sure${flags}` : "");
  setText("status", statusText(current));
  setText("start", motion ? "Hold to stop" : "Start");
  byId("start").classList.toggle("running", motion !== null);
  byId("recorder").hidden = motion === null;
  byId("label").disabled = recorder.busy;
  setText("record", recorder.busy ? "End" : "Record");
  if (recorder.describe()) setText("recording", recorder.describe());
  showTrouble(outbox.trouble || sensorTrouble || device.trouble || "");
}

async function followResults() {
  for (;;) {
    if (motion && !document.hidden) {
      const { status, json } = await call(token, `v1/subjects/${encodeURIComponent(device.subject)}`);
      const ours = json.session === motion?.session;
      if (status === 200 && ours) newest = { ...json, writtenMs: performance.now() - json.age_ms };
      // Our own earlier session has results for a moment after this one starts.
      shared = status === 200 && !ours && json.age_ms < CURRENT_MS && Date.now() - motion?.startMs > 2 * CURRENT_MS;
      show();
    }
    await pause(REFRESH_MS);
  }
}

/** A browser without sensors says nothing, so their absence shows only with time. */
function watchSensors() {
  let before = motion.events;
  clearInterval(sensorCheck);
  sensorCheck = setInterval(() => {
    const perSecond = ((motion.events - before) * 1000) / NO_MOTION_MS;
    before = motion.events;
    if (document.hidden) return;
    if (perSecond === 0) sensorTrouble = "This browser gives no motion. Use a phone, and allow motion sensors in this site's settings.";
    else if (perSecond < MIN_EVENTS_PER_SECOND) sensorTrouble = "Motion comes too slowly for good results. Turn off power saving.";
    else if (device.needs_gyroscope && !motion.hasGyroscope) sensorTrouble = "The model needs a gyroscope, and this browser gives none.";
    else sensorTrouble = "";
  }, NO_MOTION_MS);
}

/** A browser stops giving motion when the screen locks, and drops this lock whenever the page is hidden. */
async function keepScreenOn() {
  wakeLock = await navigator.wakeLock?.request("screen").catch(() => null);
  screenNote = wakeLock ? "" : "The screen may lock, which stops the samples. Turn off its automatic lock.";
}

async function start() {
  sensorTrouble = await askForMotion();
  if (!sensorTrouble && !motion) {
    motion = new Motion(device.subject, (packet) => outbox.add(packet, recorder.labelOf(packet)));
    watchSensors();
    await keepScreenOn();
  }
  show();
}

function stop() {
  motion?.stop();
  motion = null;
  recorder.stop();
  clearInterval(sensorCheck);
  wakeLock?.release();
  show();
}

/** Stopping takes a long press, which a pocket is unlikely to give. A keyboard's click has no detail. */
function wireStartButton() {
  const button = byId("start");
  let pressedWhileRunning = false;
  button.addEventListener("pointerdown", () => {
    pressedWhileRunning = motion !== null;
    if (motion) hold = setTimeout(stop, HOLD_MS);
  });
  for (const type of ["pointerup", "pointerleave", "pointercancel"]) button.addEventListener(type, () => clearTimeout(hold));
  button.addEventListener("contextmenu", (event) => event.preventDefault());
  button.addEventListener("click", (event) => {
    if (event.detail === 0 && motion) stop();
    else if (event.detail === 0 || !pressedWhileRunning) start();
  });
  button.disabled = false;
}

/** Asks who we are until the gateway answers. Gives null if it refuses. */
async function identify() {
  const query = link.has("subject") ? `?subject=${encodeURIComponent(link.get("subject"))}` : "";
  for (;;) {
    const { status, json } = await call(token, `v1/device${query}`);
    if (status === 200) return json;
    const refused = [400, 401, 403].includes(status);
    showTrouble(refused ? json.detail : "The gateway does not answer. Is this phone on the same network?");
    if (refused) return null;
    await pause(2000);
  }
}

async function main() {
  window.addEventListener("hashchange", () => location.reload());
  if (!token) showTrouble("This address has no token. Scan the QR code that “kinestream serve” or “kinestream device add” prints.");
  device = token && (await identify());
  if (!device) {
    setText("status", "");
    return;
  }
  outbox = new Outbox(token, device.subject);
  setText("subject", device.subject);
  byId("labels").replaceChildren(...device.labels.map((label) => new Option(label)));
  wireStartButton();
  byId("record-form").addEventListener("submit", (event) => {
    event.preventDefault();
    if (recorder.busy) recorder.stop();
    else recorder.start(byId("label").value.trim());
    show();
  });
  document.addEventListener("visibilitychange", () => {
    if (!motion || document.hidden) return;
    watchSensors();
    keepScreenOn();
  });
  setInterval(show, REFRESH_MS);
  show();
  followResults();
}

main();
