// A maintenance programme: checks by type, what falls due next, and what the shifts need.

const workOf = (visit) => [...(visit.checks ?? visit.work?.checks ?? []), ...(visit.tasks ?? visit.work?.tasks ?? [])].join(", ");
const withId = (id, section) => Object.assign(section, { id });

function checksByType() {
  const { visits } = airline[view.plan];
  const done = visits.flatMap((visit) => visit.checks.map((name, index) => ({ name, share: visit.used_shares[index] })));
  const tasks = visits.flatMap((visit) => visit.tasks).length;
  if (!done.length && !tasks) return null;
  const rows = [...Map.groupBy(done, (check) => check.name)].sort((a, b) => b[1].length - a[1].length).map(([name, checks]) => {
    const shares = checks.map((check) => check.share).sort((a, b) => a - b);
    const mean = shares.reduce((sum, share) => sum + share) / shares.length;
    return [name, number(checks.length), meter(mean, percent(mean, 0)), percent(shares[0], 0), percent(shares.at(-1), 0)];
  });
  const note = "How much of its interval a check had used when it was done, by its nearest limit." + (tasks ? ` The plan also does ${counted(tasks, "task")}.` : "");
  return withId("types", card("Checks by type", note, table(["Type", "Checks", "Interval used", "Least", "Most"], rows)));
}

function dueList() {
  const rows = airline[view.plan].routes.flatMap(({ tail, due }) => due.map((item) => [
    tail, item.task ? `${item.name} (task)` : item.name, item.time?.slice(0, 16).replace("T", " ") ?? "",
    item.flying_minutes_left == null ? "" : number(item.flying_minutes_left / 60, 1),
    item.takeoffs_left == null ? "" : number(item.takeoffs_left),
    item.task ? "" : meter(item.used_share, percent(item.used_share, 0))]));
  if (!rows.length) return null;
  return withId("due", card("Due list", "What each tail needs next, as the plan leaves it.",
    table(["Tail", "Needs", "By (UTC)", "Hours left", "Take-offs left", "Interval used"], rows)));
}

function shiftNeeds() {
  const needs = provider[view.plan].shift_needs;
  if (!needs.length) return null;
  const valued = needs.some((need) => need.one_more_saves != null);
  const value = (amount, otherwise) => (amount == null ? otherwise : number(amount));
  const rows = needs.map((need) => [
    atStation(need), shiftWords(need), need.licence || "workers", number(need.rostered), number(need.needed),
    ...(valued ? [value(need.one_more_saves, ""), value(need.one_fewer_costs, need.rostered && need.one_more_saves != null ? "work undone" : "")] : [])]);
  const note = "The most that are at work at once, as planned. " +
    (valued ? "The values are for the whole plan, if the aircraft arrive as they do now." : "--shift-values adds what more or fewer are worth.");
  return withId("shifts", card("What the shifts need", note,
    table(["Station", "Shift", "Staff", "Rostered", "Needed", ...(valued ? ["One more saves", "One fewer costs"] : [])], rows)));
}
