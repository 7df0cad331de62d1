//! The tables of what a controller may do at a price.

use tailpact_input_files::{Column, Row, RuleTables};
use tailpact_proto::airline::v1 as wire;

use crate::headings::{DESTINATION, FLEET, ORIGIN, TAIL};

pub(super) const BREAK_COST: Column = Column::optional("break_cost");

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
