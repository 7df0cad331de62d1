//! How long to anneal, how hot, and in how many parts.

use std::time::{Duration, Instant};

use tailpact_solver_options::Budget;

use crate::{
    parameters::{
        cooling::{
            COLD, EPOCHS, FEW_GROUPS, GROUPS_OF_A_SHORT_SEARCH, HOT, HOT_FOR_A_CHARGE,
            MOVES_IN_EPOCH, QUENCH, SMALLEST_GROUP, USUAL_GROUP,
        },
        detours,
        effort::{
            FEW_MOVES, LARGE_FLEET, LONG_ROTATION, MOVES_FOR_A_FLIGHT, MOVES_FOR_THE_ROOT,
            PROGRAMME_MOVES,
        },
        replan,
        sweep::{OFFERED_ONE_IN, SPARING_ONE_IN},
        waypoints::{MELT_HEAT, MELT_LENGTH, RAMP},
    },
    problem::Problem,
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

    /// A re-plan stays near the earlier plan.
    pub(crate) fn for_problem(self, problem: &Problem) -> Self {
        match problem.is_large_replan() {
            true => Self { heat: self.heat * replan::HEAT, length: self.length * replan::LENGTH },
            false => self,
        }
    }

    /// How many moves a search from nothing makes.
    pub fn full_moves(problem: &Problem) -> f64 {
        let flights = problem.flights.len() as f64;
        let share = (LONG_ROTATION * problem.aircraft.len() as f64 / flights).min(1.0);
        (MOVES_FOR_A_FLIGHT * flights).min(MOVES_FOR_THE_ROOT * flights.sqrt()) * share
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cooling {
    /// Temperatures: at which a search from nothing starts, and this one's first and last.
    pub(super) hottest: f64,
    first: f64,
    last: f64,
    /// Independent runs, each searched in so many groups.
    pub(super) runs: usize,
    pub(super) groups: usize,
    /// For each group.
    pub(super) moves_in_epoch: u64,
    /// Of the aircraft beside a departure.
    pub(super) offered_one_in: usize,
    /// The default effort. A time limit takes its place.
    pub(super) epochs: u64,
    /// Whether a start that misses constraints is melted, and for how many epochs at most. Where changes
    /// have a price, that is a last resort.
    pub(super) melts: bool,
    pub(super) melting_epochs: u64,
    /// Of one epoch.
    pub(super) share_of_full_search: f64,
}

impl Cooling {
    /// `scale` is the cost of an average flight.
    pub(super) fn new(problem: &Problem, scale: f64, effort: Effort, budget: &Budget) -> Self {
        let (flights, aircraft) = (problem.flights.len() as f64, problem.aircraft.len());
        // A plan must not depend on the threads, unless it depends on the clock anyway.
        let is_large = aircraft >= LARGE_FLEET;
        let usual_parts = match is_large {
            true if effort.length >= 1.0 => 1 << (aircraft / USUAL_GROUP).ilog2(),
            true => GROUPS_OF_A_SHORT_SEARCH,
            false => 2,
        };
        let parts = budget.remaining().map_or(usual_parts, |_| rayon::current_num_threads());
        let groups_of = |parts: usize| {
            (1..=parts)
                .rfind(|&groups| {
                    parts.is_multiple_of(groups) && groups * SMALLEST_GROUP <= aircraft
                })
                .unwrap_or(1)
        };
        let groups = groups_of(parts);
        // Many short runs do not make up for a few long ones.
        let shortening =
            ((parts / groups) as f64 / (usual_parts / groups_of(usual_parts)) as f64).max(1.0);
        let full = Effort::full_moves(problem);
        let afforded = if problem.programme.is_some() {
            (full * PROGRAMME_MOVES).max(full.min(FEW_MOVES))
        } else {
            full
        };
        let moves = afforded * effort.length / parts as f64;

        let moves_in_epoch = (flights / groups as f64)
            .max((moves / EPOCHS).clamp(1.0, MOVES_IN_EPOCH))
            * (FEW_GROUPS / groups as f64).min(1.0);

        let share_of_full_search = moves_in_epoch * parts as f64 / full;
        let hottest = (HOT * scale).max(
            problem.check.fee.max(problem.rules.change_price()).max(problem.charge_spread())
                * HOT_FOR_A_CHARGE,
        );
        Self {
            hottest,
            first: (hottest * effort.heat).max(COLD * scale),
            last: COLD * scale,
            runs: parts / groups,
            groups,
            moves_in_epoch: (moves_in_epoch as u64).max(1),
            offered_one_in: if is_large || budget.remaining().is_some() {
                SPARING_ONE_IN
            } else {
                OFFERED_ONE_IN
            },
            epochs: (moves * shortening / moves_in_epoch).ceil() as u64,
            melts: problem.rules.change_price() == 0.0,
            melting_epochs: (MELT_LENGTH / share_of_full_search).ceil() as u64,
            share_of_full_search,
        }
    }

    /// With its penalties so many times dearer too. It ends as cold as before.
    pub(super) fn hotter(self, times: f64) -> Self {
        Self { hottest: self.hottest * times, first: self.first * times, ..self }
    }

    /// The share of the run to wait after a round of detours that priced so many switches.
    pub(super) fn between_detours(&self, switches: usize) -> f64 {
        let moves = self.epochs * self.moves_in_epoch * self.groups as u64;
        (detours::MOVES_FOR_A_SWITCH * switches as f64 / moves.max(1) as f64).max(detours::EVERY)
    }

    pub(super) fn melting(&self) -> f64 {
        self.hottest * MELT_HEAT
    }

    /// `progress` runs from 0 to 1. A run that has `melted` first comes down from there.
    pub(super) fn temperature(&self, progress: f64, melted: bool) -> f64 {
        let usual = self.first
            * (self.last / self.first).powf(progress)
            * ((1.0 - progress) / QUENCH).min(1.0);
        let left = if melted { (1.0 - progress / RAMP).max(0.0) } else { 0.0 };
        usual * (self.melting() / self.first).powf(left)
    }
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
