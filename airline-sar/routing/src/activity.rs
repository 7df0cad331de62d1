//! What an aircraft does, and what that does to its place, its counters and its cost.
//!
//! Rotations, check placement, the proofs, the bound and the ants all learn it here. Delay depends on what came
//! before, and is left to `simulation` and `kernel`.

use tailpact_shared_model::Minute;

use crate::problem::{Counters, Flight, Limits, Problem, Reserve};

/// One item of a rotation. `F` names a flight, a check type or a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity<F = usize> {
    Flight(F),
    /// In the ground time where it stands. If the tail has a slot there, it is that slot.
    Check,
    /// Under a programme, a check type or a task. Those that stand together make one visit, which arrives
    /// as soon as the limits let it. Slots are not listed.
    Work(F),
}

/// Flying minutes and take-offs: of one flight, of several in a row, or of a reserve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
}

/// What activities do to the counters.
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    Fly(Usage),
    /// A check that counts from this time.
    Restart(Minute),
}

/// An aircraft between two activities.
#[derive(Clone, Copy)]
pub struct State {
    pub(crate) aircraft: usize,
    /// Where it stands.
    pub(crate) stop: usize,
    pub counters: Counters,
    /// What it has run up so far.
    pub(crate) check_cost: f64,
    pub(crate) change_cost: f64,
}

impl State {
    pub(crate) fn first(problem: &Problem, aircraft: usize) -> Self {
        let (stop, counters) = (problem.first_stop(aircraft), problem.aircraft[aircraft].counters);
        Self { aircraft, stop, counters, check_cost: 0.0, change_cost: 0.0 }
    }

    /// A check counts from the landing, unless it is `booked` to start at another time.
    pub(crate) fn after(
        self,
        problem: &Problem,
        activity: Activity,
        booked: Option<Minute>,
    ) -> Self {
        let charge = activity.charge(problem, self.aircraft);
        match activity {
            Activity::Flight(flight) => Self {
                stop: flight,
                counters: self.counters.after(Effect::of(&problem.flights[flight])),
                change_cost: self.change_cost + charge,
                ..self
            },
            Activity::Check => {
                let from = booked.unwrap_or(problem.stop(self.stop).arrival);
                let counters = self.counters.after(Effect::Restart(from));
                Self { counters, check_cost: self.check_cost + charge, ..self }
            }
            // A programme has counters and fees of its own, in `intervals`.
            Activity::Work(_) => self,
        }
    }

    /// The setting that it was over when it landed.
    pub(crate) fn exceeded(&self, problem: &Problem) -> Option<&'static str> {
        let landed = problem.stop(self.stop).arrival;
        problem.checks_of(self.aircraft).limits.exceeded(self.counters, landed)
    }
}

impl Activity {
    /// What it costs, delay aside, if `aircraft` does it.
    pub(crate) fn charge(self, problem: &Problem, aircraft: usize) -> f64 {
        match self {
            Self::Flight(flight) if problem.flights[flight].is_moved_to(aircraft) => {
                problem.rules.change_cost
            }
            Self::Flight(_) | Self::Work(_) => 0.0,
            Self::Check => problem.check.fee,
        }
    }
}

impl Effect {
    #[inline]
    pub(crate) fn of(flight: &Flight) -> Self {
        Self::Fly(Usage { flying: flight.arrival - flight.departure, takeoffs: 1 })
    }
}

impl Counters {
    #[inline]
    pub(crate) fn after(self, effect: Effect) -> Self {
        match effect {
            Effect::Fly(usage) => Self {
                flying: self.flying + usage.flying,
                takeoffs: self.takeoffs + usage.takeoffs,
                since: self.since,
            },
            Effect::Restart(since) => Self { flying: 0, takeoffs: 0, since },
        }
    }

    /// The counters from which `usage` leads to these. A route's running totals can be added to them.
    #[inline]
    pub(crate) fn before(self, usage: Usage) -> Self {
        self.after(Effect::Fly(Usage { flying: -usage.flying, takeoffs: -usage.takeoffs }))
    }
}

impl Limits {
    /// How far `counters` are over each limit at `time`; 0 or less where they keep it.
    #[inline]
    pub(crate) fn excess(&self, counters: Counters, time: Minute) -> Self {
        Self {
            flying: counters.flying - self.flying,
            takeoffs: counters.takeoffs - self.takeoffs,
            age: time - counters.since - self.age,
        }
    }

    /// The first setting that `counters` exceed at `time`.
    #[inline]
    pub(crate) fn exceeded(&self, counters: Counters, time: Minute) -> Option<&'static str> {
        let Self { flying, takeoffs, age } = self.excess(counters, time);
        let each = [(flying, "max_flying_hours"), (takeoffs, "max_takeoffs"), (age, "max_days")];
        each.into_iter().find(|over| over.0 > 0).map(|over| over.1)
    }
}

impl Reserve {
    /// It counts as flying after the last flight.
    pub(crate) fn usage(&self) -> Usage {
        Usage { flying: self.flying, takeoffs: self.takeoffs }
    }

    /// When that flying ends. `landed` is the last landing.
    pub(crate) fn end(&self, landed: Option<Minute>) -> Minute {
        landed.map_or(self.until, |landed| landed.max(self.until))
    }
}

impl std::ops::Add for Usage {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { flying: self.flying + other.flying, takeoffs: self.takeoffs + other.takeoffs }
    }
}
