//! The other fleets that may fly a flight.

use std::collections::HashSet;

use tailpact_shared_model::{FaultKind, name_key};

use super::{Remainder, Rulebook};

/// A flight, or any of a fleet, may be flown `by` another fleet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Substitute {
    pub fleet: String,
    pub flight: String,
    pub by: String,
    pub cost: Option<f64>,
}

pub(super) fn read(book: &mut Rulebook) {
    let (mut rows, mut seen) =
        (Vec::from_iter(book.case.substitutes.iter().enumerate()), HashSet::new());
    // Of two prices, the first counts.
    rows.sort_by_key(|(_, given)| given.flight.is_empty());
    for (row, given) in rows {
        let at = format!("substitutes[{row}]");
        let (by, cost) = (
            book.fleet(&given.by, &format!("{at}.by")),
            book.price(&at, "cost", given.cost.or(Some(0.0))),
        );
        let flights = if given.flight.is_empty() == given.fleet.is_empty() {
            book.conflict(&at, "needs a flight or a fleet, and not both".to_owned());
            continue;
        } else if !seen.insert((&given.flight, name_key(&given.fleet), name_key(&given.by))) {
            book.faults.add(FaultKind::Duplicate, at, "repeats another row");
            continue;
        } else if given.fleet.is_empty() {
            Vec::from_iter(book.timed_flight(&given.flight, &format!("{at}.flight")))
        } else {
            let fleet = book.fleet(&given.fleet, &format!("{at}.fleet"));
            (0..book.problem.flights.len())
                .filter(|&flight| Some(book.problem.flights[flight].fleet) == fleet)
                .collect()
        };
        flights
            .into_iter()
            .for_each(|flight| book.problem.flights[flight].substitutes.extend(by.zip(cost)));
    }
}

pub(super) fn trim(Remainder { case, coming, .. }: &mut Remainder) {
    case.substitutes.retain(|row| row.flight.is_empty() || coming.contains_key(&row.flight));
}
