//! Flies a routing through every scenario, exactly. All published figures come from here.

use tailpact_shared_model::{Minute, Money};

use crate::{
    check::Check,
    problem::{LeverCosts, Problem},
    rotation::Routing,
};

/// When aircraft come back from their checks.
#[derive(Clone, Copy)]
pub enum Releases<'a> {
    /// For each check of the routing, minutes after landing.
    Turnarounds(&'a [i32]),
    /// For each check of the routing and each scenario, minutes after the scheduled arrival.
    Answered(&'a [&'a [i32]]),
    /// The routing is flown with no checks, and its programme is left aside.
    NoChecks,
}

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
    #[doc(hidden)]
    pub levers: LeverCosts,
    /// What providers charge. Only a negotiation knows it.
    #[doc(hidden)]
    pub price_cost: Money,
    pub propagated_minutes: f64,
    pub visits: usize,
}

impl Figures {
    /// All the costs together.
    pub fn cost(&self) -> Money {
        self.delay_cost
            + self.check_cost
            + self.change_cost
            + self.interval_cost
            + self.retiming_cost
            + self.levers.total()
            + self.price_cost
    }
}

pub struct Simulation {
    pub figures: Figures,
    /// For each check and each scenario, the minutes after its scheduled arrival that it lands.
    pub landed: Vec<Vec<i32>>,
}

/// One aircraft on its way through a rotation, in every scenario.
pub struct Flyer<'a> {
    problem: &'a Problem,
    arrival: Minute,
    /// Minutes after that scheduled arrival: of landing, and of being ready to leave.
    pub landed: Vec<i32>,
    ready: Vec<i32>,
    /// What the next flight inherits whatever its slack.
    accumulated: Vec<i32>,
    /// Summed over the flights so far.
    costs: Vec<f64>,
    minutes: Vec<f64>,
}

impl<'a> Flyer<'a> {
    pub fn new(problem: &'a Problem, arrival: Minute) -> Self {
        let count = problem.scenarios.count();
        Self {
            problem,
            arrival,
            landed: vec![0; count],
            ready: vec![0; count],
            accumulated: vec![0; count],
            costs: vec![0.0; count],
            minutes: vec![0.0; count],
        }
    }

    fn at_start(problem: &'a Problem, aircraft: usize) -> Self {
        let (own, count) = (&problem.aircraft[aircraft], problem.scenarios.count());
        let landed = Vec::from_iter(
            problem.delays.values(problem.first_stop(aircraft)).take(count).map(i32::from),
        );
        Self {
            ready: landed.iter().map(|late| late + own.turn).collect(),
            landed,
            ..Self::new(problem, own.available)
        }
    }

    /// Counts from a check's `arrival`, which in a slot is later than the landing.
    fn wait_for(&mut self, arrival: Minute) {
        let wait = arrival - std::mem::replace(&mut self.arrival, arrival);
        self.landed.iter_mut().for_each(|late| *late -= wait);
    }

    /// The aircraft is ready at these minutes after its scheduled arrival, in place of a turn.
    pub fn release(&mut self, ready: impl IntoIterator<Item = i32>) {
        self.accumulated.fill(0);
        self.ready.clear();
        self.ready.extend(ready);
    }

    /// The aircraft is ready this long after landing, or after its scheduled arrival if later.
    pub fn check(&mut self, turnaround: i32) {
        self.accumulated.fill(0);
        for (ready, landed) in self.ready.iter_mut().zip(&self.landed) {
            *ready = turnaround.saturating_add((*landed).max(0));
        }
    }

    /// A programme's visit, which goes on beside the turn and any other visit. It ends at `ready`, in minutes
    /// after its own `arrival`.
    fn hold(&mut self, arrival: Minute, ready: impl Iterator<Item = i32>) {
        let wait = arrival - self.arrival;
        self.accumulated.fill(0);
        self.ready
            .iter_mut()
            .zip(ready)
            .for_each(|(all, own)| *all = own.saturating_add(wait).max(*all));
    }

    /// Returns how late it lands for the visit, the `index`th of its routing, in each scenario.
    fn visit(&mut self, check: Check, releases: Releases, index: usize) -> Vec<i32> {
        let beside = self.problem.programme.is_some();
        if !beside {
            self.wait_for(check.arrival);
        }
        let wait = check.arrival - self.arrival;
        let late: Vec<i32> = self.landed.iter().map(|&late| (late - wait).max(0)).collect();
        match releases {
            Releases::Turnarounds(minutes) if beside => self
                .hold(check.arrival, late.iter().map(|late| late.saturating_add(minutes[index]))),
            Releases::Answered(ready) if beside => {
                self.hold(check.arrival, ready[index].iter().copied())
            }
            Releases::Turnarounds(minutes) => self.check(minutes[index]),
            Releases::Answered(ready) => self.release(ready[index].iter().copied()),
            Releases::NoChecks => {}
        }
        late
    }

