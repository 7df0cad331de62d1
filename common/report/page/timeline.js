// The two charts along the time axis: rotations, and stations.

const DELAY_STEPS = [1, 5, 15, 30];
// Of the axis, what a tail's name takes on paper.
const LABEL_SHARE = 0.05;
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

// Text that stands on the axis, and is no item to point at. With no end, it is never cut off.
const tag = (text, from, to) => Object.assign(bar("", from, to, null, text), { className: to ? "tag ground" : "tag" });

const row = (name, items, kind = "") =>
  make("div", { class: `row ${kind}` }, make("div", { class: "name", title: name }, name), make("div", { class: "track" }, items));

function drawAxis(chart, width = chart.firstChild.offsetWidth) {
  const hourWidth = ((width - chart.querySelector(".name").offsetWidth) * HOUR) / (span.to - span.from);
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
  // Each line is a layer of its own, since a printer blurs the stops of one long gradient into bars.
  const layers = lines.map((at) => `linear-gradient(#c4ccd5, #c4ccd5) ${at}% 0 / 1px 100% no-repeat`);
  chart.style.setProperty("--days", layers.join() || "none");
  chart.querySelector(".axis").replaceWith(row(view.zone, ticks, "axis"));
}

function chart(id, title, legend, rows) {
  const keys = legend.flatMap((key) => [Array.isArray(key) ? make("span", {}, make("i", { class: `bar ${key[0]}` }), key[1]) : key, " "]);
  const label = `${title}. Use the arrow keys to read each item.`;
  return make("section", {}, make("h2", {}, title), make("p", { class: "legend" }, keys),
    make("div", { class: "chart", id, tabindex: 0, role: "group", "aria-label": label },
      make("div", { class: "canvas" }, make("div", { class: "head" }, row("", [], "axis")), make("div", { class: "body" }, rows))));
}

// Both sides list the same visits in the same order.
const visits = () => either[view.plan].visits.map((visit, index) => ({ ...visit, ...provider?.[view.plan].visits[index] }));

const describeVisit = (visit) => () => [
  `${visit.booked ? "Booked check" : "Check"} of ${visit.tail} at ${atStation(visit)}`,
  workOf(visit) && `For ${workOf(visit)}`,
  `Arrives ${clock(visit.arrival)}`,
  visit.customer && `For the customer ${visit.customer}`,
  ...(visit.team ? stintsOf(visit) : []).map((stint) => `Team of ${stint.team}, ${clock(stint.start)} to ${clock(stint.end)}`),
  visit.extra && "May draw on overtime and contractors",
  `Expected ready ${clock(visit.ready)}`,
  `Due ${clock(visit.due)}`,
].filter(Boolean).join("\n");

function rotations() {
  const checks = Map.groupBy([...airline[view.plan].past_visits, ...visits()], (visit) => visit.tail);
  const rows = airline[view.plan].routes.map((route) => {
    const flights = route.legs.map((leg) => {
      const [moved, minutes] = [leg.current_tail && leg.current_tail !== route.tail, airline[view.plan].retimed[leg.flight]];
      const [shifted, held] = [typeof minutes === "number", heldMinutes(airline[view.plan], leg)];
      const describe = () => `${leg.flight}, ${leg.origin} to ${leg.destination}, ${route.tail}\n${clock(leg.departure)} to ${clock(leg.arrival)}
Inherits ${number(leg.propagated_minutes, 1)} minutes on average, and over 15 in ${percent(leg.over_15_share, 0)} of scenarios`
        + (leg.past ? "\nHas left" : "") + (leg.ferry ? "\nFlies empty" : "") + (leg.stated_fleet ? `\nIn place of fleet ${leg.stated_fleet}` : "")
        + (leg.fixed ? "\nFixed to this tail" : "") + (leg.kept_connection ? "\nKept together with the flight before" : "")
        + (held ? `\nHeld for ${counted(held, "minute")}` : "") + (moved ? `\nMoved from ${leg.current_tail}` : "") + (shifted ? `\n${Math.abs(minutes)} minutes ${minutes < 0 ? "earlier" : "later"} than stated` : "");
      const step = DELAY_STEPS.filter((minutes) => leg.propagated_minutes >= minutes).length;
      const kinds = [`delay${step}`, leg.past && "past", leg.ferry && "ferry", leg.fixed && "fixed", moved && "moved", (shifted || held) && "retimed"].filter(Boolean);
      const flight = bar(kinds.join(" "), leg.departure, leg.arrival, describe);
      flight.append(make("span", { class: "short" }, leg.destination), make("span", { class: "long" }, `${leg.origin}–${leg.destination} ${leg.flight}`));
      return Object.assign(flight, { flight: leg.flight });
    });
    const checkBars = (checks.get(route.tail) ?? []).map((visit) => bar("check", visit.arrival, visit.ready, describeVisit(visit), workOf(visit)));
    const items = [...standBars(route), ...flights, ...checkBars].sort((a, b) => parseFloat(a.style.left) - parseFloat(b.style.left));
    // Only a long stay ever has room for its airport beside the flights' own labels.
    const stays = route.legs.map((leg, index) => [leg.destination, leg.arrival, route.legs[index + 1]?.departure ?? span.to])
      .filter(([, from, to]) => new Date(to) - new Date(from) >= 3 * HOUR).map((stay) => tag(...stay));
    return Object.assign(row(route.tail, [...items, ...stays, now && Object.assign(bar("", now), { className: "now" })]), { tail: route.tail });
  });
  const steps = ["under 1", "1 to 5", "5 to 15", "15 to 30", "30 or more"].map((text, step) => [`delay${step}`, text]);
  return chart("rotations", "Rotations", ["Each flight shows where it lands. Expected minutes of inherited delay:", ...steps, ["check", "check, until ready"], ...(now ? [["now", "now"]] : []), ...keysInUse(rows)], rows);
}

