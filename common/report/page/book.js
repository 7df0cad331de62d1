// The provider's confirmed work, by customer.

function book() {
  if (!provider.bookings.length) return null;
  const work = provider.bookings.flatMap(({ customer, held, visits }) => visits.map((visit) => ({ ...visit, customer: held ? `${customer} (held, not yet confirmed)` : customer })));
  const rows = [...Map.groupBy(work, (visit) => JSON.stringify([visit.customer, visit.station])).values()].map((visits) => {
    const hours = visits.flatMap(stintsOf).reduce((sum, stint) => sum + (stint.team * (Date.parse(stint.end) - Date.parse(stint.start))) / HOUR, 0);
    const [first, last] = [visits.map((visit) => visit.start).sort()[0], visits.map((visit) => visit.end).sort().at(-1)];
    return [visits[0].customer, visits[0].station, number(visits.length), number(hours), clock(first), clock(last)];
  });
  const note = provider.confirmed ? "All customers' work on these days, this agreement's among it." : "This agreement is not confirmed, and is not among it.";
  return withId("book", card("Confirmed work", note, table(["Customer", "Station", "Visits", "Worker-hours", "From", "To"], rows.sort())));
}

const stintsOf = (visit) => (visit.stints?.length ? visit.stints : [visit]);

// These three are for a page of the book itself.
function bookOutcome() {
  const { accounts, broken } = provider.book;
  const promises = broken.length ? `${counted(broken.length, "promise")} no longer ${broken.length === 1 ? "holds" : "hold"}` : "Every promise holds";
  return `${counted(provider.plan.visits.length, "booked visit")} for ${counted(accounts.length, "customer")}. ${promises}.`;
}

function accounts() {
  const rows = provider.book.accounts.map(({ customer, visits, costs, profit }) =>
    [customer, number(visits), ...[costs.income, costs.labour_cost, costs.late_cost, costs.extra_cost, profit].map((amount) => number(amount))]);
  const unit = provider.currency ? ` (${provider.currency})` : "";
  return withId("accounts", table([`Customer${unit}`, "Visits", "Income", "Labour", "Lateness", "Overtime and contractors", "Profit"], rows));
}

function brokenPromises() {
  const rows = provider.book.broken.map(({ customer, tail, station, due, promise }) => [customer, tail, station, clock(due), clock(promise.promised_ready),
    promise.expected_ready ? clock(promise.expected_ready) : "cannot be staffed", number(promise.promised_late_minutes, 1), promise.expected_ready ? number(promise.expected_late_minutes, 1) : ""]);
  return rows.length ? withId("promises", card("Promises that no longer hold", "Ready times and minutes late are means over each customer's scenarios.",
    table(["Customer", "Tail", "At", "Due", "Promised", "Expected", "Late, as promised", "As expected"], rows))) : null;
}
