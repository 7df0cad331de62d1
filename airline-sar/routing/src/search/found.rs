//! The result of a search.

use tailpact_shared_model::Money;

use crate::{
    evaluation::{Change, Context, Draft, Group, Standing},
    model::{Leg, Problem},
    solution::{Ending, Rotation, Solution},
};

#[derive(Clone)]
pub struct Found {
    pub solution: Solution,
    /// As the terms have it.
    pub cost: Money,
    /// How many rotations break a limit or a rule, and how many aircraft are lacking at the end.
    pub(crate) breaches: usize,
    /// How many commitments a re-plan does without.
    pub(crate) given_up: usize,
    pub(crate) unpriced_open: usize,
    /// For each rotation.
    pub(crate) standings: Vec<Standing>,
    /// How many moves were priced.
    pub moves: u64,
    /// The ants' best cost after each iteration.
    pub convergence: Vec<f64>,
}

/// From the worst: breaches, commitments that are given up, open flights that have no price, and cost.
type Rank = (usize, usize, usize, Money);

impl Found {
    fn of(context: &Context, draft: &Draft) -> Self {
        let (breaches, given_up, unpriced_open, cost) = rank(context, draft);
        let (solution, standings) = (draft.solution.clone(), draft.standings.clone());
        Self {
            solution,
            cost,
            breaches,
            given_up,
            unpriced_open,
            standings,
            moves: 0,
            convergence: Vec::new(),
        }
    }

    pub(super) fn rank(&self) -> Rank {
        (self.breaches, self.given_up, self.unpriced_open, self.cost)
    }

    pub(crate) fn is_a_plan(&self, problem: &Problem) -> bool {
        self.breaches == 0 && (problem.rules.partial || self.unpriced_open == 0)
    }

    /// Takes what `draft` holds, if that is better.
    pub(super) fn improve_by(&mut self, context: &Context, draft: &Draft) {
        if rank(context, draft) < self.rank() {
            *self = Self { moves: self.moves, ..Self::of(context, draft) };
        }
    }

    pub(super) fn keep_better(&mut self, other: Self) {
        let moves = self.moves + other.moves;
        if other.rank() < self.rank() {
            *self = other;
        }
        self.moves = moves;
    }
}

fn rank(context: &Context, draft: &Draft) -> Rank {
    let (problem, Draft { solution, standings, .. }) = (context.problem, draft);
    let open = solution.open.iter().map(|leg| context.cost_if_open(leg, Money::ZERO));
    let flown = standings.iter().map(|standing| standing.cost);
    let mut breaches = standings.iter().filter(|standing| standing.in_breach).count();
    let mut given_up = standings.iter().map(|standing| standing.given_up).sum::<usize>()
        + solution.frozen_open(problem);
    let mut cost = draft.crowding(context).total() + flown.chain(open).sum()
        - context.commitment_cost * given_up as i64;
    for balance in Ending::of(problem, solution).shortages(problem) {
        match balance.break_cost {
            Some(price) => cost += Money::new(price),
            None if problem.rules.may_break_commitments => given_up += 1,
            None => breaches += 1,
        }
    }
    (breaches, given_up, solution.unpriced_open(problem), cost)
}

impl Context<'_> {
    /// How `aircraft` would do with `legs` and their best work, whatever the others fly. `group` is for scratch.
    pub(super) fn standing_of(
        &self,
        (group, change): (&mut Group, &mut Change),
        aircraft: usize,
        legs: &[Leg],
    ) -> Standing {
        let mut rotations = vec![Rotation::default(); self.problem.aircraft.len()];
        rotations[aircraft].legs = legs.to_vec();
        let (mut draft, prices) =
            (Draft::new(self, Solution { rotations, open: Vec::new() }), self.forbidding_prices());
        draft.hand_over_waypoints(self, &prices);
        change.load(group, &draft, &[aircraft], &[], &prices);
        group.store(&mut draft);
        draft.standings[aircraft]
    }

    /// The same legs with their work placed anew, within limits wherever they allow that.
    pub(crate) fn with_best_work(&self, solution: Solution) -> Found {
        let (mut draft, mut group, prices) =
            (Draft::new(self, solution), Group::new(self), self.forbidding_prices());
        let everyone = Vec::from_iter(0..self.problem.aircraft.len());
        draft.hand_over_waypoints(self, &prices);
        Change::new(&group).load(&mut group, &draft, &everyone, &[], &prices);
        group.store(&mut draft);
        Found::of(self, &draft)
    }
}
