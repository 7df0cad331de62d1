//! actuals.csv, and the tables of what a controller may do at a price.

use std::{collections::HashMap, path::Path};

use tailpact_input_files::{Column, Reading, Row, RuleTables, Table};
use tailpact_proto::airline::v1 as wire;

use super::{FLIGHT, Tables};
use crate::headings::{DESTINATION, FLEET, ORIGIN, TAIL};

pub(super) const BREAK_COST: Column = Column::optional("break_cost");

const ACTUALS: &[Column] = &[
    FLIGHT,
    Column::optional("departure").or(&["actual_departure", "expected_departure", "atd", "etd"]),
    Column::optional("arrival").or(&["actual_arrival", "expected_arrival", "ata", "eta"]),
    Column::optional("cancelled").or(&["canceled"]),
    Column::optional("diverted_to").or(&["diverted", "diversion"]),
    Column::optional("tail").or(TAIL),
];
const COSTS: &[Column] = &[
    Column::optional("tail").or(TAIL),
    Column::optional("fleet").or(FLEET),
    Column::optional("origin").or(ORIGIN),
    Column::optional("destination").or(DESTINATION),
    Column::optional("cost_per_hour"),
    Column::optional("cost_per_flight"),
];
const SUBSTITUTES: &[Column] = &[
    Column::optional("fleet"),
    Column::optional("flight"),
    Column::required("by").or(&["substitute"]),
    Column::optional("cost"),
];
const FERRY_TIMES: &[Column] = &[
    Column::required("origin").or(ORIGIN),
    Column::required("destination").or(DESTINATION),
    Column::required("minutes").or(&["block_minutes"]),
];

pub(super) fn break_cost(row: &mut Row) -> Option<f64> {
    row.if_filled("break_cost", Row::number)
}

/// For a table whose rules always bind.
pub(super) fn refuse_break_cost(row: &mut Row) {
    if !row.text("break_cost").is_empty() {
        row.fault(
            "break_cost",
            "the rules of this table always bind, and cannot have a price".to_owned(),
        );
    }
}

pub(super) fn read(rules: &mut RuleTables, case: &mut wire::Case) {
    case.costs = rules.rows("costs", COSTS, |row| wire::FlyingCost {
        tail: row.text("tail").to_owned(),
        fleet: row.text("fleet").to_owned(),
        origin: row.text("origin").to_owned(),
        destination: row.text("destination").to_owned(),
        cost_per_hour: row.if_filled("cost_per_hour", Row::number),
        cost_per_flight: row.if_filled("cost_per_flight", Row::number),
    });
    case.substitutes = rules.rows("substitutes", SUBSTITUTES, |row| wire::Substitute {
        fleet: row.text("fleet").to_owned(),
        flight: row.text("flight").to_owned(),
        by: row.text("by").to_owned(),
        cost: row.if_filled("cost", Row::number),
    });
    case.ferry_times = rules.rows("ferry_times", FERRY_TIMES, |row| wire::FerryTime {
        origin: row.text("origin").to_owned(),
        destination: row.text("destination").to_owned(),
        minutes: row.integer("minutes"),
    });
    if !case.ferry_times.is_empty()
        && case.settings.as_ref().is_some_and(|settings| settings.ferry.is_none())
    {
        tracing::warn!(
            "{} ferry times are not used, as airline.toml has no [ferry]",
            case.ferry_times.len()
        );
    }
}

/// They are read only for a re-plan, as an earlier case may have a file of that name for its own ends.
pub(super) fn actuals(
    folder: &Path,
    tables: &Tables,
    reading: &mut Reading,
    case: &wire::Case,
) -> Vec<wire::Actual> {
    let Some(replan) = &case.replan else {
        let stray = Table::find(&mut Reading::default(), folder, "actuals");
        if stray.exists() {
            tracing::warn!("{stray:?} is not read without --now or --previous");
        }
        return Vec::new();
    };
    let path = &Table::find(reading, folder, "actuals");
    if path.symlink_metadata().is_err() {
        let stray = Table::find(&mut Reading::default(), &folder.join("rules"), "actuals");
        if stray.exists() {
            tracing::warn!("{stray:?} is not read; move it to {path:?}");
        }
        return Vec::new();
    }
    let flights = HashMap::<_, _>::from_iter(
        replan.ferries.iter().chain(&case.flights).map(|leg| (leg.flight.as_str(), leg)),
    );
    let mut unread = None;
    let rows = Table { path, field: "actuals", columns: ACTUALS, conventions: &tables.conventions }
        .read(reading, |row| {
            unread.get_or_insert_with(|| Vec::from_iter(row.unread_headings().map(str::to_owned)));
            let (flight, diverted_to) = (flights.get(row.text("flight")), row.text("diverted_to"));
            let is_flag = ["true", "false", "yes", "no", "x", "y", "n", "0", "1"]
                .iter()
                .any(|word| diverted_to.eq_ignore_ascii_case(word));
            let is_diverted = !diverted_to.is_empty() && (!is_flag || row.flag("diverted_to"));
            if is_flag && is_diverted {
                row.fault("diverted_to", "needs the airport where the flight landed".to_owned());
            }
            let airports = flight.map(|leg| {
                [leg.origin.as_str(), if is_diverted { diverted_to } else { &leg.destination }]
            });
            let [departure, arrival] = [("departure", 0), ("arrival", 1)].map(|(column, end)| {
                let zone = || {
                    tables.zones.require(
                        airports.ok_or("a local time needs a flight that is among the flights")?
                            [end],
                    )
                };
                row.if_filled(column, |row, column| row.time(column, zone)).map(Into::into)
            });
            wire::Actual {
                flight: row.text("flight").to_owned(),
                departure,
                arrival,
                cancelled: row.flag("cancelled"),
                diverted_to: if is_diverted { diverted_to } else { "" }.to_owned(),
                tail: row.text("tail").to_owned(),
            }
        });
    if let Some(unread) = unread.filter(|headings| !headings.is_empty()) {
        tracing::warn!(
            "{path:?}: {unread:?} is not read; the columns are flight, departure, arrival, cancelled, diverted_to, tail"
        );
    }
    rows
}
