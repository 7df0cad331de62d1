//! The default staffing search: annealing and descent on one block of jobs at a time. A block's
//! result is kept only if the whole station, priced exactly, is cheaper for it.

mod anneal;
mod ants;
mod block;
mod descent;
pub(crate) mod moves;
mod overruns;
mod refit;

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use crate::{
    parameters::*,
    pricing::{Entry, Pricer},
    subproblem::{Assignment, LONGEST_WAIT, Subproblem},
};
use anneal::anneal;
use block::Block;

pub(crate) struct Search<'a> {
    subproblem: &'a Subproblem,
    /// In the order of the jobs. It always fits the station.
    pub(crate) plan: Vec<Entry>,
    pub(crate) cost: Money,
    /// For each job, whether anything about it has changed since it was last searched.
    pub(crate) unsettled: Vec<bool>,
    /// Every job began with an earlier assignment.
    inherited: bool,
    /// The jobs that were given up for a deadline, and whether on a proof.
    pub(crate) refused: Vec<(usize, bool)>,
    /// When it was first seen to mend deadlines after its time was up.
    overtime_since: Option<Instant>,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Search<'a> {
    /// Starts from the assignments that are `known`, and fits the other jobs in around them. A job
    /// that finds no room is left out.
    pub(crate) fn new(subproblem: &'a Subproblem, known: &[Option<Assignment>], seed: u64) -> Self {
        let mut pricer = Pricer::new(subproblem);
        let wish = |job: usize| (job, known[job].unwrap_or_else(|| subproblem.ideal(job)));
        let mut wishes: Vec<Entry> = (0..known.len()).map(wish).collect();
        wishes.sort_by_key(|&(job, _)| (known[job].is_none(), subproblem.jobs[job].due));
        let mut plan = wishes.clone();
        pricer.make_fit(&mut plan);
        plan.retain(|&(job, assigned)| assigned.start <= subproblem.jobs[job].due + LONGEST_WAIT);
        plan.sort_by_key(|entry| entry.0);
        let mut cost = pricer.price(&plan, Money::MAX);
        let booked = plan.iter().filter(|entry| subproblem.jobs[entry.0].is_booked());
        if !subproblem.booked.is_empty()
            && (cost.is_none() || booked.count() < subproblem.booked.len())
        {
            plan = refit::around_the_book(&mut pricer, &wishes, |job| known[job].is_some(), false);
            cost = pricer.price(&plan, Money::MAX);
        }
        let mut unsettled = vec![false; known.len()];
        for &(job, assigned) in &plan {
            unsettled[job] = known[job] != Some(assigned);
        }
        Self {
            subproblem,
            cost: cost.unwrap_or(Money::MAX),
            plan,
            unsettled,
            inherited: known.iter().all(Option::is_some),
            refused: Vec::new(),
            overtime_since: None,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    /// Anneals the unsettled blocks with `moves` for each job, then descends until no single
    /// change is cheaper.
    pub(crate) fn improve(&mut self, moves: usize, budget: &Budget) {
        let touched = self.unsettled.clone();
        self.descend(budget);
        if moves > 0 {
            self.unsettled = touched;
            self.pass(moves, budget);
            self.descend(budget);
        }
    }

    /// With no descent.
    pub(crate) fn anneal(&mut self, moves: usize, budget: &Budget) {
        self.pass(moves, budget);
    }

    /// Giving a job up can let another in ahead of a booked one. This mends that, or gives up more.
    pub(crate) fn keep_promises(&mut self) {
        let mut pricer = Pricer::new(self.subproblem);
        if !self.subproblem.booked.is_empty() && pricer.price(&self.plan, Money::MAX).is_none() {
            self.plan = refit::around_the_book(&mut pricer, &self.plan, |_| true, true);
            self.cost = pricer.price(&self.plan, Money::MAX).unwrap_or(Money::MAX);
        }
    }

    /// Whether every job costs what it would with the station to itself.
    pub(crate) fn is_ideal(&self) -> bool {
        self.cost <= self.lower_bound()
    }

    pub(crate) fn lower_bound(&self) -> Money {
        Block { entries: self.plan.clone(), free: self.plan.len() }.lower_bound(self.subproblem)
    }

    fn descend(&mut self, budget: &Budget) {
        for _ in 0..MOST_DESCENTS {
            self.pass(0, budget);
        }
    }

    /// Afterwards, the jobs that it changed are the unsettled ones.
    fn pass(&mut self, moves: usize, budget: &Budget) {
        let unsettled =
            std::mem::replace(&mut self.unsettled, vec![false; self.subproblem.jobs.len()]);
        if !unsettled.contains(&true) || budget.spent() {
            return;
        }
        let runs = block::cut(self.subproblem, &self.plan);
        // Every other block at once: those are too far apart to spoil each other's work.
        for parity in 0..2 {
            let blocks: Vec<_> = (runs.iter().skip(parity).step_by(2))
                .map(|run| {
                    (
                        run.clone(),
                        Block::new(self.subproblem, &self.plan, run.clone()),
                        self.rng.random(),
                    )
                })
                .filter(|(_, block, _)| block.entries.iter().any(|entry| unsettled[entry.0]))
                .collect();
            let searched: Vec<_> = (blocks.into_par_iter().with_max_len(1))
                .map(|(run, block, seed)| (run, self.search_block(block, moves, seed, budget)))
                .collect();
            for (run, block) in searched {
                self.adopt(run, &block);
            }
        }
    }

    fn search_block(&self, mut block: Block, moves: usize, seed: u64, budget: &Budget) -> Block {
        let mut pricer = Pricer::new(self.subproblem);
        // A block in a long queue has all of it for neighbours, so even one pricing is dear.
        let priced = (!budget.spent()).then(|| pricer.price(&block.entries, Money::MAX));
        let Some(mut cost) = priced.flatten() else {
            return block;
        };
        let bound = block.lower_bound(self.subproblem);
        if moves > 0 && cost > bound {
            let crowded =
                ((cost - bound).amount() / cost.amount() * CROWDED_ONE_IN).clamp(FEWEST_MOVES, 1.0);
            let share = if self.subproblem.in_stints { MOVES_IN_STINTS } else { 1.0 };
            let moves = (share * crowded * (moves * block.free) as f64) as usize;
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            cost = anneal(&mut pricer, &mut block, cost, (moves, HOT), &mut rng, budget);
            if crowded == 1.0 && block.free <= FEW_JOBS {
                cost = anneal(
                    &mut pricer,
                    &mut block,
                    cost,
                    (moves, FEW_JOBS_HEAT * HOT),
                    &mut rng,
                    budget,
                );
            }
        }
        if cost > bound && self.subproblem.plays_scenarios {
            descent::descend(&mut pricer, &mut block, cost, budget);
        }
        block
    }

    fn adopt(&mut self, run: std::ops::Range<usize>, block: &Block) {
        let replanned = &block.entries[..block.free];
        let in_time = |entries: &[Entry]| entries.iter().all(|entry| self.overrun(entry) <= 0);
        if self.plan[run.clone()] == *replanned
            || (in_time(&self.plan[run.clone()]) && !in_time(replanned))
        {
            return;
        }
        let mut plan = self.plan.clone();
        plan[run].copy_from_slice(replanned);
        if let Some(cost) =
            Pricer::new(self.subproblem).price(&plan, self.cost - Money::new(LEAST_GAIN))
        {
            for (new, old) in plan.iter().zip(&self.plan) {
                self.unsettled[new.0] |= new != old;
            }
            (self.plan, self.cost) = (plan, cost);
        }
    }
}
