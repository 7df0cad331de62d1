//! Moves a few flights in a row by some minutes, with whatever they would otherwise get too close to. Slack that
//! one flight gains is often only worth having if the next keeps its own.

use rand::RngExt;
use tailpact_shared_model::Money;

use super::{
    holds::Waits,
    trial::{Dice, Trial, few},
};
use crate::{
    evaluation::{Group, Place},
    model::{FlightId, Leg, Neighbour, Retiming},
};

#[derive(Default)]
pub(in crate::search) struct Shifter {
    /// Those that are being tried.
    flights: Vec<FlightId>,
    /// The series that move, each with its minutes.
    moved: Vec<(usize, i32)>,
    /// The same for their flights, by route.
    places: Vec<(Place, i32)>,
    legs: Vec<Leg>,
}

impl Shifter {
    /// Tries the flights that are `tied` to others, or those that are not. It makes so many `tries` if the
    /// group has only such flights.
    pub(in crate::search) fn run(
        &mut self,
        trial: &mut Trial,
        tries: f64,
        tied: bool,
        dice: &mut Dice,
    ) {
        let Some(retiming) = &trial.group.context.problem.retiming else { return };
        let all = flights_in(&trial.group).count();
        let is_tried = |&flight: &FlightId| {
            let series = retiming.series(flight);
            series.shifts.len() > 1
                && retiming.is_tied(flight) == tied
                && series.flights[0] == flight
        };
        self.flights.clear();
        self.flights.extend(flights_in(&trial.group).filter(is_tried));
        for _ in 0..(tries * self.flights.len() as f64 / all.max(1) as f64).ceil() as usize {
            let flight = self.flights[dice.random_range(0..self.flights.len())];
            let minutes =
                retiming.step * (1 + few(dice) as i32 / 2) * if dice.random() { 1 } else { -1 };
            // A long step is as likely as a short one if a window is wide.
            let minutes = minutes
                * if dice.random_ratio(1, 8) {
                    dice.random_range(1..=retiming.widest / retiming.step)
                } else {
                    1
                };
            let (length, allowance) = (1 + few(dice), trial.allowance(dice));
            self.attempt(trial, retiming, (flight, length), minutes, allowance);
        }
    }

    /// Tries to bring each shifted flight back to its stated time, or a step nearer.
    pub(in crate::search) fn take_back(&mut self, trial: &mut Trial) {
        let Some(retiming) = &trial.group.context.problem.retiming else { return };
        for flight in Vec::from_iter(flights_in(&trial.group)) {
            for most in [i32::MAX, 1] {
                let shift = locate(&trial.group, flight, 1).map_or(0, |(shift, _)| shift);
                if shift != 0 {
                    self.attempt(
                        trial,
                        retiming,
                        (flight, 1),
                        -shift.clamp(-most, most),
                        Money::ZERO,
                    );
                }
            }
        }
    }

    /// Moves `flight`, and with it the flights behind it up to a block of `length`.
    fn attempt(
        &mut self,
        trial: &mut Trial,
        retiming: &Retiming,
        (flight, length): (FlightId, usize),
        minutes: i32,
        allowance: Money,
    ) -> Option<()> {
        let Trial { group, change, .. } = trial;
        let behind = |&flight: &FlightId| locate(group, flight, -minutes)?.1?.flight;
        let block = std::iter::successors(Some(flight), behind).take(length);
        retiming.push(block, minutes, |flight| locate(group, flight, minutes), &mut self.moved)?;
        change.clear();
        self.places.clear();
        for &(series, minutes) in &self.moved {
            for &flight in &retiming.series[series].flights {
                self.places.extend(group.place_of(flight).map(|place| (place, minutes)));
                change.taken_up.extend(open(group, flight));
                change.opened.extend(open(group, flight).map(|leg| leg.moved(minutes)));
            }
        }
        self.places.sort_unstable_by_key(|(place, _)| place.route);
        for places in self.places.chunk_by(|(one, _), (other, _)| one.route == other.route) {
            let route = places[0].0.route;
            self.legs.clear();
            self.legs.extend(group.routes[route].legs[1..].iter().map(|leg| leg.leg));
            for &(Place { position, .. }, minutes) in places {
                self.legs[position - 1] = self.legs[position - 1].moved(minutes);
            }
            if group.context.problem.rules.ferry.is_some() {
                push_ferries(group, route, &mut self.legs, minutes)?;
            }
            if group.routes[route].last_waiting > 0 {
                Waits::all(group, route).hold(group, route, &mut self.legs)?;
            }
            change.set(group, route, &self.legs);
        }
        trial.decide(allowance);
        Some(())
    }
}

/// Flown or open.
fn flights_in(group: &Group) -> impl Iterator<Item = FlightId> {
    let flown = group.routes.iter().flat_map(|route| &route.legs).map(|leg| &leg.leg);
    flown.chain(&group.open).filter_map(|leg| leg.flight)
}

fn open(group: &Group, flight: FlightId) -> Option<Leg> {
    group.open.binary_search_by_key(&Some(flight), |leg| leg.flight).ok().map(|at| group.open[at])
}

/// A flight's shift, and its neighbour in the direction of `minutes`, beyond any ferries. None if it is in another group.
#[inline]
fn locate(group: &Group, flight: FlightId, minutes: i32) -> Option<(i32, Option<Neighbour>)> {
    let problem = group.context.problem;
    let Some(Place { route, position }) = group.place_of(flight) else {
        return open(group, flight).map(|leg| (problem.shift(&leg), None));
    };
    let legs = &group.routes[route].legs;
    // A flight that waits is scheduled at another time with no change to when it flies.
    if legs[position].leg.held >= minutes.abs() {
        return Some((problem.shift(&legs[position].leg), None));
    }
    let (shift, mut at, mut spare) =
        (problem.shift(&legs[position].leg), position, legs[position].leg.held);
    loop {
        let next = if minutes > 0 { at + 1 } else { at - 1 };
        let Some(neighbour) = legs.get(next) else { return Some((shift, None)) };
        spare += spare_before(group, route, at.max(next));
        if next == 0 || neighbour.leg.flight.is_some() {
            return Some((shift, Some(Neighbour { flight: neighbour.leg.flight, spare })));
        }
        at = next;
    }
}

/// The minutes beyond its turn.
#[inline]
fn spare_before(group: &Group, route: usize, position: usize) -> i32 {
    let legs = &group.routes[route].legs;
    (legs[position].leg.departure - legs[position - 1].leg.ready).max(0)
}

/// Moves the ferries among `legs` out of the way of flights that have moved in the direction of `minutes`. None if one
/// would leave before now.
fn push_ferries(group: &Group, route: usize, legs: &mut [Leg], minutes: i32) -> Option<()> {
    let old = &group.routes[route].legs[1..];
    for step in 1..legs.len() {
        let (behind, at) =
            if minutes > 0 { (step - 1, step) } else { (legs.len() - step, legs.len() - step - 1) };
        let pushed = (legs[behind].departure - old[behind].leg.departure).abs()
            - spare_before(group, route, behind.max(at) + 1);
        if legs[at].flight.is_none() && pushed > 0 {
            legs[at] = legs[at].moved(pushed * minutes.signum());
            (group.context.problem.now() <= legs[at].departure).then_some(())?;
        }
    }
    Some(())
}
