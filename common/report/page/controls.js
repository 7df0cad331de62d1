// Switching plans, search, zoom, and details on hover and by keyboard.

const charts = () => [...document.querySelectorAll(".chart")];
const redrawAxes = () => charts().forEach((element) => drawAxis(element));
// In pixels, of a page that lies on its side.
const PAPER_WIDTH = 980;

function render() {
  const scrolled = charts().map((element) => [element.scrollLeft, element.scrollTop]);
  const timeline = span.to > span.from ? [airline && rotations(), either[view.plan].visits.length > 0 && stations(), loadOverRoster()] : [];
  byId("main").replaceChildren(...[provider?.book && brokenPromises(), ...timeline, figures(), provider && sheets()].filter(Boolean));
  for (const button of byId("plans").children) button.setAttribute("aria-pressed", button.dataset.plan === view.plan);
  redrawAxes();
  charts().forEach((element, index) => element.scrollTo(...(scrolled[index] ?? [0, 0])));
  search();
}

function search() {
  const words = byId("search").value.trim().toLowerCase();
  const has = (name) => words !== "" && name?.toLowerCase().includes(words);
  const tails = new Set();
  for (const line of document.querySelectorAll("#rotations .row:not(.axis)")) {
    const found = [...line.lastChild.children].filter((item) => item.classList.toggle("found", Boolean(has(item.flight))));
    line.hidden = words !== "" && !has(line.tail) && found.length === 0;
    if (words && !line.hidden) tails.add(line.tail);
  }
  for (const work of document.querySelectorAll("#stations .check")) {
    if (work.classList.toggle("found", tails.has(work.tail) || Boolean(has(work.tail)))) tails.add(work.tail);
  }
  byId("matches").textContent = words ? counted(tails.size, "tail") : "";
  for (const element of charts()) {
    const first = element.querySelector(".found")?.getBoundingClientRect();
    const frame = element.getBoundingClientRect();
    if (first) element.scrollBy(first.left - frame.left - frame.width / 2, first.top - frame.top - frame.height / 2);
  }
}

function zoom(factor) {
  const middles = charts().map((element) => (element.scrollLeft + element.clientWidth / 2) / element.scrollWidth);
  view.zoom = Math.min(64, Math.max(1, view.zoom * factor));
  document.documentElement.style.setProperty("--zoom", view.zoom);
  charts().forEach((element, index) => {
    element.scrollLeft = middles[index] * element.scrollWidth - element.clientWidth / 2;
    drawAxis(element);
  });
}

function showDetails({ target }) {
  const item = target.closest?.(".bar");
  const details = byId("details");
  details.hidden = !item?.describe;
  if (details.hidden) return;
  details.textContent = item.describe();
  const box = item.getBoundingClientRect();
  const below = box.bottom + details.offsetHeight + 8 < innerHeight;
  details.style.left = `${Math.max(4, Math.min(box.left, innerWidth - 350))}px`;
  details.style.top = `${below ? box.bottom + 6 : box.top - details.offsetHeight - 6}px`;
}

function moveFocus(event) {
  const frame = event.target.closest(".chart");
  const [across, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
  if (event.key === "Escape") byId("details").hidden = true;
  if (!frame || across === undefined) return;
  event.preventDefault();
  const items = (line) => [...line.querySelectorAll(".bar[tabindex]")];
  const lines = [...frame.querySelectorAll(".row:not([hidden])")].filter((line) => line.querySelector(".bar[tabindex]"));
  const line = event.target.closest(".row");
  if (!line) return lines.length && items(lines[0])[0].focus();
  const distance = (item) => Math.abs(parseFloat(item.style.left) - parseFloat(event.target.style.left));
  const beside = items(line)[items(line).indexOf(event.target) + across];
  (down ? items(lines[lines.indexOf(line) + down] ?? line).sort((a, b) => distance(a) - distance(b))[0] : beside)?.focus();
}

function usable(timeZone) {
  try {
    return Boolean(new Intl.DateTimeFormat("en-GB", { timeZone }));
  } catch {
    return false;
  }
}

const zones = ["UTC", ...(provider?.plan.stations ?? []).map((station) => station.time_zone), Intl.DateTimeFormat().resolvedOptions().timeZone];
byId("zone").append(...[...new Set(zones)].filter(usable).map((zone) => make("option", {}, zone)));
byId("zone").onchange = ({ target }) => { view.zone = target.value; byId("case").textContent = caseWords(); redrawAxes(); };
byId("plans").hidden = !either.non_joint;
byId("plans").onclick = ({ target }) => { view.plan = target.dataset.plan ?? view.plan; render(); };
byId("search").oninput = search;
byId("zoom-in").onclick = () => zoom(2);
byId("zoom-out").onclick = () => zoom(0.5);
addEventListener("mouseover", showDetails);
addEventListener("focusin", showDetails);
addEventListener("keydown", moveFocus);
addEventListener("resize", redrawAxes);
// Paper has no zoom, and a width of its own.
addEventListener("beforeprint", () => charts().forEach((element) => drawAxis(element, PAPER_WIDTH)));
addEventListener("afterprint", redrawAxes);
byId("outcome").textContent = outcome();
byId("case").textContent = caseWords();
document.title = [caseWords(), document.title].filter(Boolean).join(" · ");
byId("summary").append(...summary());
byId("overloads").append(overloads());
byId("totals").append(provider?.book ? accounts() : totals());
render();
