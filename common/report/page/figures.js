// The outcome, the totals, and the tables below the charts.

// Each company's kind, books and name. Several providers come as `companies`, beside their books as one.
const companies = provider?.companies?.length ? provider.companies.map((side) => ["provider", side, `provider ${side.name}`]) : [["provider", provider, "provider"]];
const sides = [["airline", airline, "airline"], ...companies].filter(([, side]) => side);
const atStation = (work) => (work.provider ? `${work.station} (${work.provider})` : work.station);
const cost = (name, plan) => plan.costs?.[`${name}_cost`];
// What savings are claimed against: its key in each side's books, and the words for it.
const isReplan = Boolean(airline?.plan.replan || provider?.is_replan);
const baseline = [["left_alone", "Left alone", "leaving the earlier plan alone"], !isReplan && ["told_once", "Told once", "telling the provider the true departures once"]]
  .find((each) => each && sides.every(([, side]) => side[each[0]]));
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const card = (title, note, content) =>
  make("section", {}, make("h2", {}, title), make("p", {}, note), make("div", { class: "scroll", tabindex: 0 }, content));
const meter = (share, text) => make("span", {}, make("i", { class: "meter", style: `width:${Math.round(70 * share)}px` }), text);

function outcome() {
  const open = airline?.plan.open_flights.filter((leg) => leg.cancel_cost == null).length;
  const cancelled = airline?.plan.open_flights.length - open;
  const stations = [...new Set(either.plan.overloads.map((overload) => overload.station))];
  return (stations.length ? `The provider cannot carry this work in time at ${stations.join(", ")}. ` : "")
    + (open ? `A partial plan, with ${counted(open, "flight")} open. ` : "") + (cancelled ? `It cancels ${counted(cancelled, "flight")}. ` : "") + ending();
}

function overloads() {
  const rows = either.plan.overloads.map(({ station, start, end, visits, worst_minutes }) =>
    [station, clock(start), clock(end), number(visits), number(worst_minutes / 60, 1)]);
  return rows.length ? table(["Overloaded at", `From (${view.zone})`, "To", "Checks", "Hours too long, at most"], rows) : "";
}

// The percentage is rounded up, so that it stays true.
function provenGap() {
  const { airline_cost: total, lower_bound: bound } = airline?.plan.costs ?? {};
  const among = airline?.plan.bound_keeps_levers ? " with these flights, ferries, fleets, holds and slots" : airline?.plan.open_flights.length ? " with these flights open" : "";
  if (bound == null) return "";
  if (total <= bound) return ` That is the best possible${among}.`;
  if (!bound) return " No lower bound above 0 was proved.";
  return ` That is at most ${percent(Math.ceil((total - bound) / bound * 10000) / 10000, 2)} above the best possible${among}.`;
}

function ending() {
  if (provider?.book) return bookOutcome();
  if (!either.non_joint) return `Planning alone, the ${sides[0][0]} expects a cost of ${number(cost(sides[0][0], either.plan), 2)}.${provenGap()}`;
  const rounds = either.conclusion?.rounds ?? either.rounds.length;
  const words = { OUTCOME_EQUILIBRIUM: "Agreed", OUTCOME_ROUND_LIMIT: "Stopped at the round limit, short of an equilibrium,",
    OUTCOME_TIME_LIMIT: "Stopped at the time limit, short of an equilibrium,", OUTCOME_CANCELLED: "Cancelled, short of an equilibrium," };
  const gains = baseline && sides.map(([name, side, label]) => {
    const plans = [side[baseline[0]], side.plan];
    const share = saving(...plans.map((plan) => cost(name, plan)));
    const who = label === name ? `the ${name}` : label;
    // Where work moves between providers, a cost says little without the income.
    const [before, after] = plans.map((plan) => (plan.costs.income ?? 0) - cost(name, plan));
    if (plans.some((plan) => plan.costs.income)) return `${who} is left with ${number(Math.abs(after - before))} ${after < before ? "less" : "more"}`;
    if (!before && after) return `${who} pays ${number(-after)} more`;
    if (Math.abs(share) < 0.0005) return `${who} pays the same`;
    return share > 0 ? `${who} saves ${percent(share)}` : `${who} pays ${percent(-share)} more`;
  });
  return `${words[either.conclusion?.outcome] ?? "Still negotiating"} after ${counted(rounds, "round")}`
    + (baseline ? `: compared with ${baseline[2]}, ${new Intl.ListFormat("en-GB").format(gains)}.` : ".")
    + (either.conclusion?.outcome === "OUTCOME_TIME_LIMIT" ? " More time would help." : "");
}

