//! Each aircraft as a plan leaves it, to start the next plan from.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::Problem;

use crate::candidate::Candidate;

/// As scheduled: no delay is carried over. A last check ends as it does in the kindest scenario.
pub(super) fn next_aircraft(problem: &Problem, candidate: &Candidate) -> Vec<wire::Aircraft> {
    let trips = || candidate.routing.trips(problem);
    let mut available: Vec<_> = trips().map(|trip| trip.ground(trip.flights.len()).ready).collect();
    let answered = candidate.ready_times();
    for (index, check) in candidate.routing.checks(problem).enumerate() {
        let soonest = answered.as_ref().and_then(|ready| ready[index].iter().copied().min());
        let minutes = soonest.unwrap_or(candidate.asks[index].turnaround);
        if check.flown == candidate.routing.0[check.aircraft].flights().count() {
            let ready = check.arrival + check.slot.map_or(minutes, |_| minutes.max(check.window));
            available[check.aircraft] = available[check.aircraft].max(ready);
        }
    }
    let next = trips().zip(&candidate.routing.0).map(|(trip, rotation)| {
        let aircraft = &problem.aircraft[trip.aircraft];
        let counters = match &problem.programme {
            None => Some(rotation.last_state(problem, trip.aircraft).counters),
            Some(own) if own.of_one_check => {
                rotation.intervals(problem, trip.aircraft).last.first().copied().flatten()
            }
            Some(_) => None,
        };
        wire::Aircraft {
            counters_given: counters.is_some(),
            late_minutes: Default::default(),
            turn_minutes: 0,
            tail: aircraft.tail.clone(),
            fleet: problem.fleets[aircraft.fleet].clone(),
            airport: problem.airports[trip.ground(trip.flights.len()).airport].clone(),
            available: Some(available[trip.aircraft].into()),
            flying_minutes: counters.map_or(0, |own| own.flying),
            takeoffs: counters.map_or(0, |own| own.takeoffs),
            last_check: counters.map(|own| own.since.into()),
        }
    });
    next.collect()
}
