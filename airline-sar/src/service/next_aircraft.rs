//! Each aircraft as a plan leaves it, to start the next plan from.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::Problem;

use crate::candidate::Candidate;

/// As scheduled: no delay is carried over. A last check ends as it does in the kindest scenario.
pub(super) fn next_aircraft(problem: &Problem, candidate: &Candidate) -> Vec<wire::Aircraft> {
    let trips = || candidate.solution.trips(problem);
    let mut available = Vec::from_iter(trips().map(|trip| trip.inbound(trip.legs.len()).ready));
    let answered = candidate.ready_times();
    for (index, visit) in candidate.solution.visits().enumerate() {
        let soonest = answered.as_ref().and_then(|ready| ready[index].iter().copied().min());
        let minutes = soonest.unwrap_or(candidate.asks[index].turnaround);
        if visit.flown == candidate.solution.rotations[visit.aircraft].legs.len() {
            let ready = visit.arrival + visit.slot.map_or(minutes, |_| minutes.max(visit.window));
            available[visit.aircraft] = available[visit.aircraft].max(ready);
        }
    }
    let next = trips().map(|trip| {
        let aircraft = &problem.aircraft[trip.aircraft];
        let counters = problem.programme.from_shorthand.then(|| trip.intervals().last[0]).flatten();
        wire::Aircraft {
            counters_given: counters.is_some(),
            late_minutes: Default::default(),
            turn_minutes: 0,
            tail: aircraft.tail.clone(),
            fleet: problem.fleets[aircraft.fleet].clone(),
            airport: problem.airports[trip.inbound(trip.legs.len()).destination].clone(),
            available: Some(available[trip.aircraft].into()),
            flying_minutes: counters.map_or(0, |counters| counters.flying),
            takeoffs: counters.map_or(0, |counters| counters.takeoffs),
            last_check: counters.map(|counters| counters.since.into()),
        }
    });
    next.collect()
}
