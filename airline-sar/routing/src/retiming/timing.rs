//! Fixed rotations whose flights move in time: what a move takes along, what it is likely to cost, and what it does.

use tailpact_shared_model::Money;

use super::{expected::Expected, ties::Ties};
use crate::{
    check::Check,
    kernel::{Connection, Ground, Kernel},
    parameters::retiming::{BREACH_MINUTES, MOST_TAKEN_ALONG},
    problem::{Problem, Retiming},
    rotation::{Rotation, Routing},
    rows::Rows,
};

/// It is given a visit, and which of its aircraft's that is.
pub(super) type Expect<'a> = &'a dyn Fn(&Problem, Check, usize) -> Expected;

/// Any shortfall is worse than any cost.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Price {
    /// The minutes that ground times are too short by, and more for each broken limit or rule.
    pub(super) shortfall: i64,
    pub(super) cost: Money,
}

#[derive(Default)]
pub(super) struct Chain {
    pub(super) flights: Vec<usize>,
    /// Before each flight: the ground time, and the minutes that it could lose.
    grounds: Vec<Ground>,
    pub(super) spare: Vec<i32>,
    price: Price,
}

pub(super) struct Timing<'a> {
    /// Its flights are moved in place, and keep their numbers. They stay in order within a rotation only.
    pub(super) problem: Problem,
    routing: &'a Routing,
    expect: Expect<'a>,
    kernel: Kernel,
    pub(super) ties: Ties,
    pub(super) chains: Vec<Chain>,
    /// For each flight: its aircraft and position, unless it is open.
    pub(super) places: Vec<Option<(usize, usize)>>,
    /// For each stop.
    landed: Rows,
    work: [Rows; 2],
    inherited: Vec<Money>,
    /// The move that is proposed: the minutes for each series, and the series that have any.
    by: Vec<i32>,
    pub(super) moving: Vec<usize>,
    /// The places of its flights, in order.
    touched: Vec<(usize, usize)>,
    pub(super) minutes_moved: i64,
}

impl<'a> Timing<'a> {
    pub(super) fn new(
        problem: &Problem,
        retiming: &Retiming,
        routing: &'a Routing,
        expect: Expect<'a>,
    ) -> Self {
        let count = problem.flights.len();
        let kernel = Kernel::of(problem);
        let mut places = vec![None; count];
        for (aircraft, rotation) in routing.0.iter().enumerate() {
            rotation
                .flights()
                .enumerate()
                .for_each(|(position, flight)| places[flight] = Some((aircraft, position)));
        }
        let mut timing = Self {
            problem: problem.clone(),
            routing,
            expect,
            landed: Rows::new(kernel.lanes(), problem.stops()),
            work: [1, 1].map(|count| Rows::new(kernel.lanes(), count)),
            kernel,
            ties: Ties::new(problem, retiming),
            chains: routing
                .0
                .iter()
                .map(|rotation| Chain { flights: rotation.flights().collect(), ..Chain::default() })
                .collect(),
            places,
            inherited: vec![Money::ZERO; count],
            by: vec![0; retiming.series.len()],
            moving: Vec::new(),
            touched: Vec::new(),
            minutes_moved: problem.minutes_moved(),
        };
        (0..routing.0.len()).for_each(|aircraft| timing.survey(aircraft));
        timing
    }

    pub(super) fn shift(&self, series: usize) -> i32 {
        self.problem.flights[self.ties.series[series].flights[0]].shift
    }

    /// Prices an aircraft's rotation from end to end.
    fn survey(&mut self, aircraft: usize) {
        let (problem, rotation, chain) =
            (&self.problem, &self.routing.0[aircraft], &mut self.chains[aircraft]);
        let (trip, checks) =
            (rotation.trip(problem, aircraft), Vec::from_iter(rotation.checks(problem, aircraft)));
        chain.spare.clear();
        chain.spare.extend(
            chain.flights.iter().enumerate().map(|(flown, &flight)| {
                problem.flights[flight].departure - trip.ground(flown).ready
            }),
        );
        let mut price = Price {
            shortfall: BREACH_MINUTES
                * rotation.breaches(problem, aircraft, problem.rules.partial).len() as i64,
            cost: rotation.intervals(problem, aircraft).cost,
        };
        let expected = Vec::from_iter(
            checks.iter().enumerate().map(|(nth, &check)| (self.expect)(problem, check, nth)),
        );
        for (check, expected) in checks.iter().zip(&expected) {
            price.cost += expected.surcharge;
            match (check.slot, chain.spare.get_mut(check.flown)) {
                (Some(_), _) => {}
                (None, Some(spare)) => {
                    *spare = (check.window - expected.shortest_window).min(*spare)
                }
                (None, None) => {
                    price.shortfall += i64::from((expected.shortest_window - check.window).max(0))
                }
            }
        }
        price.shortfall += chain.spare.iter().map(|&spare| i64::from((-spare).max(0))).sum::<i64>();
        let mut turnarounds = expected.iter().map(|own| own.turnaround);
        chain.grounds.clear();
        chain.grounds.extend(Rotation::grounds(&trip, checks.into_iter(), |_| {
            turnarounds.next().unwrap_or(0)
        }));
        let mut previous = problem.first_stop(aircraft);
        self.landed.start_with(previous, problem.delays.row(previous));
        for (&flight, &ground) in chain.flights.iter().zip(&chain.grounds) {
            let (primary, (inbound, landed)) =
                (problem.delays.row(flight), self.landed.pair(previous, flight));
            self.inherited[flight] = self
                .kernel
                .carry(Connection { inbound, ground, primary, before: primary }, landed)
                .cost;
            price.cost += self.inherited[flight];
            previous = flight;
        }
        chain.price = price;
    }

