//! A programme's tables: counters.csv, and tasks among the rules.

use std::{collections::BTreeMap, path::Path};

use jiff::tz::TimeZone;
use tailpact_input_files::{Column, Reading, Row, Table, split_licences, split_names};
use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::Minute;

use super::{
    Tables,
    levers::{BREAK_COST, refuse_break_cost},
};
use crate::{headings::TAIL, zones::Zones};

const COUNTERS: &[Column] = &[
    Column::required("tail").or(TAIL),
    Column::required("check").or(&["check_type"]),
    Column::optional("flying_minutes").or(&["flight_minutes", "block_minutes"]),
    Column::optional("takeoffs").or(&["cycles", "landings"]),
    Column::optional("last_check").or(&["last_check_at", "last_done"]),
];
pub(super) const TASKS: &[Column] = &[
    Column::required("tail").or(TAIL),
    Column::required("task").or(&["name", "task_id"]),
    Column::required("stations").or(&["station"]),
    Column::required("workload_hours"),
    Column::required("standard_minutes"),
    Column::optional("shortest_minutes"),
    Column::optional("fee"),
    Column::optional("max_team"),
    Column::optional("licences").or(&["licenses"]),
    Column::optional("hangar"),
    Column::optional("earliest"),
    Column::optional("due"),
    Column::optional("flying_hours_left"),
    Column::optional("takeoffs_left").or(&["cycles_left"]),
    Column::optional("raised"),
    BREAK_COST,
];

/// A local time is that of the airport where the row's tail starts.
pub(super) struct TailTimes<'a> {
    airports: BTreeMap<&'a str, &'a str>,
    zones: &'a Zones,
}

impl<'a> TailTimes<'a> {
    pub(super) fn new(aircraft: &'a [wire::Aircraft], zones: &'a Zones) -> Self {
        Self {
            airports: aircraft
                .iter()
                .map(|aircraft| (aircraft.tail.as_str(), aircraft.airport.as_str()))
                .collect(),
            zones,
        }
    }

    fn if_filled(&self, row: &mut Row, column: &str) -> Option<Minute> {
        let tail = row.text("tail");
        row.if_filled(column, |row, column| row.time(column, || self.zone(tail)))
    }

    fn due(&self, row: &mut Row) -> Option<Minute> {
        let tail = row.text("tail");
        row.if_filled("due", |row, column| row.end_time(column, || self.zone(tail)))
    }

    fn zone(&self, tail: &str) -> Result<TimeZone, String> {
        let airport = self.airports.get(tail);
        self.zones.require(airport.ok_or("a local time needs a tail that is among the aircraft")?)
    }
}

/// They are read only beside check types, as an earlier case may have a file of that name for its own ends.
pub(super) fn counters(
    folder: &Path,
    tables: &Tables,
    reading: &mut Reading,
    case: &wire::Case,
) -> Vec<wire::Counter> {
    let types = case.settings.as_ref().map_or(&[][..], |settings| &settings.check_types);
    let is_limited = |check: &wire::CheckType| {
        check.max_flying_hours.is_some() || check.max_takeoffs.is_some() || check.max_days.is_some()
    };
    if !types.iter().any(is_limited) {
        let stray = Table::find(&mut Reading::default(), folder, "counters");
        if stray.exists() && case.settings.is_some() {
            tracing::warn!("{stray:?} is not read, as no [[check_type]] has a limit");
        }
        return Vec::new();
    }
    let (path, times) =
        (&Table::find(reading, folder, "counters"), TailTimes::new(&case.aircraft, &tables.zones));
    Table { path, field: "counters", columns: COUNTERS, conventions: &tables.conventions }.read(
        reading,
        |row| wire::Counter {
            tail: row.text("tail").to_owned(),
            check: row.text("check").to_owned(),
            flying_minutes: row.if_filled("flying_minutes", Row::integer),
            takeoffs: row.if_filled("takeoffs", Row::integer),
            last_check: times.if_filled(row, "last_check").map(Into::into),
        },
    )
}

pub(super) fn task(row: &mut Row, times: &TailTimes) -> wire::Task {
    refuse_break_cost(row);
    wire::Task {
        tail: row.text("tail").to_owned(),
        task: row.text("task").to_owned(),
        stations: split_names(row.text("stations"))
            .iter()
            .flat_map(|names| airports(names))
            .collect(),
        workload_hours: row.number("workload_hours"),
        standard_minutes: row.integer("standard_minutes"),
        shortest_minutes: row.if_filled("shortest_minutes", Row::integer),
        fee: row.if_filled("fee", Row::number),
        max_team: row.if_filled("max_team", Row::integer),
        licences: split_licences(row.text("licences"))
            .map_err(|cause| row.fault("licences", cause))
            .unwrap_or_default(),
        hangar: row.flag("hangar"),
        earliest: times.if_filled(row, "earliest").map(Into::into),
        due: times.due(row).map(Into::into),
        flying_hours_left: row.if_filled("flying_hours_left", Row::number),
        takeoffs_left: row.if_filled("takeoffs_left", Row::integer),
        raised: times.if_filled(row, "raised").map(Into::into),
    }
}

/// Codes may also stand side by side, as in "CAI HRG" or "CAI/HRG".
fn airports(text: &str) -> Vec<String> {
    let words = Vec::from_iter(text.split([' ', '/']).filter(|word| !word.is_empty()));
    let are_codes = words.iter().all(|word| {
        (3..=4).contains(&word.len()) && word.bytes().all(|letter| letter.is_ascii_uppercase())
    });
    if are_codes { words.into_iter().map(str::to_owned).collect() } else { vec![text.to_owned()] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_side_by_side_are_several_airports_and_a_name_is_one() {
        assert_eq!(
            [airports("CAI/HRG HECA"), airports("Base two")].map(|found| found.len()),
            [3, 1]
        );
    }
}
