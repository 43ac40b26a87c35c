// The four cards about the whole fleet.

import { painted, timeBars } from "./charts.js";
import { byId, clock, count, duration, element, name, setLines, setText } from "./text.js";

export function showCards(view, labels, chosenLabel) {
  showNow(view, labels, chosenLabel);
  showTotals(view, labels);
  showSilent(view, labels);
  showRejections(view);
}

function figure(id, value, note, warn = false) {
  setText(byId(id), value);
  setText(byId(`${id}-note`), note);
  byId(id).classList.toggle("warn", warn);
}

function showNow(view, { colourOf }, chosenLabel) {
  const all = view.live + view.silent;
  figure("live", count(view.live), `live of ${count(all)} ${all === 1 ? "subject" : "subjects"}`);
  // In the order of their names, not their counts, so that they do not move under the pointer.
  const activities = view.activities.toSorted((a, b) => a.name.localeCompare(b.name));
  setLines(byId("mix"), activities.filter((each) => each.now > 0).map((each) => {
    const part = painted("", colourOf(each.label));
    part.style.flex = each.now;
    part.title = each.name;
    return part;
  }));
  setLines(byId("now"), activities.map((each) => {
    const number = element(each.now > 0 ? "b" : "span", each.now > 0 ? "" : "muted", count(each.now));
    const line = element("button", "line", painted("swatch", colourOf(each.label)), name(each.name), number);
    line.dataset.label = each.label;
    line.setAttribute("aria-pressed", each.label === chosenLabel);
    return line;
  }));
}

function showTotals(view, labels) {
  const total = view.activities.reduce((sum, each) => sum + each.seconds, 0);
  figure("total", duration(total), total > 0 ? `since ${clock(view.since_ms)}` : "");
  setLines(byId("totals"), timeBars(view.activities, labels));
}

function showSilent(view, { colourOf }) {
  figure("silent", count(view.silent), `no result for ${duration(view.silence_s)}`, view.silent > 0);
  const lines = view.silent_subjects.map((each) => {
    const quiet = element("span", "muted", duration(each.quiet_s));
    const line = element("button", "line", painted("swatch", colourOf(each.label)), name(each.subject), quiet);
    line.dataset.subject = each.subject;
    return line;
  });
  if (view.silent > lines.length) lines.push(element("small", "", `and ${count(view.silent - lines.length)} more`));
  setLines(byId("silent-list"), lines);
}

function showRejections(view) {
  const total = view.rejections.reduce((sum, each) => sum + each.count, 0);
  figure("rejected", count(total), total === 1 ? "record refused" : "records refused", total > 0);
  setLines(byId("rejections"), view.rejections.map((each) => {
    const line = element("div", "line", name(each.reason), element("b", "", count(each.count)));
    return element("div", "reason", line, name(each.detail, "small"));
  }));
}
