//! First solutions, and proofs that no plan exists.

mod constraints;
mod counters;
mod cover;
mod flow;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use tailpact_solver_options::Budget;

use crate::{
    model::{Flight, Leg, Problem},
    no_plan::{NoPlan, Reason},
    schedule::Schedule,
    solution::Solution,
    terms::Terms,
};
use cover::{Cover, cover};

impl Problem {
    /// Fails if it can be shown that no plan exists on these terms.
    #[doc(hidden)]
    pub fn seek_proof_of_no_plan(&self, terms: &Terms) -> Result<(), NoPlan> {
        // What is proved at the stated times says nothing of others.
        if self.retiming.is_some() {
            return Ok(());
        }
        let schedule = Schedule::stated(self, 0);
        let Cover { solution, stranded } = cover(&schedule);
        // Aircraft can be counted only where every plan flies the same legs with the same fleets.
        let is_fixed = !self.may_change_legs();
        let empties = (is_fixed && stranded.is_empty()).then(|| schedule.empties());
        let mut causes = constraints::unmeetable(&schedule, empties.as_deref());
        let kept = self.flights.iter().filter(|flight| self.is_private(flight.from));
        let kept = kept.map(|flight| (flight.fleet, flight.origin)).collect();
        causes.extend(
            stranded
                .iter()
                .filter(|_| is_fixed)
                .map(|&flight| no_aircraft(self, &self.flights[flight], &kept)),
        );
        if let Some(empties) = empties {
            causes.extend(constraints::without_room(self, &solution));
            causes.extend(counters::over_limits(&schedule, terms, &empties));
        }
        if causes.is_empty() { Ok(()) } else { Err(NoPlan::new(Reason::Impossible, causes)) }
    }

    /// Whether a plan may ferry, give a flight to another fleet, or leave one open.
    fn may_change_legs(&self) -> bool {
        self.rules.partial || self.has_priced_levers()
    }
}

impl Solution {
    /// Each flight takes the aircraft that has stood at its airport for longest. It has no visits.
    pub fn first_in_first_out(problem: &Problem) -> Self {
        cover(&Schedule::stated(problem, 0)).solution
    }

    /// Some ways to have an aircraft for as many flights as can be. They have no visits, and may break limits,
    /// rules, and turn times that shifts could mend.
    pub(crate) fn covering(problem: &Problem, budget: &Budget) -> Vec<Self> {
        let mut all = Vec::new();
        for eased in
            [0].into_iter().chain(problem.retiming.as_ref().map(|retiming| retiming.widest))
        {
            let schedule = Schedule::stated(problem, eased);
            let Cover { solution, stranded } = cover(&schedule);
            let is_short =
                !stranded.is_empty() || !constraints::without_room(problem, &solution).is_empty();
            let balanced = (is_short && problem.may_change_legs())
                .then(|| flow::balanced(&schedule, &solution, budget));
            let balanced = balanced
                .flatten()
                .map(|legs| cover(&Schedule::new(problem, legs.into_iter(), eased)).solution);
            // The flow guesses where some tails stand, so a flight that it leaves open may yet be flown.
            let is_allowed =
                |balanced: &Self| problem.rules.partial || balanced.unpriced_open(problem) == 0;
            let is_enough = balanced.as_ref().is_some_and(is_allowed);
            all.extend(balanced.into_iter().chain((!is_enough).then_some(solution)));
            if !is_short {
                break;
            }
        }
        all
    }

    /// The flights' current tails with a re-plan's ferries, as far as those connect and no rule forbids them.
    pub(crate) fn as_far_as_assigned(problem: &Problem) -> Option<Self> {
        let flights = problem.flights.iter().enumerate().filter_map(|(flight, stated)| {
            let fleet = problem.aircraft[stated.current?].fleet;
            stated
                .fleet_cost(fleet)
                .and(stated.current)
                .map(|aircraft| (aircraft, problem.leg(flight, fleet, 0)))
        });
        let ferries = problem.replan.iter().flat_map(|replan| replan.ferries.iter().copied());
        let mut assigned = Vec::from_iter(flights.chain(ferries));
        assigned.sort_by_key(|(_, leg)| leg.departure);
        let mut rotations = vec![Vec::<Leg>::new(); problem.aircraft.len()];
        let end_of_connection = |legs: &mut Vec<Leg>| {
            while legs.pop_if(|last| problem.is_private(problem.nodes_of(last, 0)[1])).is_some() {}
        };
        for &(aircraft, leg) in &assigned {
            let (legs, fleet) = (&mut rotations[aircraft], problem.aircraft[aircraft].fleet);
            let follows = |legs: &[Leg]| {
                let last = legs.last().copied().unwrap_or_else(|| problem.start(aircraft));
                problem.nodes_of(&last, fleet)[1] == problem.nodes_of(&leg, fleet)[0]
                    && last.ready <= leg.departure
            };
            if !follows(legs) {
                end_of_connection(legs);
            }
            let is_forbidden = problem.rules.tails[aircraft]
                .binding()
                .any(|constraint| constraint.kind.forbids(&leg));
            legs.extend((follows(legs) && !is_forbidden).then_some(leg));
        }
        rotations.iter_mut().for_each(end_of_connection);
        (!assigned.is_empty()).then(|| Self::flying(problem, rotations))
    }
}

/// `kept` are the places where a connection is kept.
fn no_aircraft(problem: &Problem, flight: &Flight, kept: &HashSet<(usize, usize)>) -> String {
    format!(
        "flight {:?} leaves {:?} at {}, but no aircraft of fleet {:?} is at that airport by then{}",
        flight.name,
        problem.airports[flight.origin],
        flight.departure,
        problem.fleets[flight.fleet],
        if kept.contains(&(flight.fleet, flight.origin)) {
            " and free of a kept connection"
        } else {
            ""
        }
    )
}
