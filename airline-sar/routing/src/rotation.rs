//! A routing: who flies what, and where the checks fall.

use crate::{
    activity::{Activity, Effect, State},
    check::Check,
    intervals::Intervals,
    kernel::Ground,
    problem::Problem,
    trip::Trip,
    visits::{Hold, visits},
};

/// What one aircraft does, in order. A ground time holds one check at most, or a programme's work.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rotation(pub(crate) Vec<Activity>);

/// A rotation for each aircraft. A flight that is in none is open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Routing(pub Vec<Rotation>);

impl Rotation {
    /// `checks` says for each check, in order, how many of the flights come before it.
    pub fn new(
        flights: impl IntoIterator<Item = usize>,
        checks: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut rotation = Self::default();
        rotation.set(flights, checks);
        rotation
    }

    /// As `new`, in the room that it has.
    pub(crate) fn set(
        &mut self,
        flights: impl IntoIterator<Item = usize>,
        checks: impl IntoIterator<Item = usize>,
    ) {
        self.0.clear();
        self.0.extend(flights.into_iter().map(Activity::Flight));
        for (earlier, flown) in checks.into_iter().enumerate() {
            self.0.insert((flown + earlier).min(self.0.len()), Activity::Check);
        }
    }

    /// Adds a programme's work. It says for each item, in order, how many of the flights come before it.
    pub fn add_work(&mut self, work: impl IntoIterator<Item = (usize, usize)>) {
        for (earlier, (flown, item)) in work.into_iter().enumerate() {
            self.0.insert((flown + earlier).min(self.0.len()), Activity::Work(item));
        }
    }

    /// As `add_work` takes it.
    pub fn work(&self) -> impl Iterator<Item = (usize, usize)> {
        let items = self.0.iter().enumerate().filter_map(|(at, activity)| match *activity {
            Activity::Work(item) => Some((at, item)),
            Activity::Flight(_) | Activity::Check => None,
        });
        items.enumerate().map(|(earlier, (at, item))| (at - earlier, item))
    }

    pub fn intervals(&self, problem: &Problem, aircraft: usize) -> Intervals {
        let of = |programme| {
            Intervals::of(
                programme,
                &self.trip(problem, aircraft),
                &Vec::from_iter(self.checks(problem, aircraft)),
            )
        };
        problem.programme.as_ref().map(of).unwrap_or_default()
    }

    /// With no checks.
    pub(crate) fn flying(flights: impl IntoIterator<Item = usize>) -> Self {
        Self(flights.into_iter().map(Activity::Flight).collect())
    }

    pub fn flights(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.0.iter().filter_map(|activity| match *activity {
            Activity::Flight(flight) => Some(flight),
            Activity::Check | Activity::Work(_) => None,
        })
    }

    /// For each check, how many flights come before it.
    pub fn check_positions(&self) -> impl Iterator<Item = usize> {
        let checks = (0..self.0.len()).filter(|&at| self.0[at] == Activity::Check);
        checks.enumerate().map(|(earlier, at)| at - earlier)
    }

