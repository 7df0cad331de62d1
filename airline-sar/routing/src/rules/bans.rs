//! Tails that are barred from an airport.

use super::Rulebook;
use crate::model::{Constraint, Kind};

/// A tail never lands at an airport.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Ban {
    pub tail: String,
    pub airport: String,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
}

pub(super) fn read(book: &mut Rulebook) {
    for (row, ban) in book.case.bans.iter().enumerate() {
        let field = format!("bans[{row}]");
        let tail = book.tail(&ban.tail, &format!("{field}.tail"));
        let airport = book.any_airport(&ban.airport, &format!("{field}.airport"));
        let break_cost = book.price(&field, "break_cost", ban.break_cost);
        if let Some((tail, airport)) = tail.zip(airport) {
            let description = format!("keep away from {:?}", ban.airport);
            book.constraint(
                tail,
                Constraint::new(Kind::Avoid(airport), "ban", description, field, break_cost),
            );
        }
    }
}
