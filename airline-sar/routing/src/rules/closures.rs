//! Times when an airport is shut.

use tailpact_shared_model::{Minute, note_names};

use super::Rulebook;
use crate::{model::Closures, rows::Flight};

/// Nothing takes off or lands at an airport from `start` until `end`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Closure {
    pub airport: String,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
}

pub(super) fn read(book: &mut Rulebook) {
    let mut all = Vec::<Vec<(Minute, Minute)>>::new();
    for (row, given) in book.case.closures.iter().enumerate() {
        let field = format!("closures[{row}]");
        let airport = book.any_airport(&given.airport, &format!("{field}.airport"));
        if let Some((airport, period)) =
            airport.zip(book.faults.span(&field, given.start, given.end))
        {
            all.resize(book.problem.airports.len(), Vec::new());
            all[airport].push(period);
        }
    }
    for periods in &mut all {
        periods.sort_unstable();
        periods.dedup_by(|(start, end), (_, earlier_end)| {
            let touches = *start <= *earlier_end;
            *earlier_end = if touches { (*end).max(*earlier_end) } else { *earlier_end };
            touches
        });
    }
    book.problem.rules.closures = Closures(all);
}

/// A slip in a date would otherwise leave an airport open unremarked. All times must be given.
pub(crate) fn note_those_outside(
    closures: &[Closure],
    flights: &[Flight],
    notes: &mut Vec<String>,
) {
    let first = flights.iter().filter_map(|flight| flight.departure).min();
    let last = flights.iter().filter_map(|flight| flight.arrival).max();
    let outside = closures.iter().filter(|closure| closure.end <= first || closure.start > last);
    let name = |closure: &Closure| {
        format!("{} from {}", closure.airport, closure.start.unwrap_or_default())
    };
    note_names(
        notes,
        &Vec::from_iter(outside.map(name)),
        "closures that are before or after the whole schedule",
    );
}
