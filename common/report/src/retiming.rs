//! A plan's moves in time, as rows and in a few words.

use std::collections::{BTreeMap, HashMap};

use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::two_decimals;

use crate::tables::{Cell, Table, flag, minute, text, time};

/// What a planner must know of a plan's `retimed` flights, if it has any.
pub fn retiming_summary(retimed: &BTreeMap<String, i32>) -> Option<String> {
    let minutes: i64 = retimed.values().map(|minutes| i64::from(minutes.unsigned_abs())).sum();
    let flights = if retimed.len() == 1 {
        "1 flight is".to_owned()
    } else {
        format!("{} flights are", retimed.len())
    };
    (minutes > 0).then(|| {
        format!("{flights} moved, by {minutes} minutes in all. Delay counts from the new times.\nAirport slots and tickets that are sold are the airline's to clear.")
    })
}

/// A row for each moved flight. Those of one move share its rank, and its saving in equal parts.
pub(crate) fn moves(plan: &airline::Plan) -> Table {
    let legs = plan.routes.iter().flat_map(|route| &route.legs).chain(&plan.open_flights);
    let legs: HashMap<_, _> = legs.map(|leg| (&leg.flight, leg)).collect();
    let (mut rows, mut moved, mut saved) = (Vec::new(), 0, 0.0);
    for (retiming, rank) in plan.moves.iter().zip(1..) {
        let flights = || {
            retiming.flights.iter().filter_map(|name| legs.get(name).zip(plan.retimed.get(name)))
        };
        moved += flights().map(|(_, minutes)| minutes.abs()).sum::<i32>();
        saved += retiming.saving;
        rows.extend(flights().map(|(leg, &minutes)| {
            vec![
                Cell::Number(rank.into()),
                text(&leg.flight),
                text(&leg.origin),
                text(&leg.destination),
                Cell::Number(minutes.into()),
                Cell::Text(
                    (minute(leg.departure)
                        - minutes
                        - plan.held.get(&leg.flight).copied().unwrap_or(0))
                    .to_string(),
                ),
                time(leg.departure),
                time(leg.arrival),
                Cell::Number(two_decimals(retiming.saving / retiming.flights.len() as f64)),
                Cell::Number(moved.into()),
                Cell::Number(two_decimals(saved)),
                flag(retiming.needed),
            ]
        }));
    }
    let headings = "rank flight origin destination minutes stated_departure departure arrival saving total_minutes total_saving needed";
    Table { headings: headings.split(' ').collect(), rows }
}
