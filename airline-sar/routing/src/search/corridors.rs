//! For each tail, the flights that lie on some way from one of its waypoints to the next, or to its
//! end airport. How far a route stays inside gives a missed waypoint a slope to follow.

use std::collections::HashMap;

use tailpact_shared_model::Minute;

use crate::{
    feasibility::empties,
    parameters::waypoints::CORRIDOR_ROUNDS,
    problem::{Kind, Problem},
    timeline::{Event, events},
};

/// For each tail and flight. Empty for a tail that is headed nowhere.
pub(super) struct Corridors(Vec<Vec<bool>>);

/// A time in which a node is never without aircraft. One that lands in it must leave in it.
#[derive(Clone, Copy)]
struct Spell {
    first_landing: Minute,
    last_departure: Minute,
}

struct Spells {
    all: Vec<Spell>,
    /// The spell that each stop begins in, and that each flight leaves in.
    landing: Vec<usize>,
    leaving: Vec<usize>,
}

impl Corridors {
    /// `stages` gives what a tail must do, in order. The last may be to end at an airport.
    pub(super) fn new(problem: &Problem, stages: &[Vec<Kind>]) -> Self {
        if stages.iter().all(Vec::is_empty) {
            return Self(Vec::new());
        }
        let spells = Spells::new(problem);
        let mut owners = Vec::from_iter(problem.flights.iter().map(|leg| leg.owner));
        let mut corridors = vec![Vec::new(); stages.len()];
        // A flight that one tail cannot do without is closed to the others, which may narrow their ways.
        for _ in 0..CORRIDOR_ROUNDS {
            let known = owners.clone();
            for (tail, stages) in stages.iter().enumerate().filter(|own| !own.1.is_empty()) {
                corridors[tail] = vec![false; problem.flights.len()];
                for (at, &goal) in stages.iter().enumerate() {
                    for (flight, needed) in
                        spells.ways(problem, tail, (stages[..at].last().copied(), goal), &owners)
                    {
                        corridors[tail][flight] = true;
                        owners[flight] = owners[flight].or(needed.then_some(tail));
                    }
                }
            }
            if owners == known {
                break;
            }
        }
        Self(corridors)
    }

    /// The last of `flights` before one that is outside.
    #[inline]
    pub(super) fn furthest<'a>(
        &self,
        tail: usize,
        flights: impl Iterator<Item = &'a usize>,
    ) -> Option<usize> {
        flights.copied().take_while(|&flight| self.0[tail][flight]).last()
    }
}

impl Spells {
    fn new(problem: &Problem) -> Self {
        let (empties, fresh) = (
            empties(problem, &[]),
            Spell { first_landing: Minute::NEVER, last_departure: Minute::NEVER },
        );
        let (mut all, mut current) = (vec![fresh; problem.nodes], Vec::from_iter(0..problem.nodes));
        let (mut landing, mut leaving) =
            (vec![None; problem.stops()], vec![0; problem.flights.len()]);
        for event in events(problem, &problem.stops_by_readiness()) {
            match event {
                Event::Ready { stop, node } => landing[stop] = Some(current[node]),
                Event::Departure { flight, node } => {
                    leaving[flight] = current[node];
                    if empties[flight] {
                        all[current[node]].last_departure = problem.flights[flight].departure;
                        current[node] = all.len();
                        all.push(fresh);
                    }
                }
            }
        }
        let spell = |(stop, spell): (usize, Option<usize>)| {
            let (ground, spell) =
                (problem.stop(stop), spell.unwrap_or(current[problem.stop(stop).node]));
            all[spell].first_landing = all[spell].first_landing.min(ground.arrival);
            spell
        };
        let landing = landing.into_iter().enumerate().map(spell).collect();
        Self { all, landing, leaving }
    }

