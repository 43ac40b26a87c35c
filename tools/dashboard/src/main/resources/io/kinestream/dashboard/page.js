// Asks the server for a view once a second, and keeps the controls.

import { showCards } from "./cards.js";
import { legend } from "./charts.js";
import { showRows } from "./rows.js";
import { byId, count, duration, setText } from "./text.js";

const REFRESH_MS = 1000;
const TIMEOUT_MS = 5000;
const CONTROLS = ["search", "status", "model", "sort", "seconds"];

let page = 0;
let label = 0;
let paused = false;
let latest = null;
let requests = 0;
let timer;

async function refresh() {
  clearTimeout(timer);
  const request = ++requests;
  const query = new URLSearchParams({ page, label });
  for (const id of CONTROLS) query.set(id, byId(id).value);
  const view = await fetch(`fleet?${query}`, { signal: AbortSignal.timeout(TIMEOUT_MS) })
    .then((response) => (response.ok ? response.json() : null))
    .catch(() => null);
  // An answer to an earlier choice of the controls must not replace a later one.
  if (request !== requests) return;
  if (!paused && !document.hidden) timer = setTimeout(refresh, REFRESH_MS);
  if (view) show(view);
  else showState("Disconnected", "The dashboard's server does not answer, so what you see is out of date.");
}

function showState(state, trouble) {
  setText(byId("state"), state);
  byId("state").classList.toggle("good", state === "Live");
  setText(byId("trouble"), trouble);
  byId("trouble").hidden = trouble === "";
}

function show(view) {
  latest = view;
  page = view.page;
  const labels = legend(view.activities);
  const state = view.trouble ? "No feed" : paused ? "Paused" : view.live > 0 ? "Live" : "Waiting";
  showState(state, view.trouble);
  setText(byId("source"), view.source);
  setText(byId("rate"), `${count(view.results_per_s)} results/s`);
  showCards(view, labels, label);
  showModels(view);
  showRows(view, labels);

  const last = view.first + view.rows.length;
  setText(byId("range"), last > 0 ? `${count(view.first + 1)}–${count(last)} of ${count(view.matching)}` : "");
  byId("previous").disabled = page === 0;
  byId("next").disabled = last >= view.matching;
  byId("filter").hidden = label === 0;
  setText(byId("filter"), `✕ ${view.activities[label - 1]?.name ?? ""}`);
  setText(byId("axis-start"), `${duration(view.seconds).replace(/ 0 s$/, "")} earlier`);
  byId("empty").hidden = view.rows.length > 0;
  setText(byId("empty"), view.live + view.silent > 0
    ? "No subject matches."
    : "No results yet. Subjects appear here once the job receives their packets, from devices or from “kinestream replay”.");
  setText(byId("notes"), [
    view.forgotten > 0 && `Subjects dropped from this view to bound its memory: ${count(view.forgotten)}.`,
    view.unreadable > 0 && `Records skipped because they are not results: ${count(view.unreadable)}.`,
  ].filter(Boolean).join(" "));
}

// The options are replaced only when they change and the list is not in use.
function showModels(view) {
  const select = byId("model");
  const chosen = select.value;
  const all = view.model_count === 1 ? "1 model" : `${count(view.model_count)} models`;
  const options = [new Option(all, ""), ...view.models.map((each) => new Option(`${each.model} (${count(each.subjects)})`, each.model))];
  if (!options.some((option) => option.value === chosen)) options.push(new Option(chosen, chosen));
  if (document.activeElement === select || options.map((option) => option.text).join("") === select.textContent) return;
  select.replaceChildren(...options);
  select.value = chosen;
}

function goTo(newPage) {
  page = Math.max(0, newPage);
  refresh();
}

function choose(newLabel) {
  label = newLabel;
  goTo(0);
}

CONTROLS.forEach((id) => {
  byId(id).addEventListener(id === "search" ? "input" : "change", () => goTo(id === "seconds" ? page : 0));
});
byId("previous").addEventListener("click", () => goTo(page - 1));
byId("next").addEventListener("click", () => goTo(page + 1));
byId("filter").addEventListener("click", () => choose(0));
byId("now").addEventListener("click", (event) => {
  const chosen = Number(event.target.closest("button")?.dataset.label ?? label);
  choose(chosen === label ? 0 : chosen);
});
byId("silent-list").addEventListener("click", (event) => {
  const subject = event.target.closest("button")?.dataset.subject;
  if (subject === undefined) return;
  byId("search").value = subject;
  byId("status").value = "all";
  choose(0);
});
byId("pause").addEventListener("click", () => {
  paused = !paused;
  setText(byId("pause"), paused ? "Resume" : "Pause");
  refresh();
});
document.addEventListener("visibilitychange", () => paused || document.hidden || refresh());
window.addEventListener("resize", () => latest && showRows(latest, legend(latest.activities)));

refresh();
