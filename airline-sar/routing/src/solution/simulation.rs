//! Flies a solution through every scenario, exactly. All published figures come from here.

use tailpact_shared_model::{Minute, Money};

use super::{Solution, costs::Figures, rotation::PlannedVisit};
use crate::model::{Leg, Problem};

/// When aircraft come back from their visits.
#[derive(Clone, Copy)]
pub enum Releases<'a> {
    /// For each visit of the solution, minutes after landing.
    Turnarounds(&'a [i32]),
    /// For each visit of the solution and each scenario, minutes after the visit's arrival.
    Answered(&'a [&'a [i32]]),
    /// The solution is flown with no visits, and the programme is left aside.
    NoVisits,
}

pub struct Simulation {
    pub figures: Figures,
    /// For each visit and each scenario, the minutes after its arrival that its aircraft lands.
    pub landed: Vec<Vec<i32>>,
}

/// Propagated delay, leg by leg and scenario by scenario.
pub struct Breakdown {
    /// For each leg that is flown, by aircraft: the expected minutes that it inherits, and how likely those are over 15.
    pub legs: Vec<(f64, f64)>,
    /// For each scenario, what its delays cost.
    pub delay_costs: Vec<f64>,
}

/// One aircraft on its way through a rotation, in every scenario.
struct Flyer<'a> {
    problem: &'a Problem,
    arrival: Minute,
    /// Minutes after that planned arrival: of landing, and of being ready to leave.
    landed: Vec<i32>,
    ready: Vec<i32>,
    /// How late the last leg left, against its scheduled time.
    delays: Vec<i32>,
    /// What the next leg inherits whatever its slack.
    accumulated: Vec<i32>,
    /// Summed over the legs so far.
    costs: Vec<f64>,
    minutes: Vec<f64>,
}

impl<'a> Flyer<'a> {
    /// It is `ready` so many minutes after `arrival` in each scenario.
    fn new(problem: &'a Problem, arrival: Minute, ready: Vec<i32>) -> Self {
        let count = problem.scenarios.count();
        Self {
            problem,
            arrival,
            landed: vec![0; count],
            ready,
            delays: vec![0; count],
            accumulated: vec![0; count],
            costs: vec![0.0; count],
            minutes: vec![0.0; count],
        }
    }

    fn at_start(problem: &'a Problem, aircraft: usize) -> Self {
        let (start, late) =
            (problem.start(aircraft), problem.delays.values(problem.start_row(aircraft)));
        let landed = Vec::from_iter(late.take(problem.scenarios.count()).map(i32::from));
        let ready = landed.iter().map(|late| late + (start.ready - start.arrival)).collect();
        Self { landed, ..Self::new(problem, start.arrival, ready) }
    }

    /// Returns how late it lands for the visit, the `index`th of its solution, in each scenario.
    fn visit(&mut self, visit: &PlannedVisit, releases: Releases, index: usize) -> Vec<i32> {
        let wait = visit.arrival - self.arrival;
        let late = Vec::from_iter(self.landed.iter().map(|&late| (late - wait).max(0)));
        self.accumulated.fill(0);
        for (scenario, ready) in self.ready.iter_mut().enumerate() {
            let released = wait.saturating_add(match releases {
                Releases::Turnarounds(minutes) => late[scenario].saturating_add(minutes[index]),
                Releases::Answered(ready) => ready[index][scenario],
                Releases::NoVisits => 0,
            });
            *ready =
                if self.problem.programme.names_work { released.max(*ready) } else { released };
        }
        late
    }

    fn fly(&mut self, leg: &Leg) {
        let (problem, window) = (self.problem, leg.departure - self.arrival);
        let primary = problem.delays.values(problem.primary_row(leg.flight)).take(self.ready.len());
        primary.enumerate().for_each(|(scenario, primary)| {
            let inherited = (self.ready[scenario] - window).max(self.accumulated[scenario]);
            if problem.accumulate_delay {
                self.accumulated[scenario] = inherited;
            }
            let [late, landed] = problem.rules.closures.pass(leg, inherited, primary.into());
            let delay = late.saturating_add(leg.held);
            if delay > 0 {
                self.costs[scenario] += problem.tariff.cost(delay);
                self.minutes[scenario] += f64::from(delay);
            }
            (self.delays[scenario], self.landed[scenario]) = (delay, landed);
            self.ready[scenario] = self.landed[scenario].saturating_add(leg.ready - leg.arrival);
        });
        self.arrival = leg.arrival;
    }

