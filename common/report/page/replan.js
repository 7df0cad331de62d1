// What a re-plan changes, and the levers that a plan pulls.

const now = airline?.plan.replan?.now;
const legsToCome = (plan) => plan.routes.flatMap(({ tail, legs }) => legs.filter((leg) => !leg.past).map((leg) => ({ ...leg, tail })));
const restaffed = () => (provider?.[view.plan].visits ?? []).filter((visit) => visit.earlier_start);

const heldMinutes = (plan, leg) => (!leg.past && typeof plan.held[leg.flight] === "number" ? plan.held[leg.flight] : 0);
const brokenWords = (broken) => `${broken.tail || "The plan"} does not ${broken.description} (${broken.rule.replaceAll("_", " ")})`;

// What a controller reads first: the commitments that are broken, and what the plan does against doing nothing.
function recovery() {
  const { plan } = airline;
  if (!plan.left_alone) return [];
  const { open_flights, held, propagated_minutes, breaches } = plan.left_alone;
  const holds = [legsToCome(plan).map((leg) => heldMinutes(plan, leg)).filter(Boolean), Object.values(held)];
  const swaps = plan.changes.filter((change) => change.kind === "flight" && change.from_tail && change.to_tail && change.from_tail !== change.to_tail);
  const against = (words, [after, before]) => `${words}: ${number(after)} against ${number(before)}.`;
  return [against("Flights cancelled", [plan.open_flights.length, open_flights.length]),
    against("Flights held", holds.map((minutes) => minutes.length)),
    against("Minutes held", holds.map((minutes) => minutes.reduce((sum, each) => sum + each, 0))),
    against("Minutes of delay, expected", [plan.costs.propagated_minutes, propagated_minutes]),
    `Flights swapped: ${number(swaps.length)}.`,
    `Checks moved: ${number(plan.changes.filter((change) => change.kind === "visit" && !change.only_retimed).length)}.`,
    breaches.length && `Doing nothing also breaks ${counted(breaches.length, "rule")}: ${breaches[0]}.`];
}

function changeList() {
  const side = (tail, station, time, provider) => (tail ? `${tail}, ${atStation({ station, provider })}, ${clock(time)}` : "none");
  const forChecks = (names) => (names.length ? `, for ${names.join(", ")}` : "");
  const moved = (airline?.[view.plan].changes ?? []).map((change) =>
    [change.flight || capital(change.kind), side(change.from_tail, change.from_airport, change.from_time, change.from_provider) + forChecks(change.from_checks),
      side(change.to_tail, change.to_airport, change.to_time, change.to_provider) + forChecks(change.to_checks)]);
  const work = restaffed().map((visit) => [`Work on ${visit.tail} at ${visit.station}`, `Team of ${visit.earlier_team}, ${clock(visit.earlier_start)}`, `Team of ${visit.team}, ${clock(visit.start)}`]);
  if (!moved.length && !work.length) return null;
  return Object.assign(card("Changes", "Against the earlier plan. A flight with no tail is open or cancelled.", table(["What", "Was", "Is"], [...moved, ...work])), { id: "changes" });
}

function leverList() {
  const legs = legsToCome(airline[view.plan]);
  const rows = [...legs.filter((leg) => leg.ferry).map((leg) => [leg.tail, `flies empty from ${leg.origin} to ${leg.destination}, ${clock(leg.departure)}`]),
    ...legs.filter((leg) => leg.stated_fleet).map((leg) => [leg.tail, `flies ${leg.flight} with fleet ${leg.fleet} in place of ${leg.stated_fleet}`]),
    ...airline[view.plan].broken.map((broken) => [broken.tail || "All", `does not ${broken.description}${broken.commitment ? "" : `, for ${number(broken.cost)}`}`])];
  return rows.length ? Object.assign(card("Ferries, other fleets and broken rules", "Each at the price that the case sets, if it sets one.", table(["Tail", "What"], rows)), { id: "levers" }) : null;
}
