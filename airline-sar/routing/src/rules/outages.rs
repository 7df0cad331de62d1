//! Times when a tail is out of service.

use super::Rulebook;
use crate::model::{Constraint, Kind, Stand};

pub(super) fn read(book: &mut Rulebook) {
    for (row, outage) in book.case.outages.iter().enumerate() {
        let field = format!("outages[{row}]");
        let tail = book.tail(outage.tail, &format!("{field}.tail"));
        let period = book.faults.span(&field, outage.start, outage.end);
        let break_cost = book.price(&field, "break_cost", outage.break_cost);
        let current = |&(tail, period): &(usize, _)| book.is_current(tail, period);
        let Some((tail, (from, until))) = tail.zip(period).filter(current) else {
            continue;
        };
        let (airport, place) = match outage.airport {
            "" => (None, String::new()),
            name => (book.airport(name, &format!("{field}.airport")), format!(" at {name:?}")),
        };
        let description = format!("stay on the ground{place} from {from} to {until}");
        let kind = Kind::Stand(Stand { airport, from, until });
        book.constraint(tail, Constraint { kind, rule: "outage", description, field, break_cost });
    }
}
