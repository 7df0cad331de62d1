// The two charts along the time axis: rotations, and stations.

const DELAY_STEPS = [1, 5, 15, 30];
const span = { from: Infinity, to: -Infinity };
for (const plan of [airline, provider].flatMap((side) => [side?.plan, side?.non_joint]).filter(Boolean)) {
  const legs = (plan.routes ?? []).flatMap((route) => route.legs).concat(plan.open_flights ?? []);
  for (const item of [...legs, ...plan.visits]) {
    span.from = Math.min(span.from, Date.parse(item.departure ?? item.arrival) - HOUR);
    const last = item.ready ? Math.min(Date.parse(item.due), Date.parse(item.ready) + 24 * HOUR) : 0;
    span.to = Math.max(span.to, Date.parse(item.ready ?? item.arrival) + HOUR, last + HOUR);
  }
}
const along = (time) => (100 * (Math.min(new Date(time), span.to) - span.from)) / (span.to - span.from);

function bar(kind, from, to, describe, label) {
  const element = make("div", { class: `bar ${kind}` }, label && make("span", {}, label));
  element.style.left = `${along(from)}%`;
  if (to) element.style.width = `${along(to) - along(from)}%`;
  if (describe) Object.assign(element, { describe, tabIndex: -1 });
  return element;
}

const row = (name, items, kind = "") =>
  make("div", { class: `row ${kind}` }, make("div", { class: "name", title: name }, name), make("div", { class: "track" }, items));

function drawAxis(chart) {
  const hourWidth = ((chart.clientWidth - 104) * view.zoom * HOUR) / (span.to - span.from);
  const every = [1, 2, 3, 6, 12].find((hours) => hours * hourWidth >= 68) ?? 24;
  const ticks = [];
  const lines = [];
  for (let time = Math.ceil(span.from / (HOUR / 4)) * (HOUR / 4); time < span.to; time += HOUR / 4) {
    const reading = clock(time, { hour: "2-digit", minute: "2-digit" });
    if (!reading.endsWith(":00") || parseInt(reading, 10) % every) continue;
    const midnight = reading === "00:00";
    if (midnight && lines.push(along(time)) % Math.ceil(68 / (24 * hourWidth))) continue;
    const label = midnight ? make("b", {}, clock(time, { weekday: "short", day: "numeric", month: "short" })) : reading;
    ticks.push(make("div", { class: "tick", style: `left:${along(time)}%` }, label));
  }
  const stops = lines.map((at) => `#0000 ${at}%, #c4ccd5 0 calc(${at}% + 1px), #0000 0`);
  chart.style.setProperty("--days", stops.length ? `linear-gradient(90deg, ${stops})` : "none");
  chart.querySelector(".axis").replaceWith(row(view.zone, ticks, "axis"));
}

function chart(id, title, legend, rows) {
  const keys = legend.flatMap((key) => (Array.isArray(key) ? [make("i", { class: `bar ${key[0]}` }), key[1]] : key));
  const label = `${title}. Use the arrow keys to read each item.`;
  return make("section", {}, make("h2", {}, title), make("p", { class: "legend" }, keys),
    make("div", { class: "chart", id, tabindex: 0, role: "group", "aria-label": label },
      make("div", { class: "canvas" }, row("", [], "axis"), rows)));
}

// Both sides list the same visits in the same order.
const visits = () => either[view.plan].visits.map((visit, index) => ({ ...visit, ...provider?.[view.plan].visits[index] }));

const describeVisit = (visit) => () => [
  `${visit.booked ? "Booked check" : "Check"} of ${visit.tail} at ${visit.station}`,
  workOf(visit) && `For ${workOf(visit)}`,
  `Arrives ${clock(visit.arrival)}`,
  visit.team && `Team of ${visit.team}, ${clock(visit.start)} to ${clock(visit.end)}`,
  `Expected ready ${clock(visit.ready)}`,
  `Due ${clock(visit.due)}`,
].filter(Boolean).join("\n");