// The workers in use and on duty from each time on, and the most of each.
function load(station, here) {
  const work = [...here.flatMap(stintsOf), ...station.booked.map((other) => ({ ...other, team: other.workers }))];
  const changes = work.flatMap((job) => [[Date.parse(job.start), job.team], [Date.parse(job.end), -job.team]]);
  let busy = 0;
  const inUse = changes.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([time, change]) => [time, (busy += change)]);
  const onDuty = station.on_duty.length ? station.on_duty.map((part) => [part.start, part.team]) : station.shifts.map((shift) => [shift.start, shift.workers]);
  const [used, most] = [inUse, onDuty].map((points) => points.reduce((top, point) => Math.max(top, point[1]), 0));
  return { inUse, onDuty, used, most };
}

// The plot is high enough for so many `heads`, so that two can be compared.
function workers(station, here, heads = 1) {
  const steps = (points) => points.map(([time, count]) => `H${Math.max(0, along(time))}V${-count}`).join("");
  const { inUse, onDuty, used, most } = load(station, here);
  const top = 1.1 * Math.max(used, most, heads, 1);
  const plot = make("svg", { viewBox: `0 ${-top} 100 ${top}`, preserveAspectRatio: "none" },
    make("path", { class: "in-use", d: `M0 0${steps(inUse)}` }), make("path", { class: "on-duty", d: `M0 0${steps(onDuty)}H100` }));
  return [`: at most ${used} workers in use, and up to ${most} on duty`, row("workers", [plot], "plot")];
}

function stations() {
  const grouped = [...Map.groupBy(visits(), atStation)].sort((a, b) => b[1].length - a[1].length);
  const rows = grouped.flatMap(([name, here]) => {
    const station = provider?.[view.plan].stations.find((known) => atStation(known) === name);
    const [staffing, plot] = station ? workers(station, here) : ["", null];
    // Visits that do not overlap share a lane.
    const lanes = [];
    for (const visit of here.sort((a, b) => a.arrival.localeCompare(b.arrival))) {
      const lane = lanes.find((other) => other.until < visit.arrival) ?? lanes[lanes.push({ items: [] }) - 1];
      const labelled = new Date(Date.parse(visit.start ?? visit.arrival) + (span.to - span.from) * LABEL_SHARE).toISOString();
      lane.until = [visit.due, visit.ready, labelled].sort()[2];
      const work = bar("check", visit.start ?? visit.arrival, visit.end ?? visit.ready, describeVisit(visit));
      lane.items.push(bar("window", visit.arrival, visit.due), Object.assign(work, { tail: visit.tail }),
        bar("due", visit.due), bar(visit.ready > visit.due ? "ready late" : "ready", visit.ready), tag(visit.tail, visit.start ?? visit.arrival));
    }
    const heading = row(`${name}, ${counted(here.length, "visit")}${staffing}`, [], "heading");
    const booked = (station?.booked ?? []).filter((other) => Date.parse(other.end) > span.from && Date.parse(other.start) < span.to)
      .map((other) => bar("outage", Math.max(Date.parse(other.start), span.from), other.end,
        () => `Booked for another customer, or begun: ${counted(other.workers, "worker")}\n${clock(other.start)} to ${clock(other.end)}`));
    return [heading, ...lanes.map((lane) => row("", lane.items, "lane")), booked.length ? row("booked", booked) : null, plot];
  });
  const legend = [["window", "arrival to due"], ["check", provider ? "planned work" : "check"], ["ready", "expected ready"],
    ["ready late", "ready after due"], ["due", "due"], ...(provider ? [["in-use", "workers in use, under the line of those on duty"]] : [])];
  return chart("stations", "Stations", legend, rows);
}
