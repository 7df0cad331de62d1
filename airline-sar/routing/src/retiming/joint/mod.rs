//! Anneals connections and times together. At fixed times a swap seldom pays, as those were chosen for the
//! connections that it breaks. Here times stay in motion, and a swap may move flights to open a connection.
//!
//! It knows no tails. Each visit stays after its landing, so that there is still room for checks when the routing
//! search fits the tails to the result.

mod network;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{descent::Bar, expected::Stay, ties::Ties};
use crate::{
    parameters::retiming::joint::*,
    problem::{Problem, Retiming},
    rotation::Routing,
    search::{Clock, Effort},
};
use network::Network;

pub(super) struct Annealer<'a> {
    network: Network<'a>,
    retiming: &'a Retiming,
    ties: Ties,
    bar: Bar,
    /// For each node, its stops by their stated readiness. For each flight, how many of those can be ready for it.
    stops: Vec<Vec<usize>>,
    in_time: Vec<usize>,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Annealer<'a> {
    /// `routing` must fly every flight. There is one of `stays` for each stop.
    pub(super) fn new(
        problem: &'a Problem,
        retiming: &'a Retiming,
        (routing, stays): (&Routing, &[Stay]),
        bar: Bar,
        seed: u64,
    ) -> Self {
        let network = Network::new(problem, routing, stays);
        let ready = |stop: usize| problem.stop(stop).ready - network.stops[stop].shift;
        let mut stops = vec![Vec::new(); problem.nodes];
        (0..problem.stops()).for_each(|stop| stops[problem.stop(stop).node].push(stop));
        stops.iter_mut().for_each(|own| own.sort_by_key(|&stop| ready(stop)));
        let in_time = problem
            .flights
            .iter()
            .map(|flight| {
                stops[flight.from].partition_point(|&stop| {
                    ready(stop) <= flight.departure - flight.shift + retiming.widest
                })
            })
            .collect();
        Self {
            network,
            retiming,
            ties: Ties::new(problem, retiming),
            bar,
            stops,
            in_time,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    /// The shifts by stated number, and the rotations that it ends with. Those have no checks, and may break limits.
    pub(super) fn run(mut self, length: f64, budget: &Budget) -> (Vec<i32>, Routing) {
        let (problem, flights) = (self.network.problem, self.in_time.len());
        let hottest = HOT * self.network.delay_cost.amount() / flights as f64;
        let mut clock = Clock::new(
            (Effort::full_moves(problem) * LENGTH * length / flights as f64).ceil() as u64,
            budget,
        );
        while clock.progress < 1.0 && !budget.spent() {
            let temperature = hottest
                * (COLD / HOT).powf(clock.progress)
                * ((1.0 - clock.progress) / QUENCH).min(1.0);
            for flight in 0..flights {
                self.attempt(temperature, |own| own.swap(flight));
                // A series is tried about as often as a flight that moves by itself.
                if self.rng.random_range(
                    0..SHIFT_ONE_IN * self.ties.series[self.ties.series_of[flight]].flights.len(),
                ) == 0
                {
                    self.attempt(temperature, |own| own.shift_block(flight));
                }
            }
            clock.tick();
        }
        if clock.is_behind() {
            budget.note_cut_short();
        }
        (
            problem.numbers().into_iter().map(|flight| self.network.stops[flight].shift).collect(),
            self.network.routing(),
        )
    }

    fn cost(&self) -> Money {
        self.network.delay_cost
            + Money::new(self.bar.per_minute * self.network.minutes_moved as f64)
    }

    /// `change` says whether it could be made.
    fn attempt(&mut self, temperature: f64, change: impl FnOnce(&mut Self) -> bool) {
        let before = self.cost();
        let taken = change(self) && self.network.minutes_moved <= self.bar.most_minutes && {
            self.network.carry_on();
            self.cost() - before
                <= Money::new(-temperature * f64::from((1.0 - self.rng.random::<f32>()).ln()))
        };
        if !taken {
            self.network.take_back(0);
        }
        self.network.keep();
    }

    /// Moves a flight's series by at least so many `minutes`, and pushes on whatever is then in its way.
    fn push(&mut self, flight: usize, minutes: i32, depth: usize) -> bool {
        let Some(&series) = self.ties.series_of.get(flight).filter(|_| depth < LONGEST_PUSH) else {
            return false;
        };
        let (sign, now) = (minutes.signum(), self.network.stops[flight].shift);
        let distances = self.ties.series[series].shifts.iter().map(|shift| (shift - now) * sign);
        let Some(distance) = distances.filter(|&distance| distance >= minutes.abs()).min() else {
            return false;
        };
        self.ties.series[series]
            .flights
            .iter()
            .for_each(|&own| self.network.shift(own, sign * distance));
        (0..self.ties.series[series].flights.len()).all(|nth| {
            let own = self.ties.series[series].flights[nth];
            let in_order = |other: usize| if sign > 0 { [own, other] } else { [other, own] };
            let other = if sign > 0 {
                self.network.stops[own].next
            } else {
                self.network.stops[own].previous
            };
            let [first, second] = in_order(other);
            let spare = self.network.spare(first, second);
            let is_kept = |&(other, least): &(usize, i32)| {
                let [first, second] = in_order(other).map(|flight| &self.network.stops[flight]);
                second.departure - first.arrival >= least
            };
            self.ties.transfers[own][usize::from(sign < 0)].iter().all(is_kept)
                && (spare >= 0 || self.push(other, -spare * sign, depth + 1))
        })
    }

    /// Moves a few flights in a row by one step.
    fn shift_block(&mut self, mut flight: usize) -> bool {
        let minutes = if self.rng.random() { self.retiming.step } else { -self.retiming.step };
        for _ in 0..self.rng.random_range(1..=LONGEST_BLOCK) {
            if flight >= self.in_time.len() {
                break;
            } else if !self.push(flight, minutes, 0) {
                return false;
            }
            flight = if minutes > 0 {
                self.network.stops[flight].previous
            } else {
                self.network.stops[flight].next
            };
        }
        true
    }

    /// A stop that could lead into `flight`, and whose own next flight could follow the one that does now.
    fn partner(&mut self, flight: usize) -> Option<usize> {
        let (network, least) = (&self.network, -self.retiming.widest);
        let (one, near) = (
            network.stops[flight].previous,
            &self.stops[network.problem.flights[flight].from][..self.in_time[flight]],
        );
        // Most aircraft on the ground landed a short while ago, but some have stood for long.
        let draw = |_| {
            let reach = (2 << self.rng.random_range(0..REACHES)).min(near.len());
            near[near.len() - 1 - self.rng.random_range(0..reach as u32) as usize]
        };
        (0..DRAWS).map(draw).find(|&other| {
            other != one
                && network.spare(other, flight) >= least
                && network.spare(one, network.stops[other].next) >= least
        })
    }

    /// Two aircraft at one node swap the rest of their rotations. Flights move if a new ground time is too short.
    fn swap(&mut self, flight: usize) -> bool {
        let Some(other) = self.partner(flight) else { return false };
        let joins = [
            (self.network.stops[flight].previous, self.network.stops[other].next),
            (other, flight),
        ];
        joins.iter().for_each(|&(stop, next)| self.network.link(stop, next));
        for (stop, next) in joins {
            let mut ways = [(stop, -self.retiming.step), (next, self.retiming.step)];
            for _ in 0..self.retiming.widest / self.retiming.step {
                if self.network.spare(stop, next) >= 0 {
                    break;
                }
                ways.rotate_left(self.rng.random_range(0..2));
                let mark = self.network.mark();
                let moved = ways.iter().any(|&(own, minutes)| {
                    self.network.take_back(mark);
                    self.push(own, minutes, 0)
                });
                if !moved {
                    return false;
                }
            }
        }
        joins.iter().all(|&(stop, next)| self.network.spare(stop, next) >= 0)
    }
}
