//! Chosen shifts, as messages and back.

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, read_licences};
use tailpact_staffing::internal::{ChosenShift, parse_clock, required_date};

const MAX_SHIFTS: usize = 100_000;
const MAX_WORKERS: i32 = 10_000;

/// With no name.
pub(crate) fn shift_to_wire(shift: &ChosenShift) -> wire::ChosenShift {
    let [start, end] = [Some(shift.times.0), shift.times.1]
        .map(|time| time.map(|time| time.strftime("%H:%M").to_string()).unwrap_or_default());
    let mut licences = shift.licences.clone();
    licences.retain(|_, holders| *holders > 0);
    wire::ChosenShift {
        station: shift.station.clone(),
        start,
        end,
        workers: shift.workers,
        date: shift.date.map(|date| date.to_string()).unwrap_or_default(),
        roster: shift.roster as u32,
        licences,
        ..Default::default()
    }
}

/// Without those that have a fault. `field` is the list's.
pub(crate) fn read_shifts(
    given: &[wire::ChosenShift],
    field: &str,
    faults: &mut Faults,
) -> Vec<ChosenShift> {
    faults.number(field, Some(given.len()), 0..=MAX_SHIFTS);
    let read = |(index, shift): (usize, &wire::ChosenShift)| {
        let at = format!("{field}[{index}]");
        let mut clock = |key: &str, text: &str| {
            let time = parse_clock(text);
            if time.is_none() {
                faults.add(
                    FaultKind::Malformed,
                    format_args!("{at}.{key}"),
                    "is not a time of day such as \"20:00\"",
                );
            }
            time
        };
        let start = clock("start", &shift.start)?;
        let end = if shift.end.is_empty() { None } else { Some(clock("end", &shift.end)?) };
        let date = if shift.date.is_empty() {
            None
        } else {
            Some(required_date(&shift.date, format!("{at}.date"), faults)?)
        };
        Some(ChosenShift {
            station: shift.station.clone(),
            date,
            roster: shift.roster as usize,
            times: (start, end),
            workers: faults.number(
                format_args!("{at}.workers"),
                Some(shift.workers),
                0..=MAX_WORKERS,
            ),
            licences: read_licences(&shift.licences, 0..=MAX_WORKERS, &at, faults),
        })
    };
    given.iter().take(MAX_SHIFTS).enumerate().filter_map(read).collect()
}

/// Of those that this program wrote.
pub(crate) fn stored_shifts(stored: &[wire::ChosenShift]) -> Vec<ChosenShift> {
    read_shifts(stored, "", &mut Faults::default())
}
