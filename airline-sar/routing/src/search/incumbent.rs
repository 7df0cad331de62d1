//! Keeping the best routing so far.

use tailpact_shared_model::Money;

use super::{
    context::Context,
    found::{Found, Standing},
    group::Group,
    moves::partition_crossover,
    route::Route,
};
use crate::rotation::Routing;

impl Group<'_> {
    /// For its own aircraft. `routing` must hold what the group does.
    pub(super) fn store_standings(&self, routing: &Routing, standings: &mut [Standing]) {
        let context = self.context;
        for route in &self.routes {
            let delay = route.legs.iter().map(|&leg| self.legs[leg as usize].inherited).sum();
            // Another aircraft may be holding one of its waypoints.
            let misses = || {
                routing.0[route.aircraft]
                    .trip(context.problem, route.aircraft)
                    .unmet(context.open)
                    .next()
                    .is_some()
            };
            standings[route.aircraft] = Standing {
                in_breach: route.placement.in_breach
                    || (context.ruled && (misses() || self.lacks_a_slot(route))),
                cost: route.placement.cost - route.placement.nudges + delay,
            };
        }
    }

    /// A route has a visit only for the slots that it holds, even if it stands at the station for others.
    fn lacks_a_slot(&self, route: &Route) -> bool {
        let waypoints =
            route.held.iter().map(|held| self.context.waypoints.all[held.waypoint as usize]);
        let held =
            waypoints.filter(|waypoint| waypoint.tail == route.aircraft && waypoint.slot.is_some());
        !self.constraint_prices.is_empty()
            && held.count() < self.context.problem.rules.tails[route.aircraft].slots.len()
    }
}

impl Context<'_> {
    pub(super) fn found(&self, routing: Routing, standings: Vec<Standing>) -> Found {
        let (breaches, cost) = self.total(&routing, &standings);
        Found { routing, cost, breaches, standings, moves: 0, convergence: Vec::new() }
    }

    fn total(&self, routing: &Routing, standings: &[Standing]) -> (usize, Money) {
        let breaches = standings.iter().filter(|own| own.in_breach).count();
        (breaches, self.crowding(routing).total() + standings.iter().map(|own| own.cost).sum())
    }

    /// Lets `best` have whatever is better in `other`.
    pub(super) fn keep_best(&self, best: &mut Found, other: &Routing, standings: &[Standing]) {
        // Only constraints make good sets hard to find again. Crowding ties all rotations together, and
        // open flights belong to no set of aircraft.
        if self.waypoints.constraints() > 0 && self.terms.crowding.0.is_empty() && !self.open {
            return partition_crossover::adopt(best, other, standings, self.problem.flights.len());
        }
        let (breaches, cost) = self.total(other, standings);
        if (breaches, cost) < (best.breaches, best.cost) {
            best.routing.clone_from(other);
            (best.breaches, best.cost, best.standings) = (breaches, cost, standings.to_vec());
        }
    }
}
