// What the page opens with: which case it is, what the plan saves and changes, and what needs attention.

const NEAR_LIMIT = 0.95;
const FRAGILE_SHARE = 0.5;
const NAMED = 5;
const someOf = (names) => names.slice(0, NAMED).join(", ") + (names.length > NAMED ? ` and ${number(names.length - NAMED)} more` : "");
const inCurrency = (side, amount) => `${number(amount)} ${side.currency}`.trim();

function caseWords() {
  const times = (airline?.plan.routes ?? []).flatMap((route) => route.legs).map((leg) => leg.departure);
  const [first, last] = (times.length ? times : either.plan.visits.map((visit) => visit.arrival)).sort().filter((_, at, all) => !at || at === all.length - 1);
  const days = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: view.zone });
  return [either.name, first && days.formatRange(new Date(first), new Date(last ?? first))].filter(Boolean).join(" · ");
}

function savings() {
  const { current, costs, open_flights, replan } = airline.plan;
  if (!current || open_flights.length) return [];
  const against = (key, text) => {
    const share = saving(current[key], costs[key]);
    const change = current[key] > 0 ? `, ${percent(Math.abs(share))} ${share < 0 ? "more" : "less"}` : "";
    return `${text(costs[key])} against ${text(current[key])}${change}`;
  };
  return [`Cost of delay: ${against("delay_cost", (amount) => inCurrency(airline, amount))}.`,
    `Minutes of inherited delay: ${against("propagated_minutes", number)}.`,
    (current.flying_cost > 0) && `Cost of flying: ${against("flying_cost", (amount) => inCurrency(airline, amount))}.`,
    `The current assignment${replan ? " is the earlier plan's. It" : ""} is flown at its stated times with no checks, on the scenarios that this plan was made for.`];
}

function changes() {
  const { routes, retimed, replan, changes: listed, broken } = airline.plan;
  const legs = legsToCome(airline.plan);
  const levers = [["Ferry flights", legs.filter((leg) => leg.ferry)], ["Flights on another fleet", legs.filter((leg) => leg.stated_fleet)], ["Rules broken at their price", broken]];
  const assigned = routes.flatMap(({ tail, legs }) => legs.filter((leg) => leg.current_tail).map((leg) => leg.current_tail !== tail));
  const minutes = Object.values(retimed).map(Math.abs);
  return [now && `Planned from ${clock(now)} on. Costs count from then.`, assigned.length && `Tails: ${number(assigned.filter(Boolean).length)} of ${counted(assigned.length, "assigned flight")} go to another.`,
    minutes.length && `Times: ${counted(minutes.length, "flight")}, by ${counted(minutes.reduce((sum, moved) => sum + moved), "minute")} in all. Delay counts from the new times.`,
    replan && `Visits moved, added or dropped: ${number(listed.filter((change) => change.kind === "visit").length)}.`,
    ...levers.map(([words, found]) => found.length && `${words}: ${number(found.length)}.`)];
}

function attention() {
  const routes = airline?.plan.routes ?? [];
  const lists = [
    ["Open, with no aircraft", "flight", (airline?.plan.open_flights ?? []).map((leg) => leg.flight)],
    [`At ${percent(NEAR_LIMIT, 0)} or more of a maintenance limit`, "tail",
      routes.filter((route) => Math.max(route.flying_share, route.takeoffs_share, route.days_share) >= NEAR_LIMIT).map((route) => route.tail)],
    ["Expected to be ready after they are due", "check", either.plan.visits.filter((visit) => visit.ready > visit.due).map((visit) => `${visit.tail} at ${visit.station}`)],
    ["More likely than not to inherit over 15 minutes", "flight", routes.flatMap((route) => route.legs).filter((leg) => leg.over_15_share > FRAGILE_SHARE).map((leg) => leg.flight)],
  ];
  const found = lists.filter(([, , names]) => names.length).map(([words, noun, names]) => `${words}: ${counted(names.length, noun)} (${someOf(names)}).`)
    .concat((airline?.plan.notes ?? []).map((note) => `${capital(note)}.`));
  return found.length ? found : [airline ? "No tail is near a limit, and no check is expected to be late." : "No check is expected to be late."];
}

function summary() {
  const parts = [["Against the current assignment", airline && savings()], ["What changes", airline && changes()], ["Needs attention", attention()]];
  return parts.map(([title, lines]) => [title, (lines ?? []).filter(Boolean)]).filter(([, lines]) => lines.length)
    .map(([title, lines]) => make("section", {}, make("h2", {}, title), make("ul", {}, lines.map((line) => make("li", {}, line)))));
}
