//! One annealing run. In each epoch the aircraft are dealt into groups, which are searched side by
//! side. The deal and each group's dice depend on the seed alone, never on the threads.

use rand::{
    RngExt, SeedableRng,
    seq::{IteratorRandom, SliceRandom},
};
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    cooling::{Clock, Cooling},
    found::Found,
    moves::{Dice, detour::take_detours, recombine::Pool, restore},
    penalties::{Breaches, Penalties},
    worker::Worker,
};
use crate::{
    evaluation::{Context, Draft, Prices, Standing},
    model::{FlightId, Kind},
    parameters::{
        cooling::DESCENT_EPOCHS,
        detours::{EVERY, MOVES_FOR_A_SWITCH},
    },
    solution::{Solution, Trip},
};

pub(super) struct Annealer<'a> {
    context: &'a Context<'a>,
    cooling: Cooling,
    workers: Vec<Worker<'a>>,
    dice: Dice,
    draft: Draft,
    /// A plan if any solution so far was.
    best: Found,
    pool: Pool,
    /// For each aircraft, flights with which it broke nothing.
    sound: Vec<Option<Vec<FlightId>>>,
    /// Whether shifting one flight can move another aircraft's.
    has_ties: bool,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        start: &Found,
        cooling: Cooling,
        seed: u64,
    ) -> Self {
        let (problem, mut dice) = (context.problem, Dice::seed_from_u64(seed));
        let is_tied =
            |flight| problem.retiming.as_ref().is_some_and(|retiming| retiming.is_tied(flight));
        Self {
            context,
            cooling,
            workers: (0..cooling.groups)
                .map(|_| Worker::new(context, cooling, dice.random()))
                .collect(),
            dice,
            draft: Draft::new(context, start.solution.clone()),
            best: Found { moves: 0, ..start.clone() },
            pool: Pool::new(problem),
            sound: vec![None; problem.aircraft.len()],
            has_ties: (0..problem.flights.len()).any(is_tied),
        }
    }

    /// It may restore an aircraft to what it flies in `known`.
    pub(super) fn knowing(mut self, known: &Found) -> Self {
        note_sound(&mut self.sound, &known.solution, &known.standings);
        self
    }

    /// Returns the best solution, and the rotations that it met with. With `any_plan`, it ends at the first plan.
    pub(super) fn run(mut self, any_plan: bool, budget: &Budget) -> (Found, Pool) {
        let problem = self.context.problem;
        let is_astray = |trip: &Trip| {
            trip.rules().binding().any(|constraint| match constraint.kind {
                Kind::Fly(flight) => trip.legs.iter().all(|leg| leg.flight != Some(flight)),
                kind => !trip.stands_for(kind),
            })
        };
        // Where changes have a price, heat would take the plan further from the current one than it finds its way back.
        let astray = self
            .draft
            .solution
            .trips(problem)
            .filter(|trip| problem.rules.change_price() == 0.0 && is_astray(trip))
            .count();
        let mut penalties = Penalties::new(
            self.context,
            self.cooling,
            astray as f64 / problem.aircraft.len() as f64,
        );
        let (mut clock, mut next_detours) = (Clock::new(self.cooling.epochs, budget), 0.0);
        let (mut has_met_a_plan, mut next_restoring) = (false, 0.0);
        while clock.progress < 1.0 && !budget.spent() && !(any_plan && self.best.is_a_plan(problem))
        {
            let prices = penalties.prices(clock.stage());
            let breaches = self.epoch(&prices);
            has_met_a_plan |= self.draft.standings.iter().all(|standing| !standing.in_breach);
            if self.best.is_a_plan(problem) && !any_plan {
                budget.note_best(self.best.cost.amount());
            }
            if clock.progress >= next_restoring {
                let is_stuck =
                    |&aircraft: &usize| breaches.aircraft[aircraft] && penalties.is_stuck(aircraft);
                self.restore((0..problem.aircraft.len()).filter(is_stuck), &prices);
                next_restoring = clock.progress + EVERY;
            }
            let mut switches = None;
            if clock.progress >= next_detours && breaches.constraints.contains(&true) {
                let mut dice = Dice::seed_from_u64(self.dice.random());
                self.with_whole_fleet(&prices, |worker| {
                    switches = Some(take_detours(&mut worker.trial, &mut dice, budget))
                });
            }
            let step = clock.tick();
            if let Some(switches) = switches {
                // Under a time limit, swaps get at least as long as the detours took.
                let wait = MOVES_FOR_A_SWITCH * switches as f64 / self.cooling.moves() as f64;
                next_detours = clock.progress + wait.max(EVERY).max(step);
            }
            penalties.update(&breaches, clock.stage(), step, has_met_a_plan);
        }
        if clock.is_behind() && !any_plan {
            budget.note_cut_short();
        }
        // At full prices, what it has come to may be a plan that gives up a commitment.
        if problem.rules.may_break_commitments
            && self.draft.standings.iter().any(|standing| standing.in_breach)
        {
            self.best.keep_better(self.context.with_best_work(self.draft.solution.clone()));
        }
        self.finish()
    }

    /// Takes only what saves something, for as long as anything does.
    pub(super) fn descend(mut self, budget: &Budget) -> Found {
        let (problem, prices) = (self.context.problem, self.context.forbidding_prices());
        for _ in (0..DESCENT_EPOCHS).take_while(|&epoch| epoch == 0 || !budget.spent()) {
            let before = self.best.rank();
            if !budget.spent() {
                self.epoch(&prices);
            }
            let solution = &self.draft.solution;
            if solution.shifts(problem).chain(solution.holds()).next().is_some()
                && !budget.cancelled()
            {
                self.with_whole_fleet(&prices, Worker::tidy);
            }
            if self.best.rank() == before {
                break;
            }
        }
        self.finish().0
    }

    fn finish(mut self) -> (Found, Pool) {
        self.best.moves = self.workers.iter().map(|worker| worker.trial.moves).sum();
        (self.best, self.pool)
    }

    fn epoch(&mut self, prices: &Prices) -> Breaches {
        let (groups, swaps) = (self.deal(), self.cooling.moves_in_epoch);
        let minutes_left = self.minutes_left() / groups.len() as i64;
        self.draft.hand_over_waypoints(self.context, prices);
        let (open, with_open) = (
            std::mem::take(&mut self.draft.solution.open),
            self.dice.random_range(0..groups.len()),
        );
        let (draft, shifts_tied) = (&self.draft, self.has_ties && groups.len() == 1);
        self.workers.par_iter_mut().zip(&groups).enumerate().for_each(
            |(index, (worker, members))| {
                worker.load(
                    draft,
                    (members, if index == with_open { &open } else { &[] }),
                    prices,
                    minutes_left,
                );
                let before = cfg!(self_checks).then(|| worker.trial.group.cost());
                worker.search(swaps);
                if shifts_tied {
                    worker.shift_tied(swaps);
                }
                let after = || worker.trial.group.cost();
                assert!(before.is_none_or(|before| is_absurd(before)
                    || is_absurd(after())
                    || before + worker.trial.added == after()));
            },
        );
        let mut breaches = Breaches {
            aircraft: vec![false; prices.breaches.len()],
            constraints: vec![false; prices.misses.len()],
            over_budget: false,
        };
        for Worker { trial, .. } in &self.workers {
            trial.group.store(&mut self.draft);
            breaches.over_budget |= trial.over_budget;
            for route in &trial.group.routes {
                breaches.aircraft[route.aircraft] = route.is_penalised();
                route.rules.missed.iter().for_each(|&missed| breaches.constraints[missed] = true);
            }
        }
        self.record();
        if self.has_ties && !shifts_tied {
            self.with_whole_fleet(prices, |worker| {
                worker.shift_tied(swaps * groups.len() as u64);
                breaches.over_budget |= worker.trial.over_budget;
            });
        }
        breaches
    }

    /// Of the `stuck` aircraft, one is tried.
    fn restore(&mut self, stuck: impl Iterator<Item = usize>, prices: &Prices) {
        note_sound(&mut self.sound, &self.draft.solution, &self.draft.standings);
        let known = stuck.filter_map(|aircraft| Some((aircraft, self.sound[aircraft].clone()?)));
        if let Some((aircraft, flights)) = known.choose(&mut self.dice) {
            self.with_whole_fleet(prices, |worker| {
                restore::attempt(&mut worker.trial, aircraft, &flights)
            });
        }
    }

    /// For moves that reach across groups.
    fn with_whole_fleet(&mut self, prices: &Prices, work: impl FnOnce(&mut Worker<'a>)) {
        let (everyone, minutes_left) =
            (Vec::from_iter(0..prices.breaches.len()), self.minutes_left());
        self.draft.hand_over_waypoints(self.context, prices);
        let (open, worker) = (std::mem::take(&mut self.draft.solution.open), &mut self.workers[0]);
        worker.load(&self.draft, (&everyone, &open), prices, minutes_left);
        work(worker);
        worker.trial.group.store(&mut self.draft);
        self.record();
    }

    fn record(&mut self) {
        let (context, before) = (self.context, self.best.rank());
        self.pool.add(context.problem, &self.draft.solution, &self.draft.standings);
        self.best.improve_by(context, &self.draft);
        if cfg!(self_checks) && self.best.rank() != before && self.best.is_a_plan(context.problem) {
            let Found { solution, cost, .. } = &self.best;
            assert_eq!(solution.breaches(context.problem), [""; 0]);
            assert!(
                is_absurd(*cost) || *cost == context.price(solution),
                "{cost:?} against {:?}",
                context.price(solution)
            );
        }
    }

    /// Of the budget for shifts.
    fn minutes_left(&self) -> i64 {
        let problem = self.context.problem;
        let budget = problem.retiming.as_ref().and_then(|retiming| retiming.budget);
        budget.map_or(i64::MAX / 2, |budget| budget - self.draft.solution.minutes_moved(problem))
    }

    /// Groups of about as many legs. Fleets stay together as far as they can, since aircraft of different
    /// fleets have the least to swap.
    fn deal(&mut self) -> Vec<Vec<usize>> {
        let (problem, Solution { rotations, .. }) = (self.context.problem, &self.draft.solution);
        let fleet_order: Vec<u32> = problem.fleets.iter().map(|_| self.dice.random()).collect();
        let mut aircraft = Vec::from_iter(0..rotations.len());
        aircraft.shuffle(&mut self.dice);
        aircraft.sort_by_key(|&aircraft| fleet_order[problem.aircraft[aircraft].fleet]);
        let all: usize = rotations.iter().map(|rotation| rotation.legs.len() + 1).sum();
        let (mut groups, mut dealt) = (vec![Vec::new(); self.workers.len()], 0);
        for aircraft in aircraft {
            let stops = rotations[aircraft].legs.len() + 1;
            groups[(dealt + stops / 2) * self.workers.len() / all].push(aircraft);
            dealt += stops;
        }
        groups
    }
}

fn note_sound(sound: &mut [Option<Vec<FlightId>>], solution: &Solution, standings: &[Standing]) {
    for ((flights, rotation), standing) in sound.iter_mut().zip(&solution.rotations).zip(standings)
    {
        if !standing.in_breach {
            let flights = flights.get_or_insert_default();
            flights.clear();
            flights.extend(rotation.legs.iter().filter_map(|leg| leg.flight));
        }
    }
}

/// Near saturation, sums stop being exact.
fn is_absurd(cost: Money) -> bool {
    cost * 1000 == Money::MAX
}
