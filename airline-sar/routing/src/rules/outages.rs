//! Times when a tail is out of service.

use std::collections::HashSet;

use tailpact_shared_model::Minute;

use super::{Remainder, Rulebook};
use crate::model::{Constraint, Kind, Stand};

/// A tail stays on the ground, at the airport if one is named.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outage {
    pub tail: String,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    pub airport: String,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
}

pub(super) fn read(book: &mut Rulebook) {
    for (row, outage) in book.case.outages.iter().enumerate() {
        let field = format!("outages[{row}]");
        let tail = book.tail(&outage.tail, &format!("{field}.tail"));
        let period = book.faults.span(&field, outage.start, outage.end);
        let break_cost = book.price(&field, "break_cost", outage.break_cost);
        let Some((tail, (from, until))) = tail.zip(period) else { continue };
        // A held flight could still reach into one of the next plan, whose place is that plan's concern.
        let reach = book.problem.rules.longest_hold;
        if !book.is_current(tail, (from - reach, until)) {
            continue;
        }
        let airport = if book.is_current(tail, (from, until)) { &*outage.airport } else { "" };
        let (airport, place) = match airport {
            "" => (None, String::new()),
            name => (book.airport(name, &format!("{field}.airport")), format!(" at {name:?}")),
        };
        let description = format!("stay on the ground{place} from {from} to {until}");
        let kind = Kind::Stand(Stand { airport, from, until });
        book.constraint(tail, Constraint::new(kind, "outage", description, field, break_cost));
    }
}

/// A tail that cannot land anywhere else before its outage spends it where it starts. Knowing that, the first
/// solution leaves open just the flights that it would have taken from there.
pub(super) fn place(Rulebook { problem, .. }: &mut Rulebook) {
    let has_stated_legs =
        problem.retiming.is_none() && problem.rules.ferry.is_none() && !problem.may_hold();
    for tail in 0..problem.aircraft.len() {
        let start = problem.start(tail);
        let can_leave_by = |time: Minute| {
            let from = problem.flights.partition_point(|flight| flight.departure < start.ready);
            let mut later =
                problem.flights[from..].iter().take_while(|flight| flight.departure < time);
            start.ready < time
                && (!has_stated_legs
                    || later
                        .any(|flight| flight.origin == start.destination && flight.arrival <= time))
        };
        for constraint in &mut problem.rules.tails[tail].constraints {
            if let Kind::Stand(Stand { airport: airport @ None, from, .. }) = &mut constraint.kind
                && !can_leave_by(*from)
            {
                *airport = Some(start.destination);
            }
        }
    }
}

/// One that a flight waits for is already part of its aircraft's lateness.
pub(super) fn trim(Remainder { case, now, tails, .. }: &mut Remainder) {
    let waited_out = HashSet::<_>::from_iter(tails.iter().flat_map(|tail| tail.waited_out));
    let rows = std::mem::take(&mut case.outages).into_iter().enumerate();
    let to_come = rows.filter(|(row, outage)| !waited_out.contains(row) && outage.end > Some(*now));
    case.outages = to_come.map(|(_, outage)| outage).collect();
}
