//! Cancelling, flying a flight with another fleet, and ferrying.

use std::collections::HashSet;

use tailpact_shared_model::{FaultKind, name_key};

use super::{super::schedule::MAX_BLOCK_MINUTES, Rulebook};
use crate::problem::FerryRules;

/// Every two have a time between them.
const MAX_FERRY_AIRPORTS: usize = 1000;

pub(super) fn read(book: &mut Rulebook) {
    cancelling(book);
    substitutes(book);
    ferries(book);
}

fn cancelling(book: &mut Rulebook) {
    let general = book.price("settings", "cancel_cost", book.settings.cancel_cost);
    book.levers.flights.iter_mut().for_each(|flight| flight.cancel_cost = general);
    for (row, given) in
        book.case.flights.iter().enumerate().filter(|own| own.1.cancel_cost.is_some())
    {
        book.levers.flights[book.flights[given.flight]].cancel_cost =
            book.price(&format!("flights[{row}]"), "cancel_cost", given.cancel_cost);
    }
}

fn substitutes(book: &mut Rulebook) {
    let (mut rows, mut seen) =
        (Vec::from_iter(book.case.substitutes.iter().enumerate()), HashSet::new());
    // Of two prices, the first counts.
    rows.sort_by_key(|row| row.1.flight.is_empty());
    for (row, given) in rows {
        let at = format!("substitutes[{row}]");
        let (by, cost) = (
            book.fleet(given.by, &format!("{at}.by")),
            book.price(&at, "cost", given.cost.or(Some(0.0))),
        );
        let flights = if given.flight.is_empty() == given.fleet.is_empty() {
            book.conflict(&at, "needs a flight or a fleet, and not both".to_owned());
            continue;
        } else if !seen.insert((given.flight, name_key(given.fleet), name_key(given.by))) {
            book.faults.add(FaultKind::Duplicate, at, "repeats another row");
            continue;
        } else if given.fleet.is_empty() {
            Vec::from_iter(book.flight(given.flight, &format!("{at}.flight")))
        } else {
            let fleet = book.fleet(given.fleet, &format!("{at}.fleet"));
            (0..book.problem.flights.len())
                .filter(|&flight| Some(book.problem.flights[flight].fleet) == fleet)
                .collect()
        };
        flights
            .into_iter()
            .for_each(|flight| book.levers.flights[flight].substitutes.extend(by.zip(cost)));
    }
}

fn ferries(book: &mut Rulebook) {
    let Some([cost, cost_per_hour]) = book.settings.ferry else { return };
    let [cost, cost_per_hour] = [("cost", cost), ("cost_per_hour", cost_per_hour)]
        .map(|(key, given)| book.price("settings.ferry", key, given.or(Some(0.0))).unwrap_or(0.0));
    let airports = book.problem.airports.len();
    if airports > MAX_FERRY_AIRPORTS {
        let message = format!(
            "there are {airports} airports; with ferries the limit is {MAX_FERRY_AIRPORTS}"
        );
        return book.faults.add(FaultKind::OutOfRange, "settings.ferry", message);
    }
    let mut minutes = vec![vec![None; airports]; airports];
    for (row, given) in book.case.ferry_times.iter().enumerate() {
        let field = |key: &str| format!("ferry_times[{row}].{key}");
        let block = book.faults.number(field("minutes"), given.minutes, 1..=MAX_BLOCK_MINUTES);
        let from = book.any_airport(given.origin, &field("origin"));
        if let Some((from, to)) =
            from.zip(book.any_airport(given.destination, &field("destination")))
            && minutes[from][to].replace(block).is_some()
        {
            book.faults.add(FaultKind::Duplicate, field("destination"), "repeats another row");
        }
    }
    book.levers.ferry = Some(FerryRules { cost, cost_per_hour, minutes });
}
