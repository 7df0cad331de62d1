// The provider's confirmed work, by customer.

function book() {
  if (!provider.bookings.length) return null;
  const work = provider.bookings.flatMap(({ customer, held, visits }) => visits.map((visit) => ({ customer: held ? `${customer} (held, not yet confirmed)` : customer, ...visit })));
  const rows = [...Map.groupBy(work, (visit) => JSON.stringify([visit.customer, visit.station])).values()].map((visits) => {
    const hours = visits.reduce((sum, visit) => sum + (visit.team * (Date.parse(visit.end) - Date.parse(visit.start))) / HOUR, 0);
    const [first, last] = [visits.map((visit) => visit.start).sort()[0], visits.map((visit) => visit.end).sort().at(-1)];
    return [visits[0].customer, visits[0].station, number(visits.length), number(hours), clock(first), clock(last)];
  });
  const note = provider.confirmed ? "All customers' work, this agreement's among it." : "This agreement is not confirmed, and is not among it.";
  return withId("book", card("Confirmed work", note, table(["Customer", "Station", "Visits", "Worker-hours", "From", "To"], rows.sort())));
}
