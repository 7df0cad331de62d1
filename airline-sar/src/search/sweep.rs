//! Walks through a group's flights in the order of time, and offers each departure to other
//! aircraft on its apron. Only those can take it, so no table of pairs is needed, and the rows in
//! use stay in the cache.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;

use super::{
    Context,
    group::{Group, Prices},
    swap::{Cut, Swap, Verdict},
};
use crate::routing::Routing;

/// In each sweep, a departure is offered to one in so many of the aircraft beside it.
const OFFERED_ONE_IN: usize = 4;

pub(super) struct Sweeper<'a> {
    pub(super) group: Group<'a>,
    swap: Swap,
    /// For each apron, the nodes whose aircraft stand there.
    aprons: Vec<Vec<u32>>,
    rng: Xoshiro256PlusPlus,
    /// Swaps priced so far.
    pub(super) moves: u64,
    /// Whether so few aircraft are over a limit that they can be given more tries.
    few_breach: bool,
}

impl<'a> Sweeper<'a> {
    pub(super) fn new(context: &'a Context<'a>, seed: u64) -> Self {
        Self {
            group: Group::new(context),
            swap: Swap::new(context.kernel.lanes()),
            aprons: vec![Vec::new(); context.problem.aprons],
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            moves: 0,
            few_breach: false,
        }
    }

    pub(super) fn load(&mut self, routing: &Routing, members: &[usize], prices: &Prices) {
        self.group.load(routing, members, prices);
        for track in 0..members.len() {
            self.swap.place_checks(&mut self.group, track);
        }
        self.few_breach = self.group.over_limits() * 8 <= members.len();
    }

    /// Prices about `moves` swaps, so that groups finish together. Returns the change in cost.
    pub(super) fn search(&mut self, moves: u64, temperature: f64) -> Money {
        let (starts, nodes) = (self.group.tracks.len(), self.group.nodes.len());
        let enough = self.moves + moves;
        let first = self.rng.random_range(starts..=nodes);
        let mut change = self.sweep(first, enough, temperature);
        while self.moves < enough {
            let before = self.moves;
            change += self.sweep(starts, enough, temperature);
            if self.moves == before {
                break;
            }
        }
        change
    }

    /// Tries swaps from the node `first` on, until `enough` have been priced.
    fn sweep(&mut self, first: usize, enough: u64, temperature: f64) -> Money {
        self.aprons.iter_mut().for_each(Vec::clear);
        let (mut arrived, mut change) = (0, Money::ZERO);
        for flight in self.group.tracks.len()..self.group.nodes.len() {
            let (departure, apron) =
                (self.group.nodes[flight].departure, self.group.nodes[flight].from as usize);
            // The flight's own node is not ready before it leaves, so this stays in bounds.
            loop {
                let index = self.group.by_readiness[arrived];
                let node = &self.group.nodes[index as usize];
                if node.ready > departure {
                    break;
                }
                self.aprons[node.to as usize].push(index);
                arrived += 1;
            }
            let mut inbound = self.group.previous(flight) as u32;
            let standing = &mut self.aprons[apron];
            if let Some(at) = standing.iter().position(|&node| node == inbound) {
                standing.swap_remove(at);
            }
            if self.moves >= enough {
                break;
            }
            let others = if flight < first { 0 } else { standing.len() };
            let breaching =
                self.group.tracks[self.group.nodes[flight].track as usize].placement.over_limit;
            for _ in 0..if breaching && self.few_breach {
                others
            } else {
                others.div_ceil(OFFERED_ONE_IN)
            } {
                let at = self.rng.random_range(0..others as u32) as usize;
                if let Some(added) = self.attempt([inbound, self.aprons[apron][at]], temperature) {
                    std::mem::swap(&mut inbound, &mut self.aprons[apron][at]);
                    change += added;
                }
            }
        }
        change
    }

    /// Tries to swap what follows two nodes.
    fn attempt(&mut self, nodes: [u32; 2], temperature: f64) -> Option<Money> {
        let group = &mut self.group;
        let cuts = nodes.map(|node| Cut {
            track: group.nodes[node as usize].track as usize,
            len: group.nodes[node as usize].position as usize + 1,
        });
        let luck = 1.0 - self.rng.random::<f32>();
        let allowance = Money::new(-temperature * f64::from(luck.ln()));
        self.swap.draft(group, cuts);
        self.moves += 1;
        let mut verdict = self.swap.price(group, cuts, allowance);
        // Swapping back later is the way to have this connection without upsetting the checks.
        if verdict == Verdict::TooMuchUpkeep && self.swap.swap_back(group, cuts) {
            self.moves += 1;
            verdict = self.swap.price(group, cuts, allowance);
        }
        let Verdict::Taken(change) = verdict else {
            return None;
        };
        self.swap.apply(group);
        Some(change)
    }
}
