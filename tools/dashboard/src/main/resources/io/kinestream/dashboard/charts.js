// Colours, bars, and the two canvases of a subject's row.

import { duration, element, name } from "./text.js";

export const GAIT_SECONDS = 6;
const PALETTE = [
  "#3b7be0", "#f0932b", "#1fa579", "#d9508a", "#8a63d9", "#27b2cf",
  "#8fb934", "#d9503f", "#d4b521", "#a06c45", "#41549e", "#e894c4",
];
const GREY = "#98a2b0";
const PHASE_SHADES = ["#33507a", "#a9c3e6", "#5d84b8", "#d3deee", "#86a0c2", "#23364f", "#7fb2c4"];

/** Looks up the name and the colour of a view's label numbers. */
export function legend(activities) {
  const nameOf = (label) => activities[label - 1].name;
  const colourOf = (label) =>
    nameOf(label) === "unknown" ? GREY : PALETTE[label - 1] ?? `hsl(${(label * 137.5) % 360} 50% 52%)`;
  return { nameOf, colourOf };
}

export function painted(className, colour) {
  const node = element("i", className);
  node.style.background = colour;
  return node;
}

/** One line with a bar for each {label, seconds}, longest first. */
export function timeBars(totals, { nameOf, colourOf }) {
  const sorted = totals.filter((each) => each.seconds > 0).sort((a, b) => b.seconds - a.seconds);
  return sorted.map(({ label, seconds }) => {
    const bar = painted("", colourOf(label));
    bar.style.width = `${(100 * seconds) / sorted[0].seconds}%`;
    const time = element("span", "muted", duration(seconds));
    return element("div", "line meter", name(nameOf(label)), element("span", "bar", bar), time);
  });
}

/** Clears a canvas, and gives a pen that works in whole device pixels so that edges stay sharp. */
function prepare(canvas, cssSize) {
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(cssSize.width * scale);
  canvas.height = Math.round(cssSize.height * scale);
  return { pen: canvas.getContext("2d"), width: canvas.width, height: canvas.height, scale };
}

function triangle(pen, x, base, tip, halfWidth) {
  pen.beginPath();
  pen.moveTo(x - halfWidth, base);
  pen.lineTo(x + halfWidth, base);
  pen.lineTo(x, tip);
  pen.fill();
}

export function drawTimeline(canvas, row, seconds, { colourOf }, look) {
  const { pen, width, height, scale } = prepare(canvas, look.timeline);
  const top = Math.round(7 * scale);
  pen.fillStyle = look.well;
  pen.fillRect(0, top, width, height);
  const edge = (cell) => Math.round((cell * width) / row.labels.length);
  row.labels.forEach((label, cell) => {
    if (label === 0) return;
    const across = edge(cell + 1) - edge(cell);
    pen.fillStyle = colourOf(label);
    pen.globalAlpha = 0.25;
    pen.fillRect(edge(cell), top, across, height);
    pen.globalAlpha = 1;
    pen.fillRect(edge(cell), height - Math.round(((height - top) * row.percents[cell]) / 100), across, height);
  });
  pen.fillStyle = look.ink;
  for (const change of row.transitions) {
    triangle(pen, width * (1 - change.ago_s / seconds), 0, 6 * scale, 4 * scale);
  }
}

/** Motion units as shaded blocks, under a tick for each gait event: long for a heel contact. */
export function drawPhases(canvas, row, look) {
  const { pen, width, height, scale } = prepare(canvas, look.phases);
  const top = Math.round(7 * scale);
  const x = (ago) => Math.round(width * (1 - ago / GAIT_SECONDS));
  pen.fillStyle = look.well;
  pen.fillRect(0, top, width, height);
  for (const phase of row.phases) {
    pen.fillStyle = PHASE_SHADES[phase.number % PHASE_SHADES.length];
    pen.fillRect(x(phase.from_s), top, x(phase.to_s) - x(phase.from_s), height);
  }
  pen.fillStyle = look.ink;
  for (const step of row.steps) {
    const length = (step.heel ? 6 : 3) * scale;
    pen.fillRect(x(step.ago_s) - scale, 6 * scale - length, Math.round(1.5 * scale), length);
  }
}
