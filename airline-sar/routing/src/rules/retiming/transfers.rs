//! The least times that passengers and crews need between two flights.

use std::collections::HashMap;

use tailpact_shared_model::{FaultKind, Faults};

use crate::model::{self, Problem, WEEK, names::among};

/// The least time from one flight's arrival to another's departure, for passengers or a crew.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transfer {
    pub inbound: String,
    pub outbound: String,
    pub minutes: Option<i32>,
}

/// For each flight, those that it is at either end of. Unless the schedule is `sound`, its times may be stand-ins.
pub(super) fn read(
    rows: &[Transfer],
    problem: &Problem,
    numbers: &HashMap<&str, usize>,
    sound: bool,
    faults: &mut Faults,
) -> Vec<Vec<model::Transfer>> {
    let mut all = vec![Vec::new(); problem.flights.len()];
    for (row, given) in rows.iter().enumerate() {
        let field = |key: &str| format!("transfers[{row}].{key}");
        let minutes = faults.number(field("minutes"), given.minutes, 0..=WEEK);
        let [inbound, outbound] = [("inbound", &*given.inbound), ("outbound", &given.outbound)]
            .map(|(key, name)| {
                among(
                    numbers.get(name).copied(),
                    numbers.len(),
                    name,
                    "flights",
                    &field(key),
                    faults,
                )
            });
        let Some((inbound, outbound)) = inbound.zip(outbound).filter(|_| sound) else { continue };
        let (lands, leaves) =
            (problem.flights[inbound].arrival, problem.flights[outbound].departure);
        if leaves - lands < minutes {
            let message = format!(
                "{:?} lands at {lands} and {:?} leaves at {leaves}, so the stated times do not leave {minutes} minutes",
                given.inbound, given.outbound
            );
            faults.add(FaultKind::Conflict, field("minutes"), message);
        }
        let transfer = model::Transfer { inbound, outbound, spare: leaves - lands - minutes };
        [inbound, outbound].into_iter().for_each(|flight| all[flight].push(transfer));
    }
    all
}