    fn delay_cost(&self) -> f64 {
        self.problem.scenarios.mean(self.costs.iter().copied())
    }
}

impl Solution {
    pub fn simulate(&self, problem: &Problem, releases: Releases) -> Simulation {
        self.simulate_watching(problem, releases, |_, _| {})
    }

    /// With every visit taking the standard time.
    pub fn simulate_alone(&self, problem: &Problem) -> Figures {
        let turnarounds =
            Vec::from_iter(self.visits().map(|visit| visit.standard_minutes(problem)));
        self.simulate(problem, Releases::Turnarounds(&turnarounds)).figures
    }

    /// `watch` is shown each leg, and how late it lands in each scenario.
    pub fn simulate_watching(
        &self,
        problem: &Problem,
        releases: Releases,
        mut watch: impl FnMut(&Leg, &[i32]),
    ) -> Simulation {
        self.fly(problem, releases, |leg, flyer| watch(leg, &flyer.landed))
    }

    fn fly(
        &self,
        problem: &Problem,
        releases: Releases,
        mut watch: impl FnMut(&Leg, &Flyer),
    ) -> Simulation {
        let (mut figures, mut landed) = (self.charges(problem), Vec::new());
        let (mut delay_cost, mut fees) = (0.0, 0.0);
        let has_visits = !matches!(releases, Releases::NoVisits);
        for trip in self.trips(problem) {
            let mut flyer = Flyer::at_start(problem, trip.aircraft);
            let mut visits = trip.visits.iter().filter(|_| has_visits).peekable();
            for (flown, leg) in trip.legs.iter().map(Some).chain([None]).enumerate() {
                while let Some(visit) = visits.next_if(|visit| visit.flown == flown) {
                    landed.push(flyer.visit(visit, releases, landed.len()));
                }
                if let Some(leg) = leg {
                    flyer.fly(leg);
                    watch(leg, &flyer);
                }
            }
            if has_visits {
                let intervals = trip.intervals();
                fees += intervals.fees;
                figures.interval_cost += intervals.cost;
            }
            delay_cost += flyer.delay_cost();
            figures.propagated_minutes += problem.scenarios.mean(flyer.minutes);
        }
        (figures.delay_cost, figures.check_cost) = (Money::new(delay_cost), Money::new(fees));
        figures.visits = landed.len();
        Simulation { figures, landed }
    }

    pub fn break_down(&self, problem: &Problem, releases: Releases) -> Breakdown {
        let scenarios = &problem.scenarios;
        let (mut legs, mut delay_costs) = (Vec::new(), vec![0.0; scenarios.count()]);
        self.fly(problem, releases, |_, flyer| {
            let inherited = || flyer.delays.iter().copied();
            for (cost, minutes) in delay_costs.iter_mut().zip(inherited()) {
                *cost += problem.tariff.cost(minutes);
            }
            let over_15 = inherited().map(|minutes| u8::from(minutes > 15));
            legs.push((scenarios.mean(inherited()), scenarios.mean(over_15)));
        });
        Breakdown { legs, delay_costs }
    }

    /// Of the delay to an aircraft's later legs, if it is `ready` from `visit` so late in each scenario.
    pub fn onward_cost(&self, problem: &Problem, visit: PlannedVisit, ready: Vec<i32>) -> f64 {
        let mut flyer = Flyer::new(problem, visit.arrival, ready);
        self.rotations[visit.aircraft].legs[visit.flown..].iter().for_each(|leg| flyer.fly(leg));
        flyer.delay_cost()
    }
}
