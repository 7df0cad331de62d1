//! Tries moves on one group of aircraft for an epoch.

use rand::{RngExt, SeedableRng};
use tailpact_shared_model::Money;

use super::{
    cooling::Cooling,
    moves::{Dice, Trial, ferry, resequence, shift::Shifter, sweep::Sweep, transfer, wait},
};
use crate::{
    evaluation::{Context, Draft, Prices},
    model::Leg,
    parameters::shift::SHIFTS_FOR_A_SWAP,
};

pub(super) struct Worker<'a> {
    pub(super) trial: Trial<'a>,
    sweep: Sweep,
    shifter: Shifter,
    /// Each kind of move has dice of its own, so that one which is never taken changes nothing.
    dice: [Dice; 4],
    /// Whether the case has a ferry, another fleet or a cancellation on offer.
    has_levers: bool,
    /// For each swap, while no rotation is troubled.
    transfers: f64,
}

impl<'a> Worker<'a> {
    pub(super) fn new(context: &'a Context<'a>, cooling: Cooling, seed: u64) -> Self {
        let mut dice = Dice::seed_from_u64(seed);
        Self {
            trial: Trial::new(context),
            sweep: Sweep::new(context.problem, cooling.offered_one_in),
            shifter: Shifter::default(),
            dice: [(); 4].map(|()| Dice::seed_from_u64(dice.random())),
            has_levers: context.problem.has_priced_levers(),
            transfers: cooling.transfers,
        }
    }

    pub(super) fn load(
        &mut self,
        draft: &Draft,
        (members, open): (&[usize], &[Leg]),
        prices: &Prices,
        minutes_left: i64,
    ) {
        let Trial { group, change, .. } = &mut self.trial;
        change.load(group, draft, members, open, prices);
        group.minutes_left = minutes_left;
        (self.trial.temperature, self.trial.added, self.trial.over_budget) =
            (prices.temperature, Money::ZERO, false);
    }

    /// Prices about `swaps` swaps, so that groups finish together, and other moves in proportion.
    pub(super) fn search(&mut self, swaps: u64) {
        let [for_swaps, for_shifts, for_levers, for_holds] = &mut self.dice;
        self.sweep.run(&mut self.trial, swaps, for_swaps);
        self.shifter.run(&mut self.trial, swaps as f64 * SHIFTS_FOR_A_SWAP, false, for_shifts);
        let group = &self.trial.group;
        let troubled = group.routes.iter().filter(|route| transfer::is_troubled(route)).count()
            + group.open.len();
        if self.has_levers
            || !group.open.is_empty()
            || (group.context.problem.rules.partial && troubled > 0)
        {
            let trouble = (troubled as f64 / group.routes.len() as f64).min(1.0);
            let tries = swaps as f64 * (self.transfers + trouble);
            for index in 0..tries.ceil() as usize {
                transfer::attempt(&mut self.trial, for_levers);
                if index % 4 == 0 {
                    ferry::attempt(&mut self.trial, for_levers);
                }
            }
        }
        let group = &self.trial.group;
        if group.context.problem.may_hold() {
            let disrupted =
                group.routes.iter().filter(|route| resequence::is_disrupted(route)).count()
                    + group.open.len();
            let disruption = (disrupted as f64 / group.routes.len() as f64).min(1.0);
            for index in 0..(swaps as f64 * (self.transfers + disruption)).ceil() as usize {
                resequence::attempt(&mut self.trial, for_holds);
                if index % 4 == 0 {
                    wait::attempt(&mut self.trial, for_holds);
                }
            }
        }
    }

    /// Shifts the flights that are tied to those of other aircraft. The group must hold the whole fleet.
    pub(super) fn shift_tied(&mut self, swaps: u64) {
        self.shifter.run(
            &mut self.trial,
            swaps as f64 * SHIFTS_FOR_A_SWAP,
            true,
            &mut self.dice[1],
        );
    }

    /// Takes back each shift that saves nothing, and each hold that nothing needs.
    pub(super) fn tidy(&mut self) {
        self.shifter.take_back(&mut self.trial);
        wait::take_back(&mut self.trial);
    }
}