    pub fn trip<'a>(&self, problem: &'a Problem, aircraft: usize) -> Trip<'a> {
        let mut flights = Vec::with_capacity(self.0.len());
        flights.extend(self.flights());
        Trip { problem, aircraft, flights: flights.into() }
    }

    pub(crate) fn checks(&self, problem: &Problem, aircraft: usize) -> impl Iterator<Item = Check> {
        let trip = self.trip(problem, aircraft);
        let of_programme =
            problem.programme.as_ref().map(|programme| visits(programme, &trip, self.work()));
        let plain = self.check_positions().map(move |flown| {
            let (stop, ground) = (trip.stop(flown), trip.ground(flown));
            let next = trip.flights.get(flown).map(|&next| problem.flights[next].departure);
            let slot = trip.slots().find(|kept| kept.0 == flown).map(|kept| kept.1);
            let (arrival, window, departure) = match (slot.map(|at| trip.rules().slots[at]), next) {
                (Some(slot), _) => (slot.from, slot.until - slot.from, next),
                (None, Some(departure)) => (ground.arrival, departure - ground.arrival, next),
                (None, None) => (ground.arrival, problem.last_window(stop), problem.rules.end),
            };
            Check {
                aircraft,
                flown,
                stop,
                slot,
                scope: 0,
                station: ground.airport,
                arrival,
                window,
                departure,
            }
        });
        plain.chain(of_programme.unwrap_or_default())
    }

    /// The ground time before each flight, if its `checks` take what `turnaround` says of them, in order.
    pub(crate) fn grounds(
        trip: &Trip,
        checks: impl Iterator<Item = Check>,
        mut turnaround: impl FnMut(Check) -> i32,
    ) -> impl Iterator<Item = Ground> {
        let mut checks = checks.peekable();
        trip.flights.iter().enumerate().map(move |(flown, &flight)| {
            let (from, departure) = (trip.ground(flown), trip.problem.flights[flight].departure);
            match checks.next_if(|check| check.flown == flown) {
                Some(first) if trip.problem.programme.is_some() => {
                    let others =
                        std::iter::from_fn(|| checks.next_if(|check| check.flown == flown));
                    let held = |hold: Hold, check: Check| {
                        hold.with(check.arrival - from.arrival, turnaround(check))
                    };
                    [first]
                        .into_iter()
                        .chain(others)
                        .fold(Hold::new(departure - from.arrival, from.ready - from.arrival), held)
                        .ground()
                }
                Some(check) => Ground::slot(
                    check.arrival - from.arrival,
                    departure - (check.arrival + turnaround(check)),
                ),
                None => Ground::turn(departure - from.ready),
            }
        })
    }

    /// Each activity, with the state that it leaves the aircraft in.
    fn states(
        &self,
        problem: &Problem,
        aircraft: usize,
    ) -> impl Iterator<Item = (Activity, State)> {
        let (mut state, mut checks) =
            (State::first(problem, aircraft), self.checks(problem, aircraft));
        self.0.iter().map(move |&activity| {
            let check = (activity == Activity::Check).then(|| checks.next()).flatten();
            state = state.after(problem, activity, check.map(|check| check.arrival));
            (activity, state)
        })
    }

    /// Each flight, with the aircraft's state on its landing.
    pub fn landings(
        &self,
        problem: &Problem,
        aircraft: usize,
    ) -> impl Iterator<Item = (usize, State)> {
        let flights =
            self.states(problem, aircraft).filter(|done| matches!(done.0, Activity::Flight(_)));
        flights.map(|(_, state)| (state.stop, state))
    }

    pub fn last_state(&self, problem: &Problem, aircraft: usize) -> State {
        self.states(problem, aircraft).last().map_or(State::first(problem, aircraft), |last| last.1)
    }

    /// The limits and rules that it breaks, in words. Where flights may be `open`, a fixed one may be.
    pub(crate) fn breaches(&self, problem: &Problem, aircraft: usize, open: bool) -> Vec<String> {
        let (trip, limits) = (self.trip(problem, aircraft), problem.checks_of(aircraft).limits);
        let over = self.landings(problem, aircraft).find_map(|(flight, state)| {
            let (limit, name) = (state.exceeded(problem)?, &problem.flights[flight].name);
            Some(format!("lands over {limit} on flight {name:?}"))
        });
        let (mut breaches, visits) = (Vec::from_iter(over), self.check_positions().count());
        if visits < problem.check.min_visits {
            breaches.push(format!("has {visits} visits, which is under min_visits"));
        }
        breaches.extend(self.intervals(problem, aircraft).breaches);
        for (constraint, _) in trip.unmet(open) {
            breaches.push(format!("does not {} ({})", constraint.words, constraint.rule));
        }
        for flight in trip.trespasses().filter(|_| open) {
            let name = &problem.flights[flight].name;
            breaches.push(format!("flies {name:?}, which is another tail's (fixed)"));
        }
        if let Some(reserve) = &trip.rules().reserve {
            let landed = trip.flights.last().map(|&last| problem.flights[last].arrival);
            let counters = self.last_state(problem, aircraft).counters;
            let counters = counters.after(Effect::Fly(reserve.usage()));
            if limits.exceeded(counters, reserve.end(landed)).is_some() {
                breaches.push(format!("does not {} (end_counters)", reserve.words));
            }
        }
        let tail = &problem.aircraft[aircraft].tail;
        breaches.into_iter().map(|breach| format!("tail {tail:?} {breach}")).collect()
    }
}

impl Routing {
    /// With no checks.
    pub(crate) fn flying(flights: Vec<Vec<usize>>) -> Self {
        Self(flights.into_iter().map(Rotation::flying).collect())
    }

    /// By aircraft, then in time. Proposals list their visits in this order.
    pub fn checks(&self, problem: &Problem) -> impl Iterator<Item = Check> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(move |(aircraft, rotation)| rotation.checks(problem, aircraft))
    }

    pub fn trips<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = Trip<'a>> {
        self.0.iter().enumerate().map(move |(aircraft, rotation)| rotation.trip(problem, aircraft))
    }

    pub fn breaches(&self, problem: &Problem, open: bool) -> Vec<String> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(|(index, rotation)| rotation.breaches(problem, index, open)).collect()
    }

    /// By departure.
    pub fn open_flights(&self, problem: &Problem) -> Vec<usize> {
        let mut open = vec![true; problem.flights.len()];
        self.0.iter().flat_map(Rotation::flights).for_each(|flown| open[flown] = false);
        (0..open.len()).filter(|&flight| open[flight]).collect()
    }

    /// The assignment in the case's `tail` column, with no checks, if it is whole.
    pub fn as_assigned(problem: &Problem) -> Option<Self> {
        let mut flights = vec![Vec::new(); problem.aircraft.len()];
        for (index, flight) in problem.flights.iter().enumerate() {
            flights[flight.current?].push(index);
        }
        Some(Self::flying(flights))
    }

    /// The same, if it also connects.
    pub fn current(problem: &Problem) -> Option<Self> {
        let connects = |trip: Trip| trip.missed_connection().is_none();
        Self::as_assigned(problem).filter(|routing| routing.trips(problem).all(connects))
    }
}
