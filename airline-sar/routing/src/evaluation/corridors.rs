//! For each tail, the flights that lie on some way from one of its waypoints to the next, or to its
//! end airport. How far a route stays inside gives a missed waypoint a slope to follow.

use std::collections::HashMap;

use tailpact_shared_model::Minute;

use crate::{
    model::{Kind, Leg, Problem},
    parameters::waypoints::CORRIDOR_ROUNDS,
    schedule::{Event, Schedule},
};

/// For each tail and flight. Empty for a tail that is headed nowhere.
#[derive(Default)]
pub(super) struct Corridors(Vec<Vec<bool>>);

/// A time in which a node is never without aircraft. One that lands in it must leave in it.
#[derive(Clone, Copy)]
struct Occupancy {
    first_landing: Minute,
    last_departure: Minute,
}

struct Occupancies {
    all: Vec<Occupancy>,
    /// The occupancy that each stop begins in, and that each flight leaves in.
    landing: Vec<usize>,
    leaving: Vec<usize>,
}

impl Corridors {
    /// `stages` gives what a tail must do, in order. The last may be to end at an airport.
    pub(super) fn new(problem: &Problem, stages: &[Vec<Kind>]) -> Self {
        if stages.iter().all(Vec::is_empty) {
            return Self(Vec::new());
        }
        let schedule = Schedule::stated(problem, 0);
        let occupancies = Occupancies::new(&schedule);
        let mut owners = Vec::from_iter(problem.flights.iter().map(|leg| leg.owner));
        let mut corridors = vec![Vec::new(); stages.len()];
        // A flight that one tail cannot do without is closed to the others, which may narrow their ways.
        for _ in 0..CORRIDOR_ROUNDS {
            let known = owners.clone();
            for (tail, stages) in stages.iter().enumerate().filter(|(_, stages)| !stages.is_empty())
            {
                corridors[tail] = vec![false; problem.flights.len()];
                for (at, &goal) in stages.iter().enumerate() {
                    for (flight, needed) in occupancies.ways(
                        &schedule,
                        tail,
                        (stages[..at].last().copied(), goal),
                        &owners,
                    ) {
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

    /// The last of `legs` before a flight that is outside.
    #[inline]
    pub(super) fn furthest<'a>(
        &self,
        tail: usize,
        legs: impl Iterator<Item = &'a Leg>,
    ) -> Option<&'a Leg> {
        legs.take_while(|leg| leg.flight.is_none_or(|flight| self.0[tail][flight])).last()
    }
}

impl Occupancies {
    fn new(schedule: &Schedule) -> Self {
        let problem = schedule.problem;
        let (empties, fresh) = (
            schedule.empties(),
            Occupancy { first_landing: Minute::NEVER, last_departure: Minute::NEVER },
        );
        let (mut all, mut current) = (vec![fresh; problem.nodes], Vec::from_iter(0..problem.nodes));
        let (mut landing, mut leaving) =
            (vec![None; schedule.stops.len()], vec![0; problem.flights.len()]);
        for event in schedule.events() {
            match event {
                Event::Ready { stop, node } => landing[stop] = Some(current[node]),
                Event::Departure { stop: flight, node } => {
                    leaving[flight] = current[node];
                    if empties[flight] {
                        all[current[node]].last_departure = problem.flights[flight].departure;
                        current[node] = all.len();
                        all.push(fresh);
                    }
                }
            }
        }
        let occupancy = |(stop, occupancy): (usize, Option<usize>)| {
            let (ground, occupancy) =
                (schedule.stops[stop].leg, occupancy.unwrap_or(current[schedule.stops[stop].to]));
            all[occupancy].first_landing = all[occupancy].first_landing.min(ground.arrival);
            occupancy
        };
        let landing = landing.into_iter().enumerate().map(occupancy).collect();
        Self { all, landing, leaving }
    }

    /// The flights on any way from `start`, or from where the tail is at first, to `goal`, each with
    /// whether every way takes it. `owners` names the only tail that can fly a flight, if known.
    fn ways(
        &self,
        schedule: &Schedule,
        tail: usize,
        (start, goal): (Option<Kind>, Kind),
        owners: &[Option<usize>],
    ) -> Vec<(usize, bool)> {
        let problem = schedule.problem;
        let (flights, stood) = (&problem.flights, start.and_then(|start| start.stand()));
        let landed = match start {
            Some(Kind::Fly(flight)) => flight,
            _ => schedule.start(tail),
        };
        let ready = stood.map_or(schedule.ready(landed), |stand| stand.until);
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
        let starts_in = |occupancy: usize, airport| {
            stood.is_some_and(|stand| {
                stand.allows(airport) && self.all[occupancy].first_landing <= stand.from
            })
        };
        let ends_in = |occupancy: usize, airport| {
            goal.stand().is_some_and(|stand| {
                stand.allows(airport) && self.all[occupancy].last_departure >= stand.until
            })
        };
        let [first, end] =
            [ready, by].map(|time| flights.partition_point(|leg| leg.departure < time));
        let mut reached = Vec::new();
        for (flight, leg) in flights.iter().enumerate().take(end).skip(first) {
            let allowed = leg.fleet == problem.aircraft[tail].fleet
                && owners[flight].is_none_or(|owner| owner == tail)
                && !problem.rules.tails[tail]
                    .binding()
                    .any(|constraint| constraint.kind.forbids(&schedule.stops[flight].leg));
            let direct = f64::from(starts_in(self.leaving[flight], leg.origin));
            let before =
                direct + landings.count(self.leaving[flight], |ready| ready <= leg.departure);
            if allowed && before > 0.0 {
                landings.add(self.landing[flight], schedule.ready(flight), before);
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
        let waits = schedule.stops[landed].leg.destination;
        let (from, to) = (
            stood.map_or(Some(waits), |stand| stand.airport),
            match goal {
                Kind::Fly(flight) => Some(flights[flight].origin),
                _ => goal.stand().and_then(|stand| stand.airport),
            },
        );
        let (mut all, mut through) =
            (f64::from(from.zip(to).is_none_or(|(from, to)| from == to)), Vec::new());
        for (flight, before, direct) in reached.into_iter().rev() {
            let (leg, occupancy) = (&flights[flight], self.landing[flight]);
            let after = f64::from(leg.arrival <= by && ends_in(occupancy, leg.destination))
                + departures.count(occupancy, |leaves| schedule.ready(flight) <= leaves);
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

/// For each occupancy, times in it, and how many ways lead to or from each.
#[derive(Default)]
struct Ways(HashMap<usize, Vec<(Minute, f64)>>);

impl Ways {
    fn add(&mut self, occupancy: usize, time: Minute, ways: f64) {
        self.0.entry(occupancy).or_default().push((time, ways.min(COUNTED)));
    }

    fn count(&self, occupancy: usize, fits: impl Fn(Minute) -> bool) -> f64 {
        self.0
            .get(&occupancy)
            .into_iter()
            .flatten()
            .filter(|(time, _)| fits(*time))
            .map(|(_, ways)| ways)
            .sum()
    }
}
