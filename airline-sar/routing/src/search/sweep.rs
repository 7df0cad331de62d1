//! Walks through a group's flights in the order of time, and offers each departure to other
//! aircraft on its node. Only those can take it, so no table of pairs is needed, and the rows in
//! use stay in the cache.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;

use super::{
    context::Context,
    exchange::{Cut, Exchange, Verdict},
    group::{Group, Prices},
    moves::{cross_exchange, swap_tails},
};
use crate::{parameters::sweep::FEW_IN_BREACH, rotation::Routing};

pub(super) struct Sweeper<'a> {
    pub(super) group: Group<'a>,
    pub(super) exchange: Exchange,
    /// For each node, the legs whose aircraft stand there.
    nodes: Vec<Vec<u32>>,
    rng: Xoshiro256PlusPlus,
    offered_one_in: usize,
    /// Swaps priced so far.
    pub(super) moves: u64,
    /// Whether so few aircraft are over a limit that they can be given more tries.
    few_breach: bool,
}

impl<'a> Sweeper<'a> {
    pub(super) fn new(context: &'a Context<'a>, offered_one_in: usize, seed: u64) -> Self {
        Self {
            group: Group::new(context),
            exchange: Exchange::new(context.kernel.lanes()),
            nodes: vec![Vec::new(); context.problem.nodes],
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            offered_one_in,
            moves: 0,
            few_breach: false,
        }
    }

    pub(super) fn load(&mut self, routing: &Routing, members: &[usize], prices: &Prices) {
        self.exchange.load(&mut self.group, routing, members, prices);
        self.few_breach = self.group.breaches() * FEW_IN_BREACH <= members.len();
    }

    /// Prices about `moves` swaps, so that groups finish together. Returns the change in cost.
    pub(super) fn search(&mut self, moves: u64, temperature: f64) -> Money {
        let (starts, legs) = (self.group.routes.len(), self.group.legs.len());
        let enough = self.moves + moves;
        let first = self.rng.random_range(starts..=legs);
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

    /// Tries swaps from the leg `first` on, until `enough` have been priced.
    fn sweep(&mut self, first: usize, enough: u64, temperature: f64) -> Money {
        self.nodes.iter_mut().for_each(Vec::clear);
        let (mut arrived, mut change) = (0, Money::ZERO);
        for flight in self.group.routes.len()..self.group.legs.len() {
            let (departure, node) =
                (self.group.legs[flight].departure, self.group.legs[flight].from as usize);
            // The flight's own leg is not ready before it leaves, so this stays in bounds.
            loop {
                let index = self.group.by_readiness[arrived];
                let leg = &self.group.legs[index as usize];
                if leg.ready > departure {
                    break;
                }
                self.nodes[leg.to as usize].push(index);
                arrived += 1;
            }
            let mut inbound = self.group.previous(flight) as u32;
            let standing = &mut self.nodes[node];
            if let Some(at) = standing.iter().position(|&leg| leg == inbound) {
                standing.swap_remove(at);
            }
            if self.moves >= enough {
                break;
            }
            let others = if flight < first { 0 } else { standing.len() };
            let breaching =
                self.group.routes[self.group.legs[flight].route as usize].placement.in_breach;
            for _ in 0..if breaching && self.few_breach {
                others
            } else {
                others.div_ceil(self.offered_one_in)
            } {
                let at = self.rng.random_range(0..others as u32) as usize;
                if let Some(added) = self.attempt([inbound, self.nodes[node][at]], temperature) {
                    std::mem::swap(&mut inbound, &mut self.nodes[node][at]);
                    change += added;
                }
            }
        }
        change
    }

    /// Tries to swap what follows two legs.
    fn attempt(&mut self, legs: [u32; 2], temperature: f64) -> Option<Money> {
        let group = &mut self.group;
        let cuts = legs.map(|leg| Cut::after(group, leg));
        let luck = 1.0 - self.rng.random::<f32>();
        let allowance = Money::new(-temperature * f64::from(luck.ln()));
        swap_tails::propose(&mut self.exchange, group, cuts);
        self.moves += 1;
        let mut verdict = self.exchange.price(group, cuts, allowance);

        if verdict == Verdict::ChecksOrRules
            && cross_exchange::propose(&mut self.exchange, group, cuts)
        {
            self.moves += 1;
            verdict = self.exchange.price(group, cuts, allowance);
        }
        let Verdict::Taken(change) = verdict else {
            return None;
        };
        self.exchange.apply(group);
        Some(change)
    }
}