function totals() {
  const parts = { airline: airlineCostKinds,
    provider: [{ key: "payroll_cost", label: "wages" }, { key: "labour_cost", label: "labour", always: true }, { key: "late_cost", label: "lateness", always: true }, { key: "change_cost", label: "changes" },
      { key: "extra_cost", label: "overtime and contractors" }, { key: "book_cost", label: "restaffing booked work" }] };
  const rows = sides.map(([name, side, whom]) => {
    const split = parts[name].filter(({ key, always }) => always || side.plan.costs?.[key])
      .map(({ key, label }) => `${label} ${number(side.plan.costs?.[key])}`).join(", ")
      + (side.plan.costs?.income ? `; against an income of ${number(side.plan.costs.income)}` : "");
    const amount = (key) => make(key === "plan" ? "b" : "span", { id: `${whom}-${key}` }, number(cost(name, side[key]), 2));
    const whose = capital(whom) + (side.currency ? ` (${side.currency})` : "");
    if (!either.non_joint) return [whose, amount("plan"), split];
    if (!baseline) return [whose, amount("plan"), amount("non_joint"), split];
    const before = cost(name, side[baseline[0]]);
    return [whose, amount(baseline[0]), amount("plan"), before > 0 ? percent(saving(before, cost(name, side.plan)), 2) : "", amount("non_joint"), split];
  });
  const negotiated = [...(baseline ? [baseline[1], "Negotiated", "Saving"] : ["Negotiated"]), isReplan ? "Round 1" : "Planned apart", "Negotiated cost is made of"];
  return table(["Expected cost", ...(either.non_joint ? negotiated : ["Total", "Made of"])], rows);
}

function roundByRound() {
  const highest = (name, side) => Math.max(...side.rounds.map((round) => cost(name, round) ?? 0)) || 1;
  const rows = either.rounds.map((round, index) => {
    const [led, followed] = [airline, provider].map((side) => side?.rounds[index]);
    const verdict = !round.costs ? "refused" : led?.declined || (followed && !followed.accepted && !led?.stands) ? "declined" : !led ? "accepted" : led.stands ? "kept" : "withdrawn";
    const costs = sides.map(([name, side]) => {
      const value = cost(name, side.rounds[index] ?? {});
      return value == null ? "" : meter(value / highest(name, side), number(value));
    });
    const moved = sides.map(([, side]) => (index ? (side.rounds[index]?.changed ?? "") : ""));
    return [`${round.round} ${verdict}`, ...costs, round.visits, ...moved];
  });
  const moved = sides.map(([name, side, label]) => (name === "airline" ? "Rotations changed" : label === name ? "Visits restaffed" : `Restaffed by ${side.name}`));
  return card("Round by round", "Each round's proposal, and what it changed from the round before. Round 1 is planned apart, and the last that is kept is the plan. "
    + "The airline withdraws one that is no better. The provider declines one that would leave it worse off, and refuses one that it cannot staff.",
    table(["Round", ...sides.map(([, , label]) => capital(label)), "Visits", ...moved], rows));
}

function spread() {
  const rows = sides.map(([, side, label]) => {
    const costs = side[view.plan].scenarios.toSorted((a, b) => a.cost - b.cost);
    const at = (share) => (costs.find((scenario) => (share -= scenario.probability) <= 1e-9) ?? costs.at(-1)).cost;
    return [capital(label), ...[0, 0.1, 0.5, 0.9, 1].map((share) => meter(at(share) / (at(1) || 1) / 2, number(at(share))))];
  });
  return card("Spread of cost", `Over ${either.plan.scenarios.length} delay scenarios. A tenth of them cost less than "Good", and a tenth more than "Bad".`, table(["", "Best", "Good", "Median", "Bad", "Worst"], rows));
}

function fragile() {
  const connections = airline[view.plan].routes.flatMap((route) => route.legs.map((leg, index) => ({ route, leg, before: route.legs[index - 1] })));
  const share = connections.reduce((sum, { leg }) => sum + leg.over_15_share, 0) / (connections.length || 1);
  const worst = connections.filter(({ leg }) => leg.propagated_minutes > 0).sort((a, b) => b.leg.propagated_minutes - a.leg.propagated_minutes);
  const rows = worst.slice(0, 10).map(({ route, leg, before }) => [
    `${before?.flight ?? "start"} → ${leg.flight}`, route.tail, leg.origin,
    before ? number((Date.parse(leg.departure) - Date.parse(before.arrival)) / 60e3) : "", number(leg.propagated_minutes, 1), percent(leg.over_15_share, 0)]);
  return card("Most fragile connections", `On average, ${percent(share)} of all flights inherit over 15 minutes.`,
    table(["Connection", "Tail", "At", "Minutes on the ground", "Minutes inherited", "Over 15"], rows));
}

function limits() {
  const shares = (route) => [route.flying_share, route.takeoffs_share, route.days_share];
  const routes = airline[view.plan].routes.toSorted((a, b) => Math.max(...shares(b)) - Math.max(...shares(a)));
  return card("Nearness to limits", "The most that each tail uses of a limit between checks, the nearest first.",
    table(["Tail", "Flying hours", "Take-offs", "Days"], routes.map((route) => [route.tail, ...shares(route).map((share) => meter(share, percent(share, 0)))])));
}

const figures = () => make("div", { class: "cards" }, airline ? [openFlights(), leverList()] : null, changeList(),
  either.rounds.length ? roundByRound() : null, either.plan.scenarios.length ? spread() : null, airline ? [savingCurve(), bestMoves(), rules(), checksByType(), dueList(), fragile(), limits()] : null,
  provider ? [chosenHeads(), shiftNeeds(), headCurves(), book()] : null);
