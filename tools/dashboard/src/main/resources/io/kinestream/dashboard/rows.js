// The page of subjects. A subject keeps its element from one view to the next.

import { drawPhases, drawTimeline, GAIT_SECONDS, timeBars } from "./charts.js";
import { dayLines } from "./days.js";
import { byId, clock, duration, element, name, percent, setLines, setText } from "./text.js";

const TRANSITIONS_LISTED = 7;
const STEP_SHOWN_SECONDS = 2;
const entries = new Map();

const bytes = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export function showRows(view, labels) {
  const list = byId("rows");
  const wanted = new Set(view.rows.map((row) => row.subject));
  for (const [subject, entry] of entries) {
    if (!wanted.has(subject)) {
      entry.node.remove();
      entries.delete(subject);
    }
  }
  view.rows.forEach((row, i) => {
    if (!entries.has(row.subject)) entries.set(row.subject, newEntry());
    const entry = entries.get(row.subject);
    entry.row = { ...row, labels: bytes(row.labels), percents: bytes(row.percents) };
    entry.labels = labels;
    entry.measures = view.measures;
    entry.seconds = view.seconds;
    entry.part("model").hidden = view.model_count < 2;
    if (list.children[i] !== entry.node) list.insertBefore(entry.node, list.children[i] ?? null);
    showText(entry);
  });
  if (entries.size === 0) return;

  // Every row's canvases are of one size, so the layout is measured once.
  const style = getComputedStyle(document.documentElement);
  const look = {
    ink: style.getPropertyValue("--ink"),
    well: style.getPropertyValue("--well"),
    timeline: list.querySelector(".timeline").getBoundingClientRect(),
    phases: list.querySelector(".phases").getBoundingClientRect(),
  };
  for (const { part, row } of entries.values()) {
    drawTimeline(part("timeline"), row, view.seconds, labels, look);
    drawPhases(part("phases"), row, look);
  }
}

function newEntry() {
  const node = byId("row").content.firstElementChild.cloneNode(true);
  const part = (className) => node.querySelector(`.${className}`);
  const entry = { node, part };
  part("columns").addEventListener("click", () => {
    const open = node.classList.toggle("open");
    part("who").setAttribute("aria-expanded", open);
    part("detail").hidden = !open;
    showText(entry);
  });
  explainOnHover(part("timeline"), (fraction) => timelineTip(entry, fraction));
  explainOnHover(part("phases"), (fraction) => phaseTip(entry, fraction));
  return entry;
}

function showText({ node, part, row, labels, measures }) {
  const activity = labels.nameOf(row.label);
  node.classList.toggle("silent", row.silent);
  setText(part("subject"), row.subject);
  part("subject").title = row.subject;
  setText(part("model"), row.model);
  part("model").title = row.model;
  const flags = row.quality.join(", ");
  setText(part("note"), row.silent ? `silent for ${duration(row.quiet_s)}` : flags ? `signal: ${flags}` : row.session);
  part("note").classList.toggle("warn", row.silent || flags !== "");
  part("swatch").style.background = labels.colourOf(row.label);
  setText(part("activity"), activity);
  part("activity").title = activity;
  setText(part("confidence"), percent(row.confidence));
  part("timeline").setAttribute("aria-label", `Timeline ending in ${activity}`);
  const step = row.steps.findLast((each) => each.ago_s < STEP_SHOWN_SECONDS);
  const gait = [row.unit, step && `next step: ${labels.nameOf(step.label)}`].filter(Boolean).join(" · ");
  setText(part("unit"), gait || "none reported");
  part("unit").title = gait;
  if (!part("detail").hidden) showDetail(part, row, labels, measures);
}

function showDetail(part, row, labels, measures) {
  const facts = {
    Session: row.session || "not named",
    Model: row.model,
    "Newest result": clock(row.time_ms),
    Received: `${duration(row.quiet_s)} ago`,
    Signal: row.quality.join(", ") || "no faults",
  };
  setLines(part("facts"), Object.entries(facts).map(([what, value]) =>
    element("div", "line", element("span", "muted", what), name(value))));
  setLines(part("changes"), row.transitions.slice(-TRANSITIONS_LISTED).reverse().map((change) => {
    const when = element("span", "muted", `${clock(row.time_ms - change.ago_s * 1000)} · ${percent(change.confidence)}`);
    return element("div", "line", name(labels.nameOf(change.from)), "→", name(labels.nameOf(change.to)), when);
  }));
  setLines(part("days"), dayLines(row.days, labels, measures));
  setLines(part("totals"), timeBars(row.activity_s.map((seconds, label) => ({ label, seconds })), labels));
}

function timelineTip({ row, labels, seconds }, fraction) {
  const cell = Math.floor(fraction * row.labels.length);
  const label = row.labels[cell];
  const what = label ? `${labels.nameOf(label)}, ${row.percents[cell]}%` : "No data";
  return `${what} · ${clock(row.time_ms - (1 - fraction) * seconds * 1000)}`;
}

function phaseTip({ row, labels }, fraction) {
  const ago = (1 - fraction) * GAIT_SECONDS;
  const step = row.steps.find((each) => Math.abs(each.ago_s - ago) < 0.06);
  if (step) {
    const leg = step.left ? "Left" : step.right ? "Right" : "A";
    const event = `${leg} ${step.heel ? "heel contact" : "toe off"}`;
    return `${event}; next step: ${labels.nameOf(step.label)}`;
  }
  return row.phases.find((each) => each.from_s >= ago && each.to_s <= ago)?.unit ?? "No phase reported";
}

function explainOnHover(canvas, explain) {
  const tip = byId("tip");
  canvas.addEventListener("pointermove", (event) => {
    const box = canvas.getBoundingClientRect();
    tip.textContent = explain(Math.min(0.9999, Math.max(0, (event.clientX - box.left) / box.width)));
    tip.hidden = false;
    tip.style.left = `${Math.min(event.clientX, window.innerWidth - 180)}px`;
    tip.style.top = `${box.top}px`;
  });
  canvas.addEventListener("pointerleave", () => (tip.hidden = true));
}
