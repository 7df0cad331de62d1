// What a re-plan changes, and the levers that a plan pulls.

const now = airline?.plan.replan?.now;
const legsToCome = (plan) => plan.routes.flatMap(({ tail, legs }) => legs.filter((leg) => !leg.past).map((leg) => ({ ...leg, tail })));
const restaffed = () => (provider?.[view.plan].visits ?? []).filter((visit) => visit.earlier_start);

function changeList() {
  const side = (tail, station, time, provider) => (tail ? `${tail}, ${atStation({ station, provider })}, ${clock(time)}` : "none");
  const moved = (airline?.[view.plan].changes ?? []).map((own) =>
    [own.flight || capital(own.kind), side(own.from_tail, own.from_airport, own.from_time, own.from_provider), side(own.to_tail, own.to_airport, own.to_time, own.to_provider)]);
  const work = restaffed().map((own) => [`Work on ${own.tail} at ${own.station}`, `Team of ${own.earlier_team}, ${clock(own.earlier_start)}`, `Team of ${own.team}, ${clock(own.start)}`]);
  if (!moved.length && !work.length) return null;
  return Object.assign(card("Changes", "Against the earlier plan. A flight with no tail is open or cancelled.", table(["What", "Was", "Is"], [...moved, ...work])), { id: "changes" });
}

function leverList() {
  const legs = legsToCome(airline[view.plan]);
  const rows = [...legs.filter((leg) => leg.ferry).map((leg) => [leg.tail, `flies empty from ${leg.origin} to ${leg.destination}, ${clock(leg.departure)}`]),
    ...legs.filter((leg) => leg.stated_fleet).map((leg) => [leg.tail, `flies ${leg.flight} with fleet ${leg.fleet} in place of ${leg.stated_fleet}`]),
    ...airline[view.plan].broken.map((own) => [own.tail, `does not ${own.description}, for ${number(own.cost)}`])];
  return rows.length ? Object.assign(card("Ferries, other fleets and broken rules", "Each at the price that the case sets.", table(["Tail", "What"], rows)), { id: "levers" }) : null;
}
