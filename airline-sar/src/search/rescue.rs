//! Decides when a tail that keeps missing a demand is rerouted, and whether that is kept.

use rand::Rng;

use super::{group::Prices, sweep::Sweeper};
use crate::routing::Routing;

/// A tail must have missed a demand for so many epochs in a row.
const PATIENCE: u32 = 4;
/// The tail, and then one by one those that it upsets.
const LONGEST_CHAIN: usize = 4;
/// While more than one aircraft in so many is in breach, swaps are the quicker cure.
const ONE_IN: usize = 12;

/// How one ended.
pub(super) struct Epoch<'a> {
    pub(super) over_limit: &'a [bool],
    pub(super) temperature: f64,
    pub(super) weights: &'a [f64],
}

pub(super) struct Rescue {
    /// For each aircraft, how many epochs in a row it has ended with a demand unmet.
    stuck: Vec<u32>,
}

impl Rescue {
    pub(super) fn new(aircraft: usize) -> Self {
        Self { stuck: vec![0; aircraft] }
    }

    /// Changes `routing` only if that is cheaper at the epoch's prices. `pricer` is overwritten.
    pub(super) fn attempt(
        &mut self,
        routing: &mut Routing,
        epoch: Epoch,
        pricer: &mut Sweeper,
        rng: &mut impl Rng,
    ) {
        let (context, Epoch { over_limit, temperature, weights }) = (pricer.group.context, epoch);
        let misses = |routing: &Routing, aircraft: usize| {
            routing.0[aircraft].trip(context.problem, aircraft).unmet(context.open).next().is_some()
        };
        for (aircraft, stuck) in self.stuck.iter_mut().enumerate() {
            *stuck = if over_limit[aircraft] && misses(routing, aircraft) { *stuck + 1 } else { 0 };
        }
        let few =
            over_limit.iter().filter(|&&over| over).count() <= (over_limit.len() / ONE_IN).max(3);
        let longest = (0..self.stuck.len()).max_by_key(|&aircraft| self.stuck[aircraft]);
        let Some(mut aircraft) = longest.filter(|&longest| few && self.stuck[longest] >= PATIENCE)
        else {
            return;
        };
        self.stuck[aircraft] = 0;
        let mut tried = routing.clone();
        for _ in 0..LONGEST_CHAIN {
            context.reroute(&mut tried, aircraft, rng);
            let moved: Vec<_> =
                (0..tried.0.len()).filter(|&at| tried.0[at] != routing.0[at]).collect();
            let [before, after] = [&*routing, &tried].map(|routing| {
                let prices = Prices { temperature, weights, crowding: &context.crowding(routing) };
                pricer.load(routing, &moved, &prices);
                pricer.group.cost() + pricer.group.crowding.total()
            });
            if after < before {
                pricer.group.store(&mut tried);
                *routing = tried;
                return;
            }
            match moved.into_iter().find(|&other| !over_limit[other] && misses(&tried, other)) {
                Some(upset) => aircraft = upset,
                None => return,
            }
        }
    }
}
