//! Where the aircraft end the plan, against how many are wanted there.

use super::Solution;
use crate::model::{Balance, Problem};

/// For each fleet at each airport, how many aircraft end there. Empty if the case does not ask.
#[derive(Clone, Default)]
pub(crate) struct Ending(pub(crate) Vec<usize>);

impl Ending {
    pub(crate) fn of(problem: &Problem, solution: &Solution) -> Self {
        let mut counts = Vec::new();
        for trip in solution.trips(problem).take_while(|_| !problem.rules.balances.is_empty()) {
            let airport = trip.inbound(trip.legs.len()).destination;
            counts.resize(problem.turns.len(), 0);
            counts[problem.node(problem.aircraft[trip.aircraft].fleet, airport)] += 1;
        }
        Self(counts)
    }

    /// An aircraft ends on the second node, and no longer on the first.
    pub(crate) fn shift(&mut self, [old, new]: [usize; 2]) {
        self.0[old] -= 1;
        self.0[new] += 1;
    }

    /// The balances that are short of aircraft, each with how many.
    pub(crate) fn shortfalls<'a>(
        &self,
        problem: &'a Problem,
    ) -> impl Iterator<Item = (&'a Balance, usize)> {
        problem.rules.balances.iter().filter_map(|balance| {
            let present = self.0[problem.node(balance.fleet, balance.airport)];
            (present < balance.aircraft).then(|| (balance, balance.aircraft - present))
        })
    }

    /// A balance once for each aircraft that it is short of.
    pub(crate) fn shortages<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = &'a Balance> {
        self.shortfalls(problem).flat_map(|(balance, short)| std::iter::repeat_n(balance, short))
    }
}
