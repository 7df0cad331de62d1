//! Walks through a group's legs in the order of time, and offers each departure to other aircraft on its
//! node. Only those can take it, so no table of pairs is needed, and the rows in use stay in the cache.

use rand::RngExt;
use tailpact_shared_model::Minute;

use super::{
    cross_exchange, swap_tails,
    trial::{Dice, Trial, few},
};
use crate::{
    evaluation::{Place, Verdict},
    model::Problem,
    parameters::sweep::FEW_IN_BREACH,
};

pub(in crate::search) struct Sweep {
    /// The time, the row and the node of each, in order.
    departures: Vec<(Minute, u32, u32)>,
    landings: Vec<(Minute, u32, u32)>,
    /// For each node, the rows of the legs whose aircraft stand there.
    nodes: Vec<Vec<u32>>,
    offered_one_in: usize,
}

impl Sweep {
    pub(in crate::search) fn new(problem: &Problem, offered_one_in: usize) -> Self {
        Self {
            departures: Vec::new(),
            landings: Vec::new(),
            nodes: vec![Vec::new(); problem.nodes],
            offered_one_in,
        }
    }

    /// Prices about so many `swaps`.
    pub(in crate::search) fn run(&mut self, trial: &mut Trial, swaps: u64, dice: &mut Dice) {
        trial.group.list_legs(&mut self.departures, false);
        trial.group.list_legs(&mut self.landings, true);
        let enough = trial.moves + swaps;
        self.pass(trial, dice.random_range(0..=self.departures.len()), enough, dice);
        while trial.moves < enough {
            let before = trial.moves;
            self.pass(trial, 0, enough, dice);
            if trial.moves == before {
                break;
            }
        }
    }

    /// Tries swaps from the departure `first` on, until `enough` moves have been priced.
    fn pass(&mut self, trial: &mut Trial, first: usize, enough: u64, dice: &mut Dice) {
        // Shifts could let an aircraft take a departure that it is not quite ready for.
        let retiming = trial.group.context.problem.retiming.as_ref();
        let reach =
            retiming.map_or(0, |retiming| (retiming.step * few(dice) as i32).min(retiming.widest));
        let in_breach = trial.group.routes.iter().filter(|route| route.in_breach()).count();
        let few_in_breach = in_breach * FEW_IN_BREACH <= trial.group.routes.len();
        let mut landings = self.landings.iter().peekable();
        self.nodes.iter_mut().for_each(Vec::clear);
        for (index, &(time, row, node)) in self.departures.iter().enumerate() {
            while let Some(&(_, row, node)) = landings.next_if(|(ready, ..)| *ready <= time + reach)
            {
                self.nodes[node as usize].push(row);
            }
            let Some(place) = trial.group.place(row) else { continue };
            let (mut inbound, standing) = (
                trial.group.leg(Place { position: place.position - 1, ..place }).row,
                &mut self.nodes[node as usize],
            );
            if let Some(at) = standing.iter().position(|&other| other == inbound) {
                standing.swap_remove(at);
            }
            if trial.moves >= enough {
                break;
            }
            let others = if index < first { 0 } else { standing.len() };
            let is_pressing = few_in_breach && trial.group.routes[place.route].in_breach();
            for _ in 0..if is_pressing { others } else { others.div_ceil(self.offered_one_in) } {
                let other = &mut standing[dice.random_range(0..others as u32) as usize];
                if let Some(Verdict::Taken(_)) = attempt(trial, [inbound, *other], dice) {
                    std::mem::swap(&mut inbound, other);
                }
            }
        }
    }
}

/// Tries to swap what follows the legs with these `rows`.
#[inline]
fn attempt(trial: &mut Trial, rows: [u32; 2], dice: &mut Dice) -> Option<Verdict> {
    let places = [trial.group.place(rows[0])?, trial.group.place(rows[1])?];
    (places[0].route != places[1].route).then_some(())?;
    let allowance = trial.allowance(dice);
    if !swap_tails::is_in_time(&trial.group, places) {
        swap_tails::propose_with_shifts(trial, places, dice)?;
        return Some(trial.decide(allowance));
    }
    swap_tails::propose(&mut trial.change, &trial.group, places);
    match trial.decide(allowance) {
        Verdict::WorkOrRules => {
            cross_exchange::propose(&mut trial.change, &trial.group, places)?;
            Some(trial.decide(allowance))
        }
        verdict => Some(verdict),
    }
}
