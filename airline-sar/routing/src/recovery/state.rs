//! Who flies what, with every lever allowed.

use std::rc::Rc;

use tailpact_shared_model::Money;

use super::pricer::{Line, Pricer};
use crate::{amendments::Amendments, problem::Problem, rotation::Routing};

/// Any breach is worse than any open flight that has no price, and that is worse than any cost.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) breaches: i64,
    pub(super) open: i64,
    pub(super) cost: Money,
}

#[derive(Clone)]
pub(super) struct State {
    /// For each aircraft.
    pub(super) lines: Vec<Rc<Line>>,
    /// For each flight, its aircraft.
    pub(super) holders: Vec<Option<usize>>,
    /// In order.
    pub(super) open: Vec<usize>,
    pub(super) rank: Rank,
}

impl Rank {
    pub(super) fn add_line(&mut self, line: &Line, times: i64) {
        self.breaches += line.breaches as i64 * times;
        self.cost += line.cost * times;
    }

    pub(super) fn add_open(&mut self, problem: &Problem, flights: &[usize], times: i64) {
        for &flight in flights {
            match problem.cancel_cost(flight) {
                Some(cost) => self.cost += Money::new(cost) * times,
                None => self.open += times,
            }
        }
    }
}

impl State {
    /// `wanted` has each aircraft's flights, in order. Those that it cannot get to are left open.
    pub(super) fn new(
        problem: &Problem,
        pricer: &mut Pricer,
        wanted: Vec<Vec<usize>>,
    ) -> Option<Self> {
        let mut state = Self {
            lines: Vec::new(),
            holders: vec![None; problem.flights.len()],
            open: Vec::new(),
            rank: Rank::default(),
        };
        for (aircraft, wanted) in wanted.into_iter().enumerate() {
            let mut flights = Vec::new();
            for together in
                wanted.chunk_by(|&first, _| problem.is_private(problem.flights[first].to))
            {
                flights.extend(together);
                if !pricer.can_fly(aircraft, &flights) {
                    flights.truncate(flights.len() - together.len());
                }
            }
            flights.iter().for_each(|&flight| state.holders[flight] = Some(aircraft));
            state.rank.add_line(state.lines.push_mut(pricer.price(aircraft, flights)?), 1);
        }
        state.open =
            (0..problem.flights.len()).filter(|&flight| state.holders[flight].is_none()).collect();
        state.rank.add_open(problem, &state.open, 1);
        Some(state)
    }

    /// The routing is of the amended problem, and has no checks yet.
    pub(super) fn amendments(&self, problem: &Problem) -> (Amendments, Routing) {
        let (mut amendments, mut ids) = (Amendments::default(), Vec::new());
        for (aircraft, line) in self.lines.iter().enumerate() {
            let (fleet, first) = (
                problem.aircraft[aircraft].fleet,
                problem.flights.len() + amendments.ferries.len(),
            );
            ids.push(Vec::from_iter(
                line.flights.iter().copied().chain(first..first + line.ferries.len()),
            ));
            amendments.ferries.extend(&line.ferries);
            amendments.fleets.extend(
                line.flights
                    .iter()
                    .filter(|&&flight| problem.flights[flight].fleet != fleet)
                    .map(|&flight| (flight, fleet)),
            );
            amendments.waived.extend(line.waived.iter().map(|&waiver| (aircraft, waiver)));
        }
        let numbers = problem.amended(&amendments).numbers_by_id();
        for flights in &mut ids {
            flights.iter_mut().for_each(|flight| *flight = numbers[*flight]);
            flights.sort_unstable();
        }
        (amendments, Routing::flying(ids))
    }
}
