// Flights that are moved in time: what the moves save, and the best of them.

const SHOWN_MOVES = 20;
const signed = (minutes) => (minutes > 0 ? `+${minutes}` : `−${-minutes}`);

// The minutes moved and the saving so far, before the first move and after each.
function curvePoints({ moves, retimed }) {
  let [minutes, saved] = [0, 0];
  const after = moves.map((move) => [
    (minutes += move.flights.reduce((sum, flight) => sum + Math.abs(retimed[flight]), 0)), (saved += move.saving)]);
  return [[0, 0], ...after];
}

function savingCurve() {
  const plan = airline[view.plan];
  if (!plan.moves.length) return null;
  const points = curvePoints(plan);
  const [minutes, saved] = [points.at(-1)[0], points.reduce((most, point) => Math.max(most, point[1]), 1)];
  const line = points.map(([x, y]) => `${(100 * x / minutes).toFixed(2)},${(100 - 100 * y / saved).toFixed(2)}`).join(" ");
  const chart = make("div", { class: "curve" },
    make("span", {}, `${number(saved)} saved`),
    make("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": "Saving against minutes moved" }, make("path", { d: `M${line}` })),
    make("span", {}, `${number(minutes)} minutes moved`));
  const rows = [...new Set([0.1, 0.25, 0.5, 1].map((share) => points.find(([x]) => x >= share * minutes)))];
  return withId("curve", card("What moving flights saves",
    "The cost of delay on these rotations, against that at the stated times, with the best moves first. "
      + "Airport slots and tickets that are sold are the airline's to clear.",
    [chart, table(["Minutes moved", "Saving"], rows.map((point) => point.map((value) => number(value))))]));
}

function bestMoves() {
  const { moves, retimed, routes, open_flights } = airline[view.plan];
  if (!moves.length) return null;
  const legs = new Map([...routes.flatMap((route) => route.legs), ...open_flights].map((leg) => [leg.flight, leg]));
  const needed = moves[0].needed ? moves[0].flights.length : 0;
  const rows = moves.slice(needed ? 1 : 0).slice(0, SHOWN_MOVES).map(({ flights, saving }) => [
    flights.length > 1 ? `${flights[0]} with ${flights.length - 1} more` : flights[0],
    signed(retimed[flights[0]]), clock(legs.get(flights[0]).departure), number(saving)]);
  const note = "Each saving holds once the moves above it are made. moves.csv lists them all."
    + (needed ? ` The rotations also need ${counted(needed, "flight")} moved, whatever else is.` : "");
  return withId("moves", card("The best moves", note, table(["Flight", "Minutes", `Now leaves (${view.zone})`, "Saves"], rows)));
}
