//! The price of moving a flight off its current tail, and in a re-plan of moving a visit.

use std::collections::HashMap;

use tailpact_shared_model::Money;

use super::Rulebook;
use crate::{
    parameters::replan::{LEAST_RELUCTANCE, RELUCTANCE_MINUTES},
    problem::{Agreed, Landing, Replan},
};

pub(super) fn read(book: &mut Rulebook) {
    let mut price = |field: &str, given: Option<f64>| {
        book.faults.number(field, given.or(Some(0.0)), 0.0..=Money::MAX_RATE)
    };
    let problem = &mut *book.problem;
    problem.rules.change_cost = price("settings.change_cost", book.settings.change_cost);
    let visit_cost = price("settings.visit_change_cost", book.settings.visit_change_cost);
    let Some(given) = &book.case.replan else { return };
    let unpriced = if book.settings.change_cost.is_none() {
        RELUCTANCE_MINUTES * problem.tariff.top_rate()
    } else {
        0.0
    };
    problem.rules.reluctance = unpriced.max(LEAST_RELUCTANCE);
    let mut visits = HashMap::new();
    for visit in &given.visits {
        let Ok(aircraft) =
            problem.aircraft.binary_search_by(|known| known.tail.as_str().cmp(visit.tail))
        else {
            continue;
        };
        let landing = match book.flights.get(visit.after) {
            Some(&flight) => Landing::Of(flight),
            None if visit.after.is_empty() => Landing::Start(aircraft),
            None => continue,
        };
        visits.insert(
            landing,
            Agreed {
                aircraft,
                due: visit.due - visit.arrival,
                ready: visit.end.map(|end| end - visit.arrival),
            },
        );
    }
    problem.replan = Some(Replan { now: given.now, visit_cost, visits }.into());
}
