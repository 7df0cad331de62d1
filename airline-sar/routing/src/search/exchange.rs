//! Prices and applies a move that two routes are changed by. The moves themselves only propose.

use std::mem::swap;

use tailpact_shared_model::Money;

use super::{
    check_placement::CheckPlacer,
    evaluation::share_waypoints,
    group::{Group, Prices},
    opportunities::Opportunities,
    penalty::Reading,
    programme::least_fees,
    proposed_route::ProposedRoute,
};
use crate::rotation::Routing;

/// A place in a route: after its first `len` legs.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) route: usize,
    pub(super) len: usize,
}

impl Cut {
    #[inline]
    pub(super) fn after(group: &Group, leg: u32) -> Self {
        let leg = &group.legs[leg as usize];
        Self { route: leg.route as usize, len: leg.position as usize + 1 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// Priced and booked; `apply` must follow.
    Taken(Money),
    /// It adds too much delay, wherever the checks would go.
    TooMuchDelay,
    /// The delay would do, but the checks or the rules would not.
    ChecksOrRules,
}

struct Side {
    proposed: ProposedRoute,
    placer: CheckPlacer,
    legs: Vec<u32>,
}

pub(super) struct Exchange {
    sides: [Side; 2],
}

impl Exchange {
    pub(super) fn new(lanes: usize) -> Self {
        let side = || Side {
            proposed: ProposedRoute::new(lanes),
            placer: CheckPlacer::new(lanes),
            legs: Vec::new(),
        };
        Self { sides: [side(), side()] }
    }

    /// Where a move writes what it would make of each route.
    #[inline]
    pub(super) fn proposed(&mut self, side: usize) -> &mut ProposedRoute {
        &mut self.sides[side].proposed
    }

    /// Has `group` take up `members` of `routing`, each with its best checks.
    pub(super) fn load(
        &mut self,
        group: &mut Group,
        routing: &Routing,
        members: &[usize],
        prices: &Prices,
    ) {
        group.load(routing, members, prices);
        (0..members.len()).for_each(|route| self.place_checks(group, route));
    }

    fn place_checks(&mut self, group: &mut Group, route: usize) {
        let Side { proposed, placer, .. } = &mut self.sides[0];
        group.routes[route].placement.cancel(&mut group.crowding);
        proposed.begin(group, route, group.routes[route].legs.len());
        placer.evaluation.forget();
        placer.evaluation.held.clone_from(&group.routes[route].held);
        placer.evaluation.evaluate(group, proposed);
        placer.bound(group, proposed, Opportunities::survey);
        placer.place(group, proposed, Money::MAX);
        placer.placement.book(&mut group.crowding);
        swap(&mut group.routes[route].opportunities, &mut placer.opportunities.list);
        swap(&mut group.routes[route].placement, &mut placer.placement);
        swap(&mut group.routes[route].missed, &mut placer.evaluation.missed);
    }

    /// Prices the proposed swap. It is taken if it adds no more than `allowance`.
    pub(super) fn price(&mut self, group: &mut Group, cuts: [Cut; 2], allowance: Money) -> Verdict {
        // Where a check can take delay away, the bounds below do not hold.
        let cutoff = if group.context.problem.accumulate_delay { Money::MAX } else { allowance };
        let (mut change, mut least) = (Money::ZERO, [Money::ZERO; 2]);
        for (own, Side { proposed, .. }) in self.sides.iter().enumerate() {
            let route = &group.routes[cuts[own].route];
            change += proposed.delay_change - route.placement.cost;
            let end = Reading { usage: proposed.usage(), time: group.legs[proposed.last].arrival };
            least[own] = match group.context.problem.programme {
                Some(_) => least_fees(group, route, end),
                None => {
                    group.context.fee.min(route.penalty.least)
                        * route.penalty.fewest_checks(route.counters, end)
                }
            };
        }
        let relief: Money = cuts.iter().map(|cut| group.routes[cut.route].placement.crowding).sum();
        if change - relief + least[0] + least[1] > cutoff {
            return Verdict::TooMuchDelay;
        }
        if group.context.ruled {
            if !self.share_waypoints(group) {
                return Verdict::ChecksOrRules;
            }
            for (own, Side { proposed, placer, .. }) in self.sides.iter_mut().enumerate() {
                least[own] += placer.evaluation.evaluate(group, proposed);
                if change - relief + least[0] + least[1] > cutoff {
                    return Verdict::ChecksOrRules;
                }
            }
        }
        if let Some(programme) = &group.context.problem.programme {
            for (own, Side { proposed, placer, .. }) in self.sides.iter_mut().enumerate() {
                least[own] = least[own].max(placer.count(programme, group, proposed));
                if change - relief + least[0] + least[1] > cutoff {
                    return Verdict::ChecksOrRules;
                }
            }
        }
        for (own, Side { proposed, placer, .. }) in self.sides.iter_mut().enumerate() {
            least[own] = placer.bound(group, proposed, Opportunities::gather);
            if change - relief + least[0] + least[1] > cutoff {
                return Verdict::ChecksOrRules;
            }
        }

        for cut in cuts {
            change -= group.routes[cut.route].placement.cancel(&mut group.crowding);
        }
        let mut booked = 0;
        for (Side { proposed, placer, .. }, to_come) in
            self.sides.iter_mut().zip([least[1], Money::ZERO])
        {
            if !placer.place(group, proposed, cutoff - change - to_come) {
                break;
            }
            change += placer.placement.cost + placer.placement.book(&mut group.crowding);
            booked += 1;
        }
        if booked == 2 && change <= allowance {
            return Verdict::Taken(change);
        }
        for side in &self.sides[..booked] {
            side.placer.placement.cancel(&mut group.crowding);
        }
        for cut in cuts {
            group.routes[cut.route].placement.book(&mut group.crowding);
        }
        Verdict::ChecksOrRules
    }

    /// For each aircraft of the proposed swap, the change in all delay and in its own placement. None if the
    /// swap cannot be made, or adds more than `most_delay`.
    pub(super) fn displacements(&mut self, group: &Group, most_delay: Money) -> Option<[Money; 2]> {
        let delay: Money = self.sides.iter().map(|side| side.proposed.delay_change).sum();
        if delay > most_delay || !self.share_waypoints(group) {
            return None;
        }
        Some(self.sides.each_mut().map(|Side { proposed, placer, .. }| {
            placer.evaluation.evaluate(group, proposed);
            placer.bound(group, proposed, Opportunities::gather);
            placer.place(group, proposed, Money::MAX);
            delay + placer.placement.cost - group.routes[proposed.pieces[0].route].placement.cost
        }))
    }

    #[inline]
    fn share_waypoints(&mut self, group: &Group) -> bool {
        let sides = self.sides.each_mut().map(|side| {
            side.placer.evaluation.forget();
            (&mut side.placer.evaluation, &side.proposed)
        });
        share_waypoints(group, sides)
    }

    /// Carries out the swap that was just taken.
    pub(super) fn apply(&mut self, group: &mut Group) {
        for side in &mut self.sides {
            side.proposed.write(group, &mut side.legs);
        }
        for side in &mut self.sides {
            let kept = side.proposed.pieces[0];
            let route = &mut group.routes[kept.route];
            swap(&mut route.legs, &mut side.legs);
            swap(&mut route.opportunities, &mut side.placer.opportunities.list);
            swap(&mut route.placement, &mut side.placer.placement);
            swap(&mut route.held, &mut side.placer.evaluation.held);
            swap(&mut route.missed, &mut side.placer.evaluation.missed);
            group.renumber(kept.route, kept.end);
        }
    }
}
