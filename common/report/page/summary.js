// What the page opens with: which case it is, what the plan saves and changes, and what needs attention.

const LATE_MINUTES = 15;
const FRAGILE_SHARE = 0.5;
const NAMED = 5;
const SOON_HOURS = 3;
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
  if (!current || open_flights.length || replan) return [];
  const against = (key, text) => {
    const share = saving(current[key], costs[key]);
    const change = current[key] > 0 ? `, ${percent(Math.abs(share))} ${share < 0 ? "more" : "less"}` : "";
    return `${text(costs[key])} against ${text(current[key])}${change}`;
  };
  return [`Cost of delay: ${against("delay_cost", (amount) => inCurrency(airline, amount))}.`,
    `Minutes of inherited delay: ${against("propagated_minutes", number)}.`,
    (current.flying_cost > 0) && `Cost of flying: ${against("flying_cost", (amount) => inCurrency(airline, amount))}.`,
    "The current assignment is flown at its stated times with no checks, on the scenarios that this plan was made for."];
}

function changes() {
  const { routes, retimed, replan, changes: listed, broken } = airline.plan;
  const legs = legsToCome(airline.plan);
  const levers = [["Ferry flights", legs.filter((leg) => leg.ferry)], ["Flights on another fleet", legs.filter((leg) => leg.stated_fleet)], ["Rules broken at their price", broken.filter((rule) => !rule.commitment)],
    ["Flights held", legs.filter((leg) => !replan && heldMinutes(airline.plan, leg))]];
  const assigned = routes.flatMap(({ tail, legs }) => legs.filter((leg) => leg.current_tail).map((leg) => leg.current_tail !== tail));
  const minutes = Object.values(retimed).map(Math.abs);
  return [now && `Planned from ${clock(now)} on. Costs count from then.`, assigned.length && `Tails: ${number(assigned.filter(Boolean).length)} of ${counted(assigned.length, "assigned flight")} go to another.`,
    minutes.length && `Times: ${counted(minutes.length, "flight")}, by ${counted(minutes.reduce((sum, moved) => sum + moved), "minute")} in all. Delay counts from the new times.`,
    replan && `Visits moved, added or dropped: ${number(listed.filter((change) => change.kind === "visit" && !change.only_retimed).length)}.`,
    ...levers.map(([words, found]) => found.length && `${words}: ${number(found.length)}.`)];
}

// Only what somebody must act on. A limit that is nearly used up is good planning.
function attention() {
  const open = airline?.plan.open_flights ?? [];
  const legs = airline ? legsToCome(airline.plan) : [];
  const names = (found) => found.map((leg) => leg.flight);
  const isLate = (visit) => Date.parse(visit.ready) - Date.parse(visit.due) > LATE_MINUTES * 60e3;
  const isSoon = (change) => change.kind === "visit" && !change.only_retimed && Date.parse(change.to_time) - Date.parse(now) <= SOON_HOURS * 3600e3;
  const lists = [
    ["Open, with no aircraft", "flight", names(open.filter((leg) => leg.cancel_cost == null))],
    ["Cancelled", "flight", names(open.filter((leg) => leg.cancel_cost != null))],
    [`Held for over ${LATE_MINUTES} minutes`, "flight", names(legs.filter((leg) => heldMinutes(airline.plan, leg) > LATE_MINUTES))],
    ["To be flown empty", "flight", names(legs.filter((leg) => leg.ferry))],
    [`New or moved, and to begin within ${SOON_HOURS} hours`, "check", (airline?.plan.changes ?? []).filter(isSoon).map((change) => `${change.to_tail} at ${change.to_airport}`)],
    [`Expected to be ready over ${LATE_MINUTES} minutes after they are due`, "check", either.plan.visits.filter(isLate).map((visit) => `${visit.tail} at ${visit.station}`)],
    [`More likely than not to inherit over ${LATE_MINUTES} minutes`, "flight", names(legs.filter((leg) => leg.over_15_share > FRAGILE_SHARE && heldMinutes(airline.plan, leg) <= LATE_MINUTES))],
  ];
  const found = (airline?.plan.notes ?? []).map((note) => `${capital(note)}.`)
    .concat(lists.filter(([, , names]) => names.length).map(([words, noun, names]) => `${words}: ${counted(names.length, noun)} (${someOf(names)}).`));
  return found.length ? found : [airline?.plan.broken.some((broken) => broken.commitment) ? "Nothing but the broken commitments." : "Nothing."];
}

function summary() {
  const commitments = airline?.plan.broken.filter((broken) => broken.commitment).map((broken) => `${brokenWords(broken)}.`);
  const parts = [["Commitments broken", commitments], ["Against doing nothing", airline && recovery()],
    ["Against the current assignment", airline && savings()], ["What changes", airline && changes()], ["Between the companies", [...payments(), ...vetoes()]], ["Needs attention", attention()]];
  return parts.map(([title, lines]) => [title, (lines ?? []).filter(Boolean)]).filter(([, lines]) => lines.length)
    .map(([title, lines]) => make("section", {}, make("h2", {}, title), make("ul", {}, lines.map((line) => make("li", {}, line)))));
}
