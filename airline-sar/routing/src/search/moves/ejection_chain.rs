//! Reroutes a tail that keeps missing a constraint, and then one by one the tails that this upsets.

use rand::Rng;

use crate::{
    parameters::ejection_chain::{A_FEW, LONGEST, ONE_IN, PATIENCE},
    rotation::Routing,
    search::{
        exchange::Exchange,
        group::{Group, Prices},
    },
};

/// How an epoch ended.
pub(in crate::search) struct Epoch<'a> {
    pub(in crate::search) in_breach: &'a [bool],
    pub(in crate::search) temperature: f64,
    pub(in crate::search) weights: &'a [f64],
}

pub(in crate::search) struct EjectionChain {
    /// For each aircraft, how many epochs in a row it has ended with a constraint unmet.
    stuck: Vec<u32>,
}

impl EjectionChain {
    pub(in crate::search) fn new(aircraft: usize) -> Self {
        Self { stuck: vec![0; aircraft] }
    }

    /// Changes `routing` only if that is cheaper at the epoch's prices. `group` is overwritten.
    pub(in crate::search) fn attempt(
        &mut self,
        routing: &mut Routing,
        epoch: Epoch,
        (group, exchange): (&mut Group, &mut Exchange),
        rng: &mut impl Rng,
    ) {
        let (context, Epoch { in_breach, temperature, weights }) = (group.context, epoch);
        let misses = |routing: &Routing, aircraft: usize| {
            routing.0[aircraft].trip(context.problem, aircraft).unmet(context.open).next().is_some()
        };
        for (aircraft, stuck) in self.stuck.iter_mut().enumerate() {
            *stuck = if in_breach[aircraft] && misses(routing, aircraft) { *stuck + 1 } else { 0 };
        }
        let few =
            in_breach.iter().filter(|&&over| over).count() <= (in_breach.len() / ONE_IN).max(A_FEW);
        let longest = (0..self.stuck.len()).max_by_key(|&aircraft| self.stuck[aircraft]);
        let Some(mut aircraft) = longest.filter(|&longest| few && self.stuck[longest] >= PATIENCE)
        else {
            return;
        };
        self.stuck[aircraft] = 0;
        let mut tried = routing.clone();
        for _ in 0..LONGEST {
            context.reroute(&mut tried, aircraft, rng);
            let moved: Vec<_> =
                (0..tried.0.len()).filter(|&at| tried.0[at] != routing.0[at]).collect();
            let [before, after] = [&*routing, &tried].map(|routing| {
                let prices = Prices {
                    temperature,
                    weights,
                    crowding: &context.crowding(routing),
                    waypoints: None,
                };
                exchange.load(group, routing, &moved, &prices);
                group.cost() + group.crowding.total()
            });
            if after < before {
                group.store(&mut tried);
                *routing = tried;
                return;
            }
            match moved.into_iter().find(|&other| !in_breach[other] && misses(&tried, other)) {
                Some(upset) => aircraft = upset,
                None => return,
            }
        }
    }
}
