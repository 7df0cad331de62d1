//! The least times that passengers and crews need between two flights.

use crate::{
    model::{self, WEEK},
    rules::Rulebook,
};

/// The least time from one flight's arrival to another's departure, for passengers or a crew.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transfer {
    pub inbound: String,
    pub outbound: String,
    pub minutes: Option<i32>,
}

/// For each flight, those that it is at either end of. Unless the schedule is `sound`, its times may be stand-ins.
pub(super) fn read(book: &mut Rulebook, sound: bool) -> Vec<Vec<model::Transfer>> {
    let mut all = vec![Vec::new(); book.problem.flights.len()];
    for (row, given) in book.case.transfers.iter().enumerate() {
        let field = |key: &str| format!("transfers[{row}].{key}");
        let minutes = book.faults.number(field("minutes"), given.minutes, 0..=WEEK);
        let inbound = book.flight(&given.inbound, &field("inbound"));
        let outbound = book.flight(&given.outbound, &field("outbound"));
        let Some((inbound, outbound)) = inbound.zip(outbound).filter(|_| sound) else { continue };
        let (lands, leaves) =
            (book.problem.flights[inbound].arrival, book.problem.flights[outbound].departure);
        if leaves - lands < minutes {
            let message = format!(
                "{:?} lands at {lands} and {:?} leaves at {leaves}, so the stated times do not leave {minutes} minutes",
                given.inbound, given.outbound
            );
            book.conflict(&field("minutes"), message);
        }
        let transfer = model::Transfer { inbound, outbound, spare: leaves - lands - minutes };
        [inbound, outbound].into_iter().for_each(|flight| all[flight].push(transfer));
    }
    all
}