    pub fn fly(&mut self, flight: usize) {
        let problem = self.problem;
        let leg = &problem.flights[flight];
        let window = leg.departure - self.arrival;
        let primary = problem.delays.values(flight).take(self.ready.len());
        primary.enumerate().for_each(|(scenario, primary)| {
            let inherited = (self.ready[scenario] - window).max(self.accumulated[scenario]);
            if problem.accumulate_delay {
                self.accumulated[scenario] = inherited;
            }
            if inherited > 0 {
                self.costs[scenario] += problem.tariff.cost(inherited);
                self.minutes[scenario] += f64::from(inherited);
            }
            self.landed[scenario] = inherited.saturating_add(primary.into());
            self.ready[scenario] = self.landed[scenario].saturating_add(leg.turn);
        });
        self.arrival = leg.arrival;
    }

    pub fn delay_cost(&self) -> f64 {
        self.problem.scenarios.mean(self.costs.iter().copied())
    }
}

pub fn simulate(problem: &Problem, routing: &Routing, releases: Releases) -> Simulation {
    simulate_watching(problem, routing, releases, |_, _| {})
}

/// With every check taking the standard time.
pub fn simulate_alone(problem: &Problem, routing: &Routing) -> Figures {
    let turnarounds =
        Vec::from_iter(routing.checks(problem).map(|check| check.standard_minutes(problem)));
    simulate(problem, routing, Releases::Turnarounds(&turnarounds)).figures
}

/// `watch` is shown each flight, and how late it lands in each scenario.
pub fn simulate_watching(
    problem: &Problem,
    routing: &Routing,
    releases: Releases,
    mut watch: impl FnMut(usize, &[i32]),
) -> Simulation {
    let mut landed = Vec::new();
    let (mut delay_cost, mut propagated_minutes) = (0.0, 0.0);
    let (mut check_cost, mut change_cost, mut interval_cost) = (0.0, 0.0, Money::ZERO);
    for (aircraft, rotation) in routing.0.iter().enumerate() {
        let mut flyer = Flyer::at_start(problem, aircraft);
        let checked = !matches!(releases, Releases::NoChecks);
        let mut checks = rotation.checks(problem, aircraft).filter(|_| checked).peekable();
        for (flown, flight) in rotation.flights().map(Some).chain([None]).enumerate() {
            while let Some(check) = checks.next_if(|check| check.flown == flown) {
                landed.push(flyer.visit(check, releases, landed.len()));
                change_cost += problem
                    .replan
                    .as_ref()
                    .filter(|_| check.is_new(problem))
                    .map_or(0.0, |own| own.visit_cost);
            }
            if let Some(flight) = flight {
                flyer.fly(flight);
                watch(flight, &flyer.landed);
            }
        }
        if checked {
            let intervals = rotation.intervals(problem, aircraft);
            (check_cost, interval_cost) =
                (check_cost + intervals.fees, interval_cost + intervals.cost);
        }
        let last = rotation.last_state(problem, aircraft);
        (check_cost, change_cost) = (check_cost + last.check_cost, change_cost + last.change_cost);
        delay_cost += flyer.delay_cost();
        propagated_minutes += problem.scenarios.mean(flyer.minutes);
    }

    let figures = Figures {
        price_cost: Money::ZERO,
        delay_cost: Money::new(delay_cost),
        check_cost: Money::new(check_cost),
        change_cost: Money::new(change_cost),
        interval_cost,
        retiming_cost: problem.retiming_cost(),
        levers: routing.lever_costs(problem),
        propagated_minutes,
        visits: landed.len(),
    };
    Simulation { figures, landed }
}

/// Propagated delay, flight by flight and scenario by scenario.
pub struct Breakdown {
    /// For each flight: the expected minutes that it inherits, and how likely those are over 15.
    pub flights: Vec<(f64, f64)>,
    /// For each scenario: `other_costs`, and what its delays cost.
    pub costs: Vec<f64>,
}

pub fn break_down(
    problem: &Problem,
    routing: &Routing,
    releases: Releases,
    other_costs: f64,
) -> Breakdown {
    let scenarios = &problem.scenarios;
    let (mut flights, mut costs) =
        (vec![(0.0, 0.0); problem.flights.len()], vec![other_costs; scenarios.count()]);
    simulate_watching(problem, routing, releases, |flight, landed| {
        let inherited = || {
            landed
                .iter()
                .zip(problem.delays.values(flight))
                .map(|(&late, own)| late - i32::from(own))
        };
        costs
            .iter_mut()
            .zip(inherited())
            .for_each(|(cost, minutes)| *cost += problem.tariff.cost(minutes));
        flights[flight] = (
            scenarios.mean(inherited()),
            scenarios.mean(inherited().map(|minutes| u8::from(minutes > 15))),
        );
    });
    Breakdown { flights, costs }
}
