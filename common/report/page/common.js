"use strict";
// Each side's data is its GetPlanResponse as JSON; a side that is not the reader's is absent.
const { airline, provider, cost_kinds: airlineCostKinds } = JSON.parse(document.getElementById("data").textContent);
const either = airline ?? provider;
const view = { plan: "plan", zone: "UTC", zoom: 1 };
const HOUR = 3600e3;
const byId = (id) => document.getElementById(id);

// Text only ever enters the page as text nodes.
function make(tag, attributes = {}, ...children) {
  const element = ["svg", "path"].includes(tag)
    ? document.createElementNS(byId("main").namespaceURI.replace("1999/xhtml", "2000/svg"), tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) if (child != null) element.append(child);
  return element;
}

function table(headings, rows) {
  const line = (tag, cells) => make("tr", {}, cells.map((cell) => make(tag, {}, cell)));
  return make("table", {}, line("th", headings), rows.map((row) => line("td", row)));
}

const formats = [0, 1, 2].map((digits) =>
  new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }));
const number = (value, digits = 0) => formats[digits].format(value);
const percent = (share, digits = 1) => `${number(100 * share, digits)}%`;
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const saving = (before, after) => (before > 0 ? (before - after) / before : 0);

const clocks = new Map();
function clock(time, parts = { weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" }) {
  const key = view.zone + Object.keys(parts);
  if (!clocks.has(key)) clocks.set(key, new Intl.DateTimeFormat("en-GB", { ...parts, timeZone: view.zone }));
  return clocks.get(key).format(new Date(time));
}
