// The planners' rules that the plan keeps, and the flights that it leaves open.

function openFlights() {
  const open = airline[view.plan].open_flights;
  if (!open.length) return null;
  return card("Cancelled and open flights", "No aircraft flies these. One with no price is open, and is left out of the costs.",
    table(["Flight", "Fleet", "From", "To", "Departs", "Current tail", "Price"],
      open.map((leg) => [leg.flight, leg.fleet, leg.origin, leg.destination, leg.departure, leg.current_tail, leg.cancel_cost == null ? "" : number(leg.cancel_cost)])));
}

function rules() {
  const { routes } = airline[view.plan];
  const legs = routes.flatMap((route) => route.legs);
  const [fixed, kept] = ["fixed", "kept_connection"].map((key) => legs.filter((leg) => leg[key]).length);
  // A rule on many tails is one row.
  const byRule = Map.groupBy(routes.flatMap(({ tail, commitments }) => commitments.map((rule) => ({ tail, ...rule }))), (rule) => rule.description);
  if (!fixed && !kept && !byRule.size) return null;
  const rows = [...byRule].map(([words, tails]) => [tails.length > 3 ? counted(tails.length, "tail") : tails.map((rule) => rule.tail).join(", "), words]);
  const section = card("Rules kept", `${counted(fixed, "fixed flight")} and ${counted(kept, "kept connection")}${rows.length ? ", and these:" : "."}`,
    rows.length ? table(["Tail", "Must"], rows) : null);
  return Object.assign(section, { id: "rules" });
}

function standBars(route) {
  const stands = route.commitments.filter((rule) => rule.start && Date.parse(rule.end) > span.from && Date.parse(rule.start) < span.to);
  return stands.map((rule) => bar(rule.rule === "slot" ? "slot" : "outage", Math.max(Date.parse(rule.start), span.from), rule.end,
    () => `${route.tail} must ${rule.description}`));
}

// A key is shown only if the chart has such a bar.
const keysInUse = (rows) => [["past", "has left"], ["ferry", "ferry flight"], ["moved", "on another tail"], ["retimed", "at another time"], ["fixed", "fixed to its tail"], ["slot", "booked slot"], ["outage", "out of service"]]
  .filter(([kind]) => rows.some((line) => line.querySelector(`.${kind}`)));
