//! What a ferry costs, and how long it takes.

use tailpact_shared_model::FaultKind;

use super::Rulebook;
use crate::model::{FerryRules, MAX_BLOCK_MINUTES};

/// Every two have a time between them.
const MAX_FERRY_AIRPORTS: usize = 1000;

pub(super) fn read(book: &mut Rulebook) {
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
    book.problem.rules.ferry = Some(FerryRules { cost, cost_per_hour, minutes });
}
