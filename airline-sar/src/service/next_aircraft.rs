//! Each aircraft as a plan leaves it, to start the next plan from.

use tailpact_proto::airline::v1 as wire;

use crate::{problem::Problem, trial::Trial};

/// As scheduled: no delay is carried over. A last check ends as it does in the kindest scenario.
pub(super) fn next_aircraft(problem: &Problem, trial: &Trial) -> Vec<wire::Aircraft> {
    let trips = || trial.routing.trips(problem);
    let mut available: Vec<_> = trips().map(|trip| trip.ground(trip.flights.len()).ready).collect();
    let answered = trial.ready_times();
    for (index, check) in trial.routing.checks(problem).enumerate() {
        let soonest = answered.as_ref().and_then(|ready| ready[index].iter().copied().min());
        let minutes = soonest.unwrap_or(trial.asks[index].turnaround);
        if check.flown == trial.routing.0[check.aircraft].flights.len() {
            let ready = check.arrival + check.slot.map_or(minutes, |_| minutes.max(check.window));
            available[check.aircraft] = available[check.aircraft].max(ready);
        }
    }
    let next = trips().zip(&trial.routing.0).map(|(trip, rotation)| {
        let aircraft = &problem.aircraft[trip.aircraft];
        let counters = rotation.last_counters(problem, trip.aircraft);
        wire::Aircraft {
            tail: aircraft.tail.clone(),
            fleet: problem.fleets[aircraft.fleet].clone(),
            airport: problem.airports[trip.ground(trip.flights.len()).airport].clone(),
            available: Some(available[trip.aircraft].into()),
            flying_minutes: counters.flying,
            takeoffs: counters.takeoffs,
            last_check: Some(counters.since.into()),
        }
    });
    next.collect()
}
