//! A local time, as a case writes it.

use jiff::civil::Time;
use tailpact_shared_model::{FaultKind, Faults};

pub fn clock(text: &str) -> Option<Time> {
    Time::strptime("%H:%M", text).or_else(|_| Time::strptime("%H:%M:00", text)).ok()
}

pub(super) fn time_of_day(text: &str, field: &str, faults: &mut Faults) -> Option<Time> {
    let parsed = clock(text);
    if parsed.is_none() {
        faults.add(
            FaultKind::Malformed,
            field,
            format!("{text:?} is not a time of day from \"00:00\" to \"23:59\""),
        );
    }
    parsed
}
