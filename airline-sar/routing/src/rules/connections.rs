//! Connections that must be kept. Each gets a node of its own, so no solver can break one.
//! One with a `break_cost` is only a price.

use super::Rulebook;
use crate::model::PreferredInbound;

pub(super) fn read(book: &mut Rulebook) {
    let problem = &mut *book.problem;
    problem.nodes = problem.fleets.len() * problem.airports.len();
    for index in 0..problem.flights.len() {
        let flight = &problem.flights[index];
        let [from, to] =
            [flight.origin, flight.destination].map(|at| problem.node(flight.fleet, at));
        (problem.flights[index].from, problem.flights[index].to) = (from, to);
    }
    let mut kept_before = vec![None; book.kept.len()];
    for (row, given) in book.case.connections.iter().enumerate() {
        let at = format!("connections[{row}]");
        let inbound = book.flight(given.inbound, &format!("{at}.inbound"));
        let outbound = book.flight(given.outbound, &format!("{at}.outbound"));
        let Some((inbound, outbound)) = inbound.zip(outbound) else {
            continue;
        };
        if let Some(break_cost) = book.price(&at, "break_cost", given.break_cost) {
            let description = format!("fly {:?} next after {:?}", given.outbound, given.inbound);
            let preferred = &mut book.problem.rules.preferred_inbounds;
            preferred.resize(book.kept.len(), Vec::new());
            preferred[outbound].push(PreferredInbound { inbound, break_cost, description });
            continue;
        } else if book.kept[inbound] == Some(outbound) {
            continue;
        }
        let rivals = [
            book.kept[inbound].map(|next| (inbound, next)),
            kept_before[outbound].map(|last| (last, outbound)),
        ];
        let causes = obstacles(book, inbound, outbound, rivals);
        if !causes.is_empty() {
            let (first, second) = (given.inbound, given.outbound);
            let causes = causes.join(", and ");
            book.conflict(
                &at,
                format!("{first:?} must connect to {second:?} (kept_connection), but {causes}"),
            );
            continue;
        }
        (book.kept[inbound], kept_before[outbound]) = (Some(outbound), Some(inbound));
        let problem = &mut *book.problem;
        problem.flights[inbound].to = problem.nodes;
        problem.flights[outbound].from = problem.nodes;
        problem.nodes += 1;
    }
}

/// `rivals` are connections already kept that share a flight with this one.
fn obstacles(
    book: &Rulebook,
    inbound: usize,
    outbound: usize,
    rivals: [Option<(usize, usize)>; 2],
) -> Vec<String> {
    let problem = &*book.problem;
    let (first, second) = (&problem.flights[inbound], &problem.flights[outbound]);
    let mut causes = Vec::new();
    if first.destination != second.origin {
        let [lands, leaves] = [first.destination, second.origin].map(|at| &problem.airports[at]);
        causes.push(format!("it lands at {lands:?} and the other leaves {leaves:?} (connection)"));
    }
    if first.fleet != second.fleet {
        let [one, other] = [first.fleet, second.fleet].map(|fleet| &problem.fleets[fleet]);
        causes.push(format!("they are of the fleets {one:?} and {other:?} (fleet)"));
    }
    let (ready, leaves) = (problem.stated_leg(inbound).ready, second.departure);
    if ready > leaves || inbound >= outbound {
        causes.push(format!("it is ready at {ready} and the other leaves at {leaves} (turn)"));
    }
    for (from, to) in rivals.into_iter().flatten() {
        let [from, to] = [from, to].map(|flight| &problem.flights[flight].name);
        causes.push(format!("{from:?} must connect to {to:?} (kept_connection)"));
    }
    causes
}