    /// Proposes to move each of `series` by at least so many `minutes`, with whatever they would otherwise get
    /// too close to. Returns whether all of those can go so far.
    pub(super) fn propose(
        &mut self,
        series: impl IntoIterator<Item = usize>,
        minutes: i32,
    ) -> bool {
        self.moving.drain(..).for_each(|series| self.by[series] = 0);
        let (sign, mut demands) = (
            minutes.signum(),
            Vec::from_iter(series.into_iter().map(|series| (series, minutes.abs()))),
        );
        while let Some((series, least)) = demands.pop() {
            if least <= self.by[series].abs() {
                continue;
            }
            let (now, shifts) = (self.shift(series), &self.ties.series[series].shifts);
            let distances = shifts.iter().map(|shift| (shift - now) * sign);
            let Some(distance) = distances
                .filter(|&distance| distance >= least)
                .min()
                .filter(|_| self.moving.len() < MOST_TAKEN_ALONG)
            else {
                return false;
            };
            if std::mem::replace(&mut self.by[series], sign * distance) == 0 {
                self.moving.push(series);
            }
            for &flight in &self.ties.series[series].flights {
                let mut push = |other: usize, spare: i32| {
                    demands.extend(
                        (distance > spare)
                            .then(|| (self.ties.series_of[other], distance - spare.max(0))),
                    )
                };
                for &(other, least) in &self.ties.transfers[flight][usize::from(sign < 0)] {
                    let [first, second] = if sign > 0 { [flight, other] } else { [other, flight] }
                        .map(|at| &self.problem.flights[at]);
                    push(other, second.departure - first.arrival - least);
                }
                let Some((chain, position)) = self.places[flight]
                    .map(|(aircraft, position)| (&self.chains[aircraft], position))
                else {
                    continue;
                };
                match (sign > 0, position) {
                    (true, _) if position + 1 == chain.flights.len() => {}
                    (true, _) => push(chain.flights[position + 1], chain.spare[position + 1]),
                    (false, 0) if distance > chain.spare[0] => return false,
                    (false, 0) => {}
                    (false, _) => push(chain.flights[position - 1], chain.spare[position]),
                }
            }
        }
        self.locate();
        true
    }

    /// The same for one series, whatever it gets too close to.
    pub(super) fn propose_alone(&mut self, series: usize, minutes: i32) {
        self.moving.drain(..).for_each(|series| self.by[series] = 0);
        self.moving.push(series);
        self.by[series] = minutes;
        self.locate();
    }

    fn locate(&mut self) {
        self.touched.clear();
        self.touched.extend(
            self.moving
                .iter()
                .flat_map(|&series| &self.ties.series[series].flights)
                .filter_map(|&flight| self.places[flight]),
        );
        self.touched.sort_unstable();
    }

    /// What the proposal adds to the minutes moved.
    pub(super) fn added_minutes(&self) -> i64 {
        let added = |&series: &usize| {
            let now = self.shift(series);
            i64::from((now + self.by[series]).abs() - now.abs())
                * self.ties.series[series].flights.len() as i64
        };
        self.moving.iter().map(added).sum()
    }

    /// Whether the proposal touches a rotation that falls short, and so may be worth any cost.
    pub(super) fn may_mend(&self) -> bool {
        self.touched.iter().any(|place| self.chains[place.0].price.shortfall > 0)
    }

    /// What the proposal adds to the cost of delay, if every visit takes as long as it did.
    pub(super) fn estimate(&mut self) -> Money {
        let mut change = Money::ZERO;
        let [mut from, mut to] = self.work.each_mut();
        for touched in self.touched.chunk_by(|one, other| one.0 == other.0) {
            let (chain, first, last) =
                (&self.chains[touched[0].0], touched[0].1, touched[touched.len() - 1].1);
            let mut landing = 0;
            for (position, &flight) in chain.flights.iter().enumerate().skip(first) {
                let inbound = match position {
                    0 => self.landed.row(self.problem.first_stop(touched[0].0)),
                    _ if position == first => self.landed.row(chain.flights[position - 1]),
                    _ => from.row(0),
                };
                let departure = self.by[self.ties.series_of[flight]];
                let (ground, primary) = (
                    chain.grounds[position].moved(landing, departure),
                    self.problem.delays.row(flight),
                );
                let carried = self.kernel.carry(
                    Connection { inbound, ground, primary, before: self.landed.row(flight) },
                    to.row_mut(0),
                );
                change += carried.cost - self.inherited[flight];
                if position > last && !carried.changed {
                    break;
                }
                landing = departure;
                std::mem::swap(&mut from, &mut to);
            }
        }
        change
    }

    /// Carries the proposal out. Returns what it added to the price of the rotations.
    pub(super) fn apply(&mut self) -> Price {
        self.minutes_moved += self.added_minutes();
        for &series in &self.moving {
            self.ties.series[series]
                .flights
                .iter()
                .for_each(|&flight| self.problem.flights[flight].move_by(self.by[series]));
        }
        let mut added = Price::default();
        for aircraft in self.touched_aircraft() {
            let before = self.chains[aircraft].price;
            self.survey(aircraft);
            added.shortfall += self.chains[aircraft].price.shortfall - before.shortfall;
            added.cost += self.chains[aircraft].price.cost - before.cost;
        }
        added
    }

    /// Must follow `apply`.
    pub(super) fn undo(&mut self) {
        self.moving.iter().for_each(|&series| self.by[series] *= -1);
        self.apply();
    }

    pub(super) fn touched_aircraft(&self) -> Vec<usize> {
        self.touched.chunk_by(|one, other| one.0 == other.0).map(|own| own[0].0).collect()
    }
}
