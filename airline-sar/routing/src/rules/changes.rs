//! The price of moving a flight off its current tail, and in a re-plan of moving a visit.

use std::collections::HashMap;

use tailpact_shared_model::Minute;

use super::Rulebook;
use crate::{
    model::{Agreed, Landing, Leg, Replan, Scope},
    parameters::replan::{LEAST_MINUTES_SAVED, LEAST_SAVING},
};

pub(super) fn read(book: &mut Rulebook) {
    let change_cost = book.price("settings", "change_cost", book.settings.change_cost);
    let visit_cost =
        book.price("settings", "visit_change_cost", book.settings.visit_change_cost).unwrap_or(0.0);
    let problem = &mut *book.problem;
    problem.rules.change_cost = change_cost.unwrap_or(0.0);
    let Some(given) = book.replan else { return };
    let unpriced = change_cost.map_or(LEAST_MINUTES_SAVED * problem.tariff.top_rate(), |_| 0.0);
    problem.rules.least_saving = unpriced.max(LEAST_SAVING);
    let (mut visits, mut ferries, mut ferry_landings) =
        (HashMap::new(), Vec::new(), HashMap::new());
    for ferry in &given.ferries {
        let laid_out = || -> Option<(usize, Leg)> {
            let aircraft = problem.tail(&ferry.tail)?;
            let ends = [problem.airport(&ferry.origin)?, problem.airport(&ferry.destination)?];
            Some((
                aircraft,
                problem.ferry(problem.aircraft[aircraft].fleet, ends, ferry.departure?)?,
            ))
        };
        if let Some((aircraft, leg)) =
            laid_out().filter(|(_, leg)| given.now <= Some(leg.departure))
        {
            ferry_landings.insert(&ferry.flight, leg.landing(aircraft, 1));
            ferries.push((aircraft, leg));
        }
    }
    for visit in &given.visits {
        let Some(aircraft) = problem.tail(&visit.tail) else { continue };
        let landing = match book.flights.get(&visit.after) {
            Some(&flight) => Some(Landing::Flight(flight)),
            None if visit.after.is_empty() => Some(Landing::Start(aircraft)),
            None => ferry_landings.get(&visit.after).copied(),
        };
        let [arrival, due] = [visit.arrival, visit.due].map(Option::unwrap_or_default);
        // Any wait for the start of the work absorbs a late landing.
        let handed_over = |start: Minute| arrival.max(start - given.handover_minutes.unwrap_or(0));
        let turnaround = visit.start.map(|start| visit.end.unwrap_or(due) - handed_over(start));
        let items = problem.programme_of(aircraft).items.iter().enumerate();
        let named = items.filter(|(_, item)| {
            visit.checks.iter().chain(&visit.tasks).any(|name| **name == *item.name)
        });
        let scope = named.fold(0, |all: Scope, (at, _)| all | 1 << at);
        let is_plain = problem.programme.from_shorthand && visit.tasks.is_empty();
        let Some(landing) = landing else { continue };
        let scope = scope
            | Scope::from(is_plain)
            | visits.get(&landing).map_or(0, |other: &Agreed| other.scope);
        visits.insert(landing, Agreed { aircraft, due: due - arrival, turnaround, scope });
    }
    let held =
        problem.flights.iter().map(|flight| given.held.get(&flight.name).copied().unwrap_or(0));
    problem.replan =
        Some(Replan { now: given.now, visit_cost, visits, ferries, held: held.collect() });
}
