//! Connections that must be kept. Each gets a node of its own, so no solver can break one.
//! One with a `break_cost` is only a price.

use std::collections::HashMap;

use tailpact_shared_model::same_airport;

use super::{Remainder, Rulebook};
use crate::model::PreferredInbound;

/// The aircraft that flies one flight flies the other next.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Connection {
    pub inbound: String,
    pub outbound: String,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
}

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
        let inbound = book.timed_flight(&given.inbound, &format!("{at}.inbound"));
        let outbound = book.timed_flight(&given.outbound, &format!("{at}.outbound"));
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
            let (first, second) = (&given.inbound, &given.outbound);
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
    if ready > leaves + second.longest_hold || inbound >= outbound {
        causes.push(format!("it is ready at {ready} and the other leaves at {leaves} (turn)"));
    }
    for (from, to) in rivals.into_iter().flatten() {
        let [from, to] = [from, to].map(|flight| &problem.flights[flight].name);
        causes.push(format!("{from:?} must connect to {to:?} (kept_connection)"));
    }
    causes
}

/// One that has begun ties its outbound flight to the tail that flew in.
pub(super) fn trim(Remainder { case, coming, tails, .. }: &mut Remainder) {
    let last_flown = tails.iter().zip(&case.aircraft);
    let flown_by = HashMap::<_, _>::from_iter(
        last_flown.filter_map(|(tail, aircraft)| Some((tail.last_flown?, aircraft))),
    );
    for kept in &case.connections {
        if let Some((aircraft, &outbound)) =
            flown_by.get(&*kept.inbound).zip(coming.get(&kept.outbound))
        {
            let flight = &mut case.flights[outbound];
            if !flight.fixed && same_airport(&aircraft.airport, &flight.origin) {
                flight.fix_to(aircraft, kept.break_cost);
            }
        }
    }
    case.connections
        .retain(|kept| coming.contains_key(&kept.inbound) && coming.contains_key(&kept.outbound));
}
