//! The price of moving a flight off its current tail.

use tailpact_shared_model::Money;

use super::Rulebook;

pub(super) fn read(book: &mut Rulebook) {
    let given = book.settings.change_cost.or(Some(0.0));
    book.problem.rules.change_cost =
        book.faults.number("settings.change_cost", given, 0.0..=Money::MAX_RATE);
}
