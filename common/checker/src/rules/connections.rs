//! Whoever flies one flight of a kept connection flies the other next to it.

use super::{Airline, Findings, Route};

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    let position = |name: &str| route.flights.iter().position(|flight| flight.given.flight == name);
    for kept in &airline.given.connections {
        let (inbound, outbound) = (&kept.inbound, &kept.outbound);
        let cause = match (position(inbound), position(outbound)) {
            // A preference is paid for by whoever flies the second flight.
            (Some(_), None) if kept.break_cost.is_some() => continue,
            (Some(first), second) if second != Some(first + 1) => {
                format!("flies {inbound:?}, but not {outbound:?} next")
            }
            (None, Some(_)) => format!("flies {outbound:?}, but not {inbound:?} before it"),
            _ => continue,
        };
        findings.broken(kept.break_cost, "kept_connection", format!("tail {tail:?} {cause}"));
    }
}
