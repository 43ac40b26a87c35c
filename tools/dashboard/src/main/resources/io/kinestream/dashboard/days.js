// A subject's last days, from the summaries topic. A bar's full width is the whole day.

import { duration, element } from "./text.js";

const DATE = new Intl.DateTimeFormat("en", { weekday: "short", day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });

export function dayLines(days, labels, measures) {
  if (days.length === 0) {
    return [element("div", "muted", "No summaries yet. They come from \"kinestream summarize\", a minute after the first results.")];
  }
  const heading = ["", "Time in each activity", "Worn", "Not worn", ...measures.map((measure) => measure.title)];
  return [element("div", "day muted", ...heading.map((text) => element("span", "", text))), ...days.map((day) => dayLine(day, labels, measures))];
}

function dayLine(day, labels, measures) {
  const bar = element("span", "shares");
  const add = (className, what, seconds, colour) => {
    if (!(seconds > 0)) return;
    const part = element("i", className);
    part.style.width = `${(100 * seconds) / day.length_s}%`;
    part.style.background = colour;
    part.title = `${what}: ${duration(seconds)}`;
    bar.append(part);
  };
  day.activity_s.forEach((seconds, label) => {
    if (seconds > 0) add("", labels.nameOf(label), seconds, labels.colourOf(label));
  });
  add("not-worn", "not worn", day.not_worn_s, "");
  const date = element("span", "", day.today ? "Today" : DATE.format(new Date(`${day.date}T00:00:00Z`)));
  date.title = `${day.date}, ${day.zone}`;
  const cells = [
    duration(day.activity_s.reduce((sum, seconds) => sum + seconds, 0)),
    day.wear_known ? duration(day.not_worn_s) : "–",
    ...measures.map((measure) => amount(day[measure.name], measure)),
  ];
  return element("div", "day", date, bar, ...cells.map((text) => element("span", "", text)));
}

function amount(value, { decimals, unit }) {
  if (value === undefined) return "–";
  return `${value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals })} ${unit}`.trim();
}
