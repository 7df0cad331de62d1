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
    let (mut visits, mut after_ferries) = (HashMap::new(), HashMap::new());
    for visit in &given.visits {
        let Ok(aircraft) =
            problem.aircraft.binary_search_by(|known| known.tail.as_str().cmp(visit.tail))
        else {
            continue;
        };
        let agreed = Agreed {
            aircraft,
            due: visit.due - visit.arrival,
            ready: visit.end.map(|end| end - visit.arrival),
        };
        match book.flights.get(visit.after) {
            Some(&flight) => visits.insert(Landing::Of(flight), agreed),
            None if visit.after.is_empty() => visits.insert(Landing::Start(aircraft), agreed),
            None => after_ferries.insert(visit.after.to_owned(), agreed),
        };
    }
    problem.replan = Some(Replan { now: given.now, visit_cost, visits, after_ferries }.into());
}
