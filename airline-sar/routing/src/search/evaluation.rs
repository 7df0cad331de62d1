//! What the planners' rules make of a proposed route, wherever its checks go. This is the one
//! place where a move meets them.

use tailpact_shared_model::Money;

use super::{group::Group, proposed_route::ProposedRoute};
use crate::{parameters::penalty::SHORTFALL_WHEN_OPEN, trip::Trip};

#[derive(Default)]
pub(super) struct Evaluation {
    flights: Vec<usize>,
    /// With the penalty, if it is `broken`.
    pub(super) cost: Money,
    pub(super) broken: bool,
    /// The slots that it keeps: the position before each, and which of the tail's it is.
    pub(super) slots: Vec<(usize, usize)>,
}

impl Evaluation {
    /// Returns the cost.
    pub(super) fn evaluate(&mut self, group: &Group, proposed: &ProposedRoute) -> Money {
        let (context, route) = (group.context, &group.routes[proposed.pieces[0].route]);
        let rules = &context.problem.rules.tails[route.aircraft];
        (self.cost, self.broken) = (Money::ZERO, false);
        self.slots.clear();
        if rules.stand_in {
            // An open flight inherits no delay, but the proposed route was priced as if it did.
            let delay: Money = (1..proposed.len).map(|at| proposed.view(group, at).inherited).sum();
            self.cost = context.open_cost * (proposed.len as i64 - 1) - delay;
        } else if context.open || context.change_cost > Money::ZERO || !rules.constraints.is_empty()
        {
            self.flights.clear();
            for piece in &proposed.pieces {
                let legs = &group.routes[piece.route].legs[piece.start..piece.end];
                self.flights.extend(legs.iter().map(|&at| group.legs[at as usize].stop as usize));
            }
            let flights = self.flights[1..].into();
            let trip = Trip { problem: context.problem, aircraft: route.aircraft, flights };
            let mut shortfall: usize = trip.unmet(context.open).map(|unmet| unmet.1).sum();
            // With no flight open, its owner misses what another takes, and is the one to press.
            if context.open {
                shortfall += trip.trespasses().count();
            }
            if context.change_cost > Money::ZERO {
                self.cost = context.change_cost * trip.changes() as i64;
            }

            let dearer = if context.open && !context.stand_ins { SHORTFALL_WHEN_OPEN } else { 1 };
            self.cost += route.penalty.for_shortfall(shortfall) * dearer;
            self.broken = shortfall > 0;
            self.slots.extend(trip.slots());
        }
        self.cost
    }
}
