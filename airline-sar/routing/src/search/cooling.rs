//! How long to anneal, how hot, and in how many parts.

use std::time::{Duration, Instant};

use tailpact_solver_options::Budget;

use crate::{
    model::Problem,
    parameters::{
        cooling::{
            COLD, COLD_FOR_A_CHANGE, COLD_FOR_A_SHIFT, EPOCHS, MOVES_IN_EPOCH, QUENCH,
            SMALLEST_GROUP, USUAL_GROUP,
        },
        effort::{
            LONG_ROTATION, MOVES_FOR_A_FLIGHT, MOVES_FOR_THE_ROOT, MOVES_WITH_A_PROGRAMME,
            SMALL_SEARCH,
        },
        levers::LEAST_TRIES,
        sweep::{OFFERED_ONE_IN, SPARING_ONE_IN},
    },
};

/// How hard to search. With a time limit, `length` gives way to it.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The first temperature, against that of a search from nothing.
    pub heat: f64,
    /// The number of moves, against the default for a case of this size.
    pub length: f64,
}

impl Effort {
    pub const FULL: Self = Self { heat: 1.0, length: 1.0 };

    /// How many moves a search from nothing makes.
    pub fn full_moves(problem: &Problem) -> f64 {
        let flights = problem.flights.len() as f64;
        let share = (LONG_ROTATION * problem.aircraft.len() as f64 / flights).min(1.0);
        (MOVES_FOR_A_FLIGHT * flights).min(MOVES_FOR_THE_ROOT * flights.sqrt()) * share
    }

    /// The same, less for each tail whose work takes long to place.
    pub(super) fn afforded_moves(problem: &Problem) -> f64 {
        let tails = &problem.rules.tails;
        let share =
            tails.iter().filter(|tail| tail.programme.may_wait).count() as f64 / tails.len() as f64;
        Self::full_moves(problem) * MOVES_WITH_A_PROGRAMME.powf(share)
    }
}

/// The sizes of cost that a search works at.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// What an average flight costs.
    pub(super) flight: f64,
    /// The temperature at which a search from nothing starts.
    pub(super) hot: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub(super) scale: Scale,
    /// The first temperature and the last.
    pub(super) first: f64,
    last: f64,
    /// Runs side by side, each searched in so many groups.
    pub(super) runs: usize,
    pub(super) groups: usize,
    /// For each group.
    pub(super) moves_in_epoch: u64,
    /// Of the aircraft beside a departure.
    pub(super) offered_one_in: usize,
    /// For each swap, while no rotation is troubled.
    pub(super) transfers: f64,
    /// The default effort. A time limit takes its place.
    pub(super) epochs: u64,
}

impl Cooling {
    pub(super) fn new(problem: &Problem, scale: Scale, effort: Effort, budget: &Budget) -> Self {
        let (flights, aircraft) = (problem.flights.len() as f64, problem.aircraft.len());
        // A plan must not depend on the threads, unless it depends on the clock anyway.
        let usual_groups = (aircraft as f64 * effort.length.clamp(0.5, 1.0)) as usize / USUAL_GROUP;
        let usual_parts = 1 << usual_groups.max(2).ilog2();
        let parts = budget.remaining().map_or(usual_parts, |_| rayon::current_num_threads());
        let groups_of = |parts: usize| {
            let fits = |&groups: &usize| {
                parts.is_multiple_of(groups) && groups * SMALLEST_GROUP <= aircraft
            };
            (1..=parts).rfind(fits).unwrap_or(1)
        };
        let groups = groups_of(parts);
        // Many short runs do not make up for a few long ones.
        let shortening =
            ((parts / groups) as f64 / (usual_parts / groups_of(usual_parts)) as f64).max(1.0);
        let moves = Effort::afforded_moves(problem) * effort.length / parts as f64;
        // A small group has soon tried all its pairs, so the more groups there are, the sooner they are dealt again.
        let moves_in_epoch = (flights / groups as f64)
            .min(moves / EPOCHS)
            .max((moves / EPOCHS).clamp(1.0, MOVES_IN_EPOCH))
            * (4.0 / groups as f64).min(1.0);
        let is_sparing = usual_parts > 2 || budget.remaining().is_some();
        Self {
            scale,
            first: (scale.hot * effort.heat).max(COLD * scale.flight),
            last: (COLD * scale.flight).max(COLD_FOR_A_CHANGE * problem.rules.change_price())
                * COLD_FOR_A_SHIFT.powf(problem.movable_share()),
            runs: parts / groups,
            groups,
            moves_in_epoch: (moves_in_epoch as u64).max(1),
            offered_one_in: if is_sparing { SPARING_ONE_IN } else { OFFERED_ONE_IN },
            transfers: (SMALL_SEARCH / Effort::afforded_moves(problem)).clamp(LEAST_TRIES, 1.0),
            epochs: (moves * shortening / moves_in_epoch).ceil() as u64,
        }
    }

    /// Whether the case can afford more than the least number of transfers.
    pub(super) fn is_small(&self) -> bool {
        self.transfers > LEAST_TRIES
    }

    /// Of the whole run.
    pub(super) fn moves(&self) -> u64 {
        (self.epochs * self.moves_in_epoch * self.groups as u64).max(1)
    }

    /// A hurried run starts cooler, since it has no time to come down from the usual heat.
    pub(super) fn temperature(&self, Stage { progress, leisure }: Stage) -> f64 {
        let first = self.first * leisure;
        let last = self.last.min(first);
        first * (last / first).powf(progress) * ((1.0 - progress) / QUENCH).min(1.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// From 0 to 1.
    pub(super) progress: f64,
    /// 1 with time for the default effort, and a half with time for a sixteenth of it or less.
    pub(super) leisure: f64,
}

/// How far a run has got: by the time if there is a limit, and otherwise by its epochs.
pub(crate) struct Clock {
    began: Instant,
    allowed: Option<Duration>,
    planned: u64,
    epochs: u64,
    /// From 0 to 1.
    pub(crate) progress: f64,
}

impl Clock {
    pub(crate) fn new(planned: u64, budget: &Budget) -> Self {
        Self {
            began: Instant::now(),
            allowed: budget.remaining(),
            planned,
            epochs: 0,
            progress: 0.0,
        }
    }

    /// Whether the run has had fewer epochs than it would with no time limit.
    pub(crate) fn is_behind(&self) -> bool {
        self.epochs < self.planned
    }

    pub(super) fn stage(&self) -> Stage {
        let due = self.progress * self.planned as f64;
        let pace = if self.allowed.is_some() && due > 0.0 { self.epochs as f64 / due } else { 1.0 };
        Stage { progress: self.progress, leisure: pace.powf(0.25).clamp(0.5, 1.0) }
    }

    /// Counts an epoch, and returns its share of the run.
    pub(crate) fn tick(&mut self) -> f64 {
        self.epochs += 1;
        let reached = match self.allowed {
            Some(allowed) => self.began.elapsed().as_secs_f64() / allowed.as_secs_f64(),
            None => self.epochs as f64 / self.planned as f64,
        };
        reached - std::mem::replace(&mut self.progress, reached)
    }
}
