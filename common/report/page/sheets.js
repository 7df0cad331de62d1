// A sheet for each shift that has work: who is on which aircraft, by the station's own clock. Each prints on a page of its own.

function sheet(station, shift, work) {
  const zone = usable(station.time_zone) ? station.time_zone : "UTC";
  const local = (parts) => (time) => new Intl.DateTimeFormat("en-GB", { ...parts, timeZone: zone }).format(new Date(time));
  const [hour, day] = [local({ hour: "2-digit", minute: "2-digit" }), local({ weekday: "long", day: "numeric", month: "long", year: "numeric" })];
  const aircraft = (row) => (row.customer ? `${row.tail} (${row.customer})` : row.tail);
  const isFor = (visit) => (row) => row.tail === visit.tail && row.customer === visit.customer && row.start < visit.end && visit.start < row.end;
  const jobs = provider[view.plan].visits.filter((visit) => atStation(visit) === atStation(station) && work.some(isFor(visit))).sort((a, b) => a.start.localeCompare(b.start));
  const jobRows = jobs.map((visit) => [aircraft(visit), workOf(visit) || "check", Object.entries(visit.work?.licences ?? {}).map(([name, heads]) => `${heads}\u00a0${name}`).join(", "),
    `${hour(visit.start)}\u00a0to\u00a0${hour(visit.end)}`, hour(visit.due), [...new Set(work.filter(isFor(visit)).map((row) => row.name))].join(", ")]);
  const byName = Map.groupBy(work, (row) => row.name);
  const licences = new Map(shift.people.map((person) => [person.name, person.licences.join(", ")]));
  const people = [...new Set([...licences.keys(), ...byName.keys()])].map((name) => [name, licences.get(name) ?? "on call",
    (byName.get(name) ?? []).map((row) => `${hour(row.start)}–${hour(row.end)} ${aircraft(row)}${row.extra && licences.has(name) ? " (overtime)" : ""}`).join("; ") || "free"]);
  const breaks = shift.breaks.map((pause) => `${hour(pause.start)} to ${hour(pause.end)}`).join(", ");
  const section = make("section", { class: "sheet" }, make("h2", {}, `${atStation(station)}, ${shift.name}, ${day(shift.start)}`),
    make("p", {}, `${hour(shift.start)} to ${hour(shift.end)}, ${zone}. ${shift.people.length} on duty.${breaks ? ` Breaks: ${breaks}.` : ""} Times are as planned.`),
    table(["Aircraft", "Work", "Needs", "Planned", "Due", "Team in this shift"], jobRows), table(["Name", "Licences", "Works on"], people));
  const button = make("button", {}, "Print this sheet");
  button.onclick = () => {
    [document.body, section].forEach((element) => element.classList.add("printed"));
    print();
    [document.body, section].forEach((element) => element.classList.remove("printed"));
  };
  section.append(button);
  return section;
}

function sheets() {
  const { stations, assignments } = provider[view.plan];
  const all = stations.flatMap((station) => [...Map.groupBy(assignments.filter((row) => atStation(row) === atStation(station)), (row) => row.shift)]
    .map(([index, work]) => [station, station.shifts[index], work]));
  all.sort((a, b) => a[1].start.localeCompare(b[1].start));
  return all.length ? make("div", { id: "sheets" }, all.map((each) => sheet(...each))) : null;
}
