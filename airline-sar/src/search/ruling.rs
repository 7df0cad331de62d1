//! What the planners' rules make of a drafted rotation, wherever its checks go. This is the one
//! place where a move meets them.

use tailpact_shared_model::Money;

use super::{draft::Draft, group::Group};
use crate::problem::Trip;

#[derive(Default)]
pub(super) struct Ruling {
    flights: Vec<usize>,
    /// With the penalty, if it is `broken`.
    pub(super) cost: Money,
    pub(super) broken: bool,
    /// The slots that it keeps: the position before each, and which of the tail's it is.
    pub(super) slots: Vec<(usize, usize)>,
}

impl Ruling {
    /// Returns the cost.
    pub(super) fn judge(&mut self, group: &Group, draft: &Draft) -> Money {
        let (context, track) = (group.context, &group.tracks[draft.pieces[0].track]);
        let rules = &context.problem.rules.tails[track.aircraft];
        (self.cost, self.broken) = (Money::ZERO, false);
        self.slots.clear();
        if rules.stand_in {
            // An open flight inherits no delay, but the draft was priced as if it did.
            let delay: Money = (1..draft.len).map(|at| draft.view(group, at).inherited).sum();
            self.cost = context.open_cost * (draft.len as i64 - 1) - delay;
        } else if context.open || context.change_cost > Money::ZERO || !rules.demands.is_empty() {
            self.flights.clear();
            for piece in &draft.pieces {
                let nodes = &group.tracks[piece.track].nodes[piece.start..piece.end];
                self.flights.extend(nodes.iter().map(|&at| group.nodes[at as usize].stop as usize));
            }
            let flights = &self.flights[1..];
            let trip = Trip { problem: context.problem, aircraft: track.aircraft, flights };
            let mut shortfall: usize = trip.unmet(context.open).map(|unmet| unmet.1).sum();
            // With no flight open, its owner misses what another takes, and is the one to press.
            if context.open {
                shortfall += trip.trespasses().count();
            }
            if context.change_cost > Money::ZERO {
                self.cost = context.change_cost * trip.changes() as i64;
            }
            // Once the open flights are chosen, the room for demands is only just enough, and one
            // that is given up is seldom met again.
            let dearer = if context.open && !context.stand_ins { 100 } else { 1 };
            self.cost += track.penalty.for_shortfall(shortfall) * dearer;
            self.broken = shortfall > 0;
            self.slots.extend(trip.slots());
        }
        self.cost
    }
}
