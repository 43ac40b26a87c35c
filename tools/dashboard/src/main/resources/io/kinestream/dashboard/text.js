// Elements and wording. Users' text only ever reaches the page as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** A name that may be cut short, and is whole in its tooltip. */
export function name(text, tag = "span") {
  const node = element(tag, "clip", text);
  node.title = text;
  return node;
}

/** Leaves unchanged text alone, so that it stays selected while the page refreshes. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Replaces a list's lines, but keeps those that have not changed, and the keyboard's place. */
export function setLines(list, lines) {
  const focused = [...list.children].indexOf(document.activeElement);
  lines.forEach((line, i) => {
    const old = list.children[i];
    if (!old) list.append(line);
    else if (!old.isEqualNode(line)) old.replaceWith(line);
  });
  while (list.children.length > lines.length) list.lastChild.remove();
  list.children[focused]?.focus({ preventScroll: true });
}

export const count = (number) => Math.round(number).toLocaleString("en");

export const percent = (fraction) => `${Math.round(fraction * 100)}%`;

export function duration(seconds) {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 360000) return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
  return `${count(whole / 3600)} h`;
}

const ONE_YEAR_MS = 365 * 24 * 3600 * 1000;

/** A time on a stream's clock, which counts either from 1970 or from the start of a recording. */
export function clock(millis) {
  if (millis < ONE_YEAR_MS) return `${(millis / 1000).toFixed(1)} s`;
  const date = new Date(millis);
  const today = date.toDateString() === new Date().toDateString();
  return today ? date.toLocaleTimeString() : date.toLocaleString();
}