    /// The flights on any way from `start`, or from where the tail is at first, to `goal`, each with
    /// whether every way takes it. `owners` names the only tail that can fly a flight, if known.
    fn ways(
        &self,
        problem: &Problem,
        tail: usize,
        (start, goal): (Option<Kind>, Kind),
        owners: &[Option<usize>],
    ) -> Vec<(usize, bool)> {
        let (flights, stood) = (&problem.flights, start.and_then(|start| start.stand()));
        let landed = match start {
            Some(Kind::Fly(flight)) => flight,
            _ => problem.first_stop(tail),
        };
        let ready = stood.map_or(problem.stop(landed).ready, |stand| stand.until);
        let mut landings = Ways::default();
        let mut departures = Ways::default();
        if stood.is_none() {
            landings.add(self.landing[landed], ready, 1.0);
        }
        let by = match goal {
            Kind::Fly(flight) => {
                departures.add(self.leaving[flight], flights[flight].departure, 1.0);
                flights[flight].departure
            }
            _ => goal.stand().map_or(Minute::NEVER, |stand| stand.from),
        };
        let starts_in = |spell: usize, airport| {
            stood.is_some_and(|stand| {
                stand.airport == Some(airport) && self.all[spell].first_landing <= stand.from
            })
        };
        let ends_in = |spell: usize, airport| {
            goal.stand().is_some_and(|stand| {
                stand.airport == Some(airport) && self.all[spell].last_departure >= stand.until
            })
        };
        let [first, end] =
            [ready, by].map(|time| flights.partition_point(|leg| leg.departure < time));
        let mut reached = Vec::new();
        for (flight, leg) in flights.iter().enumerate().take(end).skip(first) {
            let allowed = leg.fleet == problem.aircraft[tail].fleet
                && owners[flight].is_none_or(|owner| owner == tail)
                && !problem.rules.tails[tail].constraints.iter().any(|own| own.kind.forbids(leg));
            let direct = f64::from(starts_in(self.leaving[flight], leg.origin));
            let before =
                direct + landings.count(self.leaving[flight], |ready| ready <= leg.departure);
            if allowed && before > 0.0 {
                landings.add(self.landing[flight], leg.ready(), before);
                reached.push((
                    flight,
                    before,
                    direct
                        + f64::from(
                            stood.is_none() && self.leaving[flight] == self.landing[landed],
                        ),
                ));
            }
        }
        // The tail may also just wait.
        let waits = problem.stop(landed).airport;
        let (from, to) = (
            stood.map_or(Some(waits), |stand| stand.airport),
            match goal {
                Kind::Fly(flight) => Some(flights[flight].origin),
                _ => goal.stand().and_then(|stand| stand.airport),
            },
        );
        let (mut all, mut through) = (f64::from(from == to), Vec::new());
        for (flight, before, direct) in reached.into_iter().rev() {
            let (leg, spell) = (&flights[flight], self.landing[flight]);
            let after = f64::from(leg.arrival <= by && ends_in(spell, leg.destination))
                + departures.count(spell, |leaves| leg.ready() <= leaves);
            if after > 0.0 {
                departures.add(self.leaving[flight], leg.departure, after);
                through.push((flight, before * after));
                all += direct * after;
            }
        }
        through.into_iter().map(|(flight, ways)| (flight, all < COUNTED && ways == all)).collect()
    }
}

/// Up to so many ways are counted exactly.
const COUNTED: f64 = 1e15;

/// For each spell, times in it, and how many ways lead to or from each.
#[derive(Default)]
struct Ways(HashMap<usize, Vec<(Minute, f64)>>);

impl Ways {
    fn add(&mut self, spell: usize, time: Minute, ways: f64) {
        self.0.entry(spell).or_default().push((time, ways.min(COUNTED)));
    }

    fn count(&self, spell: usize, fits: impl Fn(Minute) -> bool) -> f64 {
        self.0.get(&spell).into_iter().flatten().filter(|own| fits(own.0)).map(|own| own.1).sum()
    }
}
