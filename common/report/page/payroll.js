// Wages: the load over the roster before and after, the heads that were chosen, their curves, and payments.

const shiftWords = (shift) => [shift.date, shift.start + (shift.end ? ` to ${shift.end}` : "") + (shift.roster && !shift.date ? `, roster ${shift.roster}` : "")].filter(Boolean).join(" ");
// The plan that the roster is compared with, and the words for it.
const earlierRoster = () => (provider.told_once && !isReplan ? [provider.told_once, "Told once"] : [provider.non_joint, isReplan ? "Round 1" : "Planned apart"]);

function loadOverRoster() {
  if (!provider?.plan.planned_days || !provider.non_joint) return null;
  const plans = [earlierRoster(), [provider.plan, "Negotiated"]];
  const names = [...new Set(plans.flatMap(([plan]) => plan.stations.map(atStation)))];
  const rows = names.flatMap((name) => {
    const loads = plans.map(([plan]) => [plan.stations.find((station) => atStation(station) === name), plan.visits.filter((visit) => atStation(visit) === name)]);
    const top = Math.max(...loads.map(([station, here]) => (station ? load(station, here).most : 0)));
    return loads.flatMap(([station, here], at) => {
      const [words, plot] = station ? workers(station, here, top) : [": no visit", null];
      return [row(`${name}, ${plans[at][1].toLowerCase()}${words}`, [], "heading"), plot];
    });
  });
  return rows.length ? chart("load", "Load over the roster", [["in-use", "workers in use, under the line of those who are paid"]], rows) : null;
}

function chosenHeads() {
  const { shifts } = provider.plan;
  if (!shifts?.length) return null;
  const [before, words] = earlierRoster();
  const holders = (shift) => Object.entries(shift.licences).map(([licence, count]) => `${licence} ${count}`).join(", ");
  const hasLicences = shifts.some(holders);
  const earlier = (shift, other) => (!other ? "" : number(other.workers) + (shiftWords(other) === shiftWords(shift) ? "" : ` from ${other.start}`));
  const rows = shifts.map((shift, at) => [atStation(shift), shiftWords(shift), ...(before ? [earlier(shift, before.shifts[at])] : []), number(shift.workers), ...(hasLicences ? [holders(shift)] : [])]);
  const note = `Wages for ${counted(provider.plan.planned_days.count, "day")} come to ${inCurrency(provider, provider.plan.costs.payroll_cost)}`
    + (before ? `, against ${inCurrency(provider, before.costs.payroll_cost)}.` : ".");
  return withId("heads", card("Chosen heads", note, table(["Station", "Shift", ...(before ? [words, "Negotiated"] : ["Heads"]), ...(hasLicences ? ["With licences"] : [])], rows)));
}

function headCurves() {
  const needs = provider[view.plan].shift_needs.filter((need) => !need.licence && need.curve?.length);
  if (!needs.length) return null;
  const changes = [...new Set(needs.flatMap((need) => need.curve.map((point) => point.heads - need.rostered)))].filter(Boolean).sort((a, b) => a - b);
  const signed = (value) => (value > 0 ? "+" : "") + number(value).replace("-", "−");
  const rows = needs.map((need) => {
    const costAt = (change) => need.curve.find((point) => point.heads === need.rostered + change)?.cost;
    return [atStation(need), shiftWords(need), number(need.rostered), ...changes.map((change) => (costAt(change) == null ? "" : signed(Math.round(costAt(change) - costAt(0)) || 0)))];
  });
  const note = `How the provider's cost changes with so many heads fewer or more, ${provider.plan.planned_days ? "wages included" : "before their wages"}, if the aircraft arrive as they do now. `
    + "A blank means that some visit could not be staffed, or that there are none to take away.";
  return withId("curves", card("Cost against heads", note, table(["Station", "Shift", "Heads", ...changes.map(signed)], rows)));
}

function payments() {
  const all = airline?.payments ?? (provider.payment ? [{ provider: "", amount: provider.payment }] : []);
  return all.map(({ provider: name, amount, for_loss: loss }) => {
    const other = name ? `provider ${name}` : "the provider";
    const [from, to] = amount > 0 ? ["the airline", other] : [other, "the airline"];
    return `${capital(from)} pays ${to} ${inCurrency(either, Math.abs(amount))}${loss ? `, of which ${number(loss)} makes good a loss` : ""}. That is no part of the costs below.`;
  });
}

// The declined round that would have saved the airline most.
function vetoes() {
  const saved = (round) => airline.plan.costs.airline_cost - round.costs.airline_cost;
  const worst = airline?.rounds.filter((round) => round.declined && saved(round) > 0.001 * airline.plan.costs.airline_cost).sort((a, b) => saved(b) - saved(a))[0];
  const theirs = worst && provider?.rounds[worst.round - 1]?.costs;
  const more = theirs && theirs.provider_cost - provider.plan.costs.provider_cost;
  return worst ? [`Round ${worst.round} was declined. It would have saved the airline ${inCurrency(airline, saved(worst))} more${more > 0 ? `, and cost the provider ${inCurrency(provider, more)} more` : ""}.`] : [];
}
