//! The price of leaving a flight open.

use super::Rulebook;

pub(super) fn read(book: &mut Rulebook) {
    let general = book.price("settings", "cancel_cost", book.settings.cancel_cost);
    book.problem.flights.iter_mut().for_each(|flight| flight.cancel_cost = general);
    for (row, given) in
        book.case.flights.iter().enumerate().filter(|(_, given)| given.cancel_cost.is_some())
    {
        book.problem.flights[book.flights[&given.flight]].cancel_cost =
            book.price(&format!("flights[{row}]"), "cancel_cost", given.cancel_cost);
    }
}
