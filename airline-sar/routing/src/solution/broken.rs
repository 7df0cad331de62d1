//! The preferences that a solution does without, and the commitments that a re-plan could not keep.

use super::{Ending, Solution};
use crate::model::{Constraint, Problem};

#[derive(Clone)]
pub struct Broken {
    /// None for a rule on all tails together.
    pub aircraft: Option<usize>,
    pub rule: &'static str,
    /// Follows "should".
    pub description: String,
    /// None for a commitment.
    pub cost: Option<f64>,
    /// It is a commitment that no plan could have kept.
    is_out_of_reach: bool,
    /// A balance counts once for each aircraft short.
    times: usize,
}

impl Broken {
    fn new(
        aircraft: Option<usize>,
        rule: &'static str,
        description: &str,
        cost: Option<f64>,
    ) -> Self {
        Self {
            aircraft,
            rule,
            description: description.to_owned(),
            cost,
            is_out_of_reach: false,
            times: 1,
        }
    }

    pub fn sentence(&self, problem: &Problem) -> String {
        let who = self.aircraft.map_or("the plan".to_owned(), |tail| {
            format!("tail {:?}", problem.aircraft[tail].tail)
        });
        format!("{who} does not {} ({})", self.description, self.rule)
    }

    fn of(aircraft: usize, constraint: &Constraint) -> Self {
        let Constraint { rule, description, break_cost, is_commitment, .. } = constraint;
        Self {
            is_out_of_reach: *is_commitment && break_cost.is_some(),
            ..Self::new(Some(aircraft), rule, description, break_cost.filter(|_| !is_commitment))
        }
    }
}

impl Solution {
    /// Commitments first, and then by aircraft.
    pub fn broken(&self, problem: &Problem) -> Vec<Broken> {
        let (mut missed, mut all) = (self.taken_flights(problem), Vec::new());
        for trip in self.trips(problem) {
            let (tail, rules) = (Some(trip.aircraft), trip.rules());
            for (flown, leg) in trip.legs.iter().enumerate() {
                for wish in problem.rules.broken_connections(trip.inbound(flown).flight, leg) {
                    all.push(Broken::new(
                        tail,
                        "kept_connection",
                        &wish.description,
                        Some(wish.break_cost),
                    ));
                }
            }
            let unmet = rules.constraints.iter().filter(|constraint| !trip.meets(constraint.kind));
            missed.extend(unmet.map(|constraint| (trip.aircraft, constraint)));
            if rules.reserve.is_none() && !problem.rules.may_break_commitments {
                continue;
            }
            let intervals = trip.intervals();
            if let Some(reserve) = rules.reserve.as_ref().filter(|_| intervals.waives_reserve) {
                all.push(Broken::new(
                    tail,
                    "end_counters",
                    &reserve.description,
                    reserve.break_cost,
                ));
            }
            for task in rules.programme.of(intervals.overdue) {
                let description = format!(
                    "have {} done when it is due, and may not fly until it is",
                    task.description()
                );
                all.push(Broken::new(tail, "task", &description, None));
            }
        }
        let waived = missed.into_iter().filter(|(_, constraint)| !constraint.is_strict());
        all.extend(waived.map(|(tail, constraint)| Broken::of(tail, constraint)));
        for flight in self.open.iter().filter_map(|leg| Some(&problem.flights[leg.flight?])) {
            let frozen =
                || Broken::new(flight.current, "frozen", &format!("fly {:?}", flight.name), None);
            all.extend(flight.is_frozen.then(frozen));
        }
        for (balance, short) in Ending::of(problem, self).shortfalls(problem) {
            let description = format!("{} ({short} short)", balance.description);
            let cost = balance.break_cost.map(|each| each * short as f64);
            let is_waived = cost.is_some() || problem.rules.may_break_commitments;
            all.extend(is_waived.then(|| Broken {
                times: short,
                ..Broken::new(None, "balance", &description, cost)
            }));
        }
        all.sort_by_key(|broken| (broken.cost.is_some(), broken.aircraft));
        all
    }

    /// How many it breaks that some plan might have kept. Fewer is better than any number of open flights.
    pub fn broken_commitments(&self, problem: &Problem) -> usize {
        let all =
            if problem.rules.may_break_commitments { self.broken(problem) } else { Vec::new() };
        all.iter()
            .filter(|broken| broken.cost.is_none() && !broken.is_out_of_reach)
            .map(|broken| broken.times)
            .sum()
    }
}
