//! What a solution costs, by kind.

use std::ops::{Index, IndexMut};

use tailpact_shared_model::{CostKind, Money};

use super::Solution;
use crate::model::Problem;

/// An amount for each kind of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Costs([Money; CostKind::ALL.len()]);

/// What a solution comes to, as expected over the scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub costs: Costs,
    pub propagated_minutes: f64,
    pub visits: usize,
}

impl Costs {
    pub fn total(&self) -> Money {
        self.0.iter().copied().sum()
    }
}

impl Totals {
    pub fn cost(&self) -> Money {
        self.costs.total()
    }
}

impl Index<CostKind> for Costs {
    type Output = Money;

    fn index(&self, kind: CostKind) -> &Money {
        &self.0[kind as usize]
    }
}

impl IndexMut<CostKind> for Costs {
    fn index_mut(&mut self, kind: CostKind) -> &mut Money {
        &mut self.0[kind as usize]
    }
}

impl Solution {
    /// The costs that depend on neither delay nor maintenance.
    pub(crate) fn charges(&self, problem: &Problem) -> Costs {
        let (rules, mut costs) = (&problem.rules, Costs::default());
        for trip in self.trips(problem) {
            let fleet = problem.aircraft[trip.aircraft].fleet;
            for leg in trip.legs {
                let fleet_cost =
                    leg.flight.and_then(|flight| problem.flights[flight].fleet_cost(fleet));
                costs[CostKind::Fleet] += Money::new(fleet_cost.unwrap_or(0.0));
                costs[CostKind::Flying] += trip.rules().flying_cost(leg);
                costs[CostKind::Ferry] += rules.ferry_cost(leg);
            }
        }
        let visit_cost = problem.replan.as_ref().map_or(0.0, |replan| replan.visit_cost);
        let [flights, visits] = self.changes(problem).map(|count| count as f64);
        costs[CostKind::Change] = Money::new(rules.change_cost * flights + visit_cost * visits);
        let per_minute = problem.retiming.as_ref().map_or(0.0, |retiming| retiming.cost_per_minute);
        costs[CostKind::Retiming] = Money::new(per_minute * self.minutes_moved(problem) as f64);
        let cancelled = self.open.iter().filter_map(|leg| problem.flights[leg.flight?].cancel_cost);
        costs[CostKind::Cancel] = cancelled.map(Money::new).sum();
        costs[CostKind::Break] =
            self.broken(problem).iter().map(|broken| Money::new(broken.cost)).sum();
        costs
    }

    /// How many flights have left their current tails, and how many visits are new in a re-plan.
    fn changes(&self, problem: &Problem) -> [usize; 2] {
        let flights = self.trips(problem).map(|trip| trip.changes()).sum();
        [flights, self.visits().filter(|visit| visit.is_new(problem)).count()]
    }

    /// What its changes must save in a re-plan, on top of their price.
    pub fn least_saving(&self, problem: &Problem) -> Money {
        let opened = self.open.iter().filter(|leg| problem.had_a_tail(leg)).count();
        let changes = opened + self.changes(problem).iter().sum::<usize>();
        Money::new(problem.rules.least_saving) * changes as i64
    }
}
