//! What a solution costs, by kind.

use tailpact_shared_model::{CostKind, Money};

use super::Solution;
use crate::model::Problem;

/// What a plan costs the airline, as expected over the scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    pub delay_cost: Money,
    /// The fees.
    pub check_cost: Money,
    /// For flights that are moved off their current tail, and a re-plan's new visits.
    pub change_cost: Money,
    /// For a programme's early checks, and for what is used up at its end.
    pub interval_cost: Money,
    /// For the minutes that flights are moved in time.
    pub retiming_cost: Money,
    pub propagated_minutes: f64,
    pub visits: usize,
    /// Of the kinds that have no field.
    others: [Money; CostKind::ALL.len()],
}

impl Figures {
    /// One part of the cost.
    pub fn of(&self, kind: CostKind) -> Money {
        *self.to_owned().of_mut(kind)
    }

    #[doc(hidden)]
    pub fn of_mut(&mut self, kind: CostKind) -> &mut Money {
        match kind {
            CostKind::Delay => &mut self.delay_cost,
            CostKind::Check => &mut self.check_cost,
            CostKind::Change => &mut self.change_cost,
            CostKind::Interval => &mut self.interval_cost,
            CostKind::Retiming => &mut self.retiming_cost,
            _ => &mut self.others[kind as usize],
        }
    }

    /// All the costs together.
    pub fn cost(&self) -> Money {
        CostKind::ALL.iter().map(|&kind| self.of(kind)).sum()
    }
}

impl Solution {
    /// The costs that depend on neither delay nor maintenance.
    pub(crate) fn charges(&self, problem: &Problem) -> Figures {
        let (rules, mut costs) = (&problem.rules, Figures::default());
        for trip in self.trips(problem) {
            let fleet = problem.aircraft[trip.aircraft].fleet;
            for leg in trip.legs {
                let fleet_cost =
                    leg.flight.and_then(|flight| problem.flights[flight].fleet_cost(fleet));
                *costs.of_mut(CostKind::Fleet) += Money::new(fleet_cost.unwrap_or(0.0));
                *costs.of_mut(CostKind::Flying) += trip.rules().flying_cost(leg);
                *costs.of_mut(CostKind::Ferry) += rules.ferry_cost(leg);
            }
        }
        let visit_cost = problem.replan.as_ref().map_or(0.0, |replan| replan.visit_cost);
        let [flights, visits] = self.changes(problem).map(|count| count as f64);
        costs.change_cost = Money::new(rules.change_cost * flights + visit_cost * visits)
            + self.visits().map(|visit| visit.cost_of_moving(problem)).sum();
        let per_minute = problem.retiming.as_ref().map_or(0.0, |retiming| retiming.cost_per_minute);
        costs.retiming_cost = Money::new(per_minute * self.minutes_moved(problem) as f64);
        let cancelled = self.open.iter().filter_map(|leg| problem.flights[leg.flight?].cancel_cost);
        *costs.of_mut(CostKind::Cancel) = cancelled.map(Money::new).sum();
        *costs.of_mut(CostKind::Break) =
            self.broken(problem).iter().filter_map(|broken| broken.cost).map(Money::new).sum();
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
