// What a re-plan changes, and the levers that a plan pulls.

const now = airline?.plan.replan?.now;
const legsToCome = (plan) => plan.routes.flatMap(({ tail, legs }) => legs.filter((leg) => !leg.past).map((leg) => ({ ...leg, tail })));
const restaffed = () => (provider?.[view.plan].visits ?? []).filter((visit) => visit.earlier_start);

function changeList() {
  const side = (tail, station, time, provider) => (tail ? `${tail}, ${atStation({ station, provider })}, ${clock(time)}` : "none");
  const moved = (airline?.[view.plan].changes ?? []).map((change) =>
    [change.flight || capital(change.kind), side(change.from_tail, change.from_airport, change.from_time, change.from_provider), side(change.to_tail, change.to_airport, change.to_time, change.to_provider)]);
  const work = restaffed().map((visit) => [`Work on ${visit.tail} at ${visit.station}`, `Team of ${visit.earlier_team}, ${clock(visit.earlier_start)}`, `Team of ${visit.team}, ${clock(visit.start)}`]);
  if (!moved.length && !work.length) return null;
  return Object.assign(card("Changes", "Against the earlier plan. A flight with no tail is open or cancelled.", table(["What", "Was", "Is"], [...moved, ...work])), { id: "changes" });
}

function leverList() {
  const legs = legsToCome(airline[view.plan]);
  const rows = [...legs.filter((leg) => leg.ferry).map((leg) => [leg.tail, `flies empty from ${leg.origin} to ${leg.destination}, ${clock(leg.departure)}`]),
    ...legs.filter((leg) => leg.stated_fleet).map((leg) => [leg.tail, `flies ${leg.flight} with fleet ${leg.fleet} in place of ${leg.stated_fleet}`]),
    ...airline[view.plan].broken.map((broken) => [broken.tail, `does not ${broken.description}, for ${number(broken.cost)}`])];
  return rows.length ? Object.assign(card("Ferries, other fleets and broken rules", "Each at the price that the case sets.", table(["Tail", "What"], rows)), { id: "levers" }) : null;
}