function rotations() {
  const checks = Map.groupBy(visits(), (visit) => visit.tail);
  const rows = airline[view.plan].routes.map((route) => {
    const flights = route.legs.map((leg) => {
      const describe = () => `${leg.flight}, ${leg.origin} to ${leg.destination}, ${route.tail}\n${clock(leg.departure)} to ${clock(leg.arrival)}
Inherits ${number(leg.propagated_minutes, 1)} minutes on average, and over 15 in ${percent(leg.over_15_share, 0)} of scenarios`
        + (leg.fixed ? "\nFixed to this tail" : "") + (leg.kept_connection ? "\nKept together with the flight before" : "")
        + (leg.current_tail && leg.current_tail !== route.tail ? `\nMoved from ${leg.current_tail}` : "");
      const step = DELAY_STEPS.filter((minutes) => leg.propagated_minutes >= minutes).length;
      return Object.assign(bar(`delay${step}${leg.fixed ? " fixed" : ""}`, leg.departure, leg.arrival, describe, leg.flight), { flight: leg.flight });
    });
    const own = (checks.get(route.tail) ?? []).map((visit) => bar("check", visit.arrival, visit.ready, describeVisit(visit), workOf(visit)));
    const items = [...standBars(route), ...flights, ...own].sort((a, b) => parseFloat(a.style.left) - parseFloat(b.style.left));
    return Object.assign(row(route.tail, items), { tail: route.tail });
  });
  const steps = ["under 1", "1 to 5", "5 to 15", "15 to 30", "30 or more"].map((text, step) => [`delay${step}`, text]);
  return chart("rotations", "Rotations", ["Expected minutes of inherited delay:", ...steps, ["check", "check, until ready"], ...keysInUse(rows)], rows);
}

function workers(station, here) {
  const steps = (points) => points.map(([time, count]) => `H${Math.max(0, along(time))}V${-count}`).join("");
  const work = [...here, ...station.booked.map((other) => ({ ...other, team: other.workers }))];
  const changes = work.flatMap((job) => [[Date.parse(job.start), job.team], [Date.parse(job.end), -job.team]]);
  let busy = 0;
  const inUse = changes.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([time, change]) => [time, (busy += change)]);
  const onDuty = station.shifts.map((shift) => [shift.start, shift.workers]);
  const [used, most] = [inUse, onDuty].map((points) => points.reduce((top, point) => Math.max(top, point[1]), 0));
  const top = 1.1 * Math.max(used, most, 1);
  const plot = make("svg", { viewBox: `0 ${-top} 100 ${top}`, preserveAspectRatio: "none" },
    make("path", { class: "in-use", d: `M0 0${steps(inUse)}` }), make("path", { class: "on-duty", d: `M0 0${steps(onDuty)}H100` }));
  return [`: at most ${used} workers in use, and up to ${most} on duty`, row("workers", [plot], "plot")];
}

function stations() {
  const grouped = [...Map.groupBy(visits(), (visit) => visit.station)].sort((a, b) => b[1].length - a[1].length);
  const rows = grouped.flatMap(([name, here]) => {
    const station = provider?.[view.plan].stations.find((known) => known.station === name);
    const [staffing, plot] = station ? workers(station, here) : ["", null];
    // Visits that do not overlap share a lane.
    const lanes = [];
    for (const visit of here.sort((a, b) => a.arrival.localeCompare(b.arrival))) {
      const lane = lanes.find((other) => other.until < visit.arrival) ?? lanes[lanes.push({ items: [] }) - 1];
      lane.until = [visit.due, visit.ready].sort()[1];
      const work = bar("check", visit.start ?? visit.arrival, visit.end ?? visit.ready, describeVisit(visit), visit.tail);
      lane.items.push(bar("window", visit.arrival, visit.due), Object.assign(work, { tail: visit.tail }),
        bar("due", visit.due), bar(visit.ready > visit.due ? "ready late" : "ready", visit.ready));
    }
    const heading = row(`${name}, ${counted(here.length, "visit")}${staffing}`, [], "heading");
    const booked = (station?.booked ?? []).filter((other) => Date.parse(other.end) > span.from && Date.parse(other.start) < span.to)
      .map((other) => bar("outage", Math.max(Date.parse(other.start), span.from), other.end,
        () => `Booked for another customer: ${counted(other.workers, "worker")}\n${clock(other.start)} to ${clock(other.end)}`));
    return [heading, ...lanes.map((lane) => row("", lane.items)), booked.length ? row("booked", booked) : null, plot];
  });
  const legend = [["window", "arrival to due"], ["check", provider ? "planned work" : "check"], ["ready", "expected ready"],
    ["ready late", "ready after due"], ["due", "due"], ...(provider ? [["in-use", "workers in use, under the line of those on duty"]] : [])];
  return chart("stations", "Stations", legend, rows);
}
