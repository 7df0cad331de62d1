//! The ground times of a proposed route that could hold a check, and the delay that checks add.

use tailpact_shared_model::{Minute, Money};

use super::{
    evaluation::KeptSlot,
    group::Group,
    proposed_route::{ProposedRoute, View},
    route::Opportunity,
};
use crate::{
    kernel::{Carried, Connection, Ground},
    rows::{Block, Rows},
    terms::Offer,
};

impl Opportunity {
    #[inline]
    fn new(
        group: &Group,
        position: usize,
        flown: i32,
        arrival: Minute,
        window: i32,
        offer: Offer,
    ) -> Self {
        let nudge = group.nudge(offer.burden);
        Self {
            position: position as u32,
            flown,
            arrival,
            booked: None,
            ground: Ground::check(window - offer.turnaround),
            booking: offer.booking,
            charges: group.context.fee + offer.surcharge + nudge,
            nudge,
            change: Money::ZERO,
            next_flight: Money::ZERO,
            spills: false,
        }
    }
}

pub(super) struct Opportunities {
    pub(super) list: Vec<Opportunity>,
    rows: Rows,
}

impl Opportunities {
    pub(super) fn new(lanes: usize) -> Self {
        Self { list: Vec::new(), rows: Rows::new(lanes, 2) }
    }

    /// Finds the opportunities of a route that has none listed yet.
    pub(super) fn survey(&mut self, group: &Group, proposed: &ProposedRoute) {
        self.list.clear();
        let legs = &group.routes[proposed.pieces[0].route].legs;
        for (position, pair) in legs.windows(2).enumerate() {
            let (inbound, outbound) =
                (&group.legs[pair[0] as usize], &group.legs[pair[1] as usize]);
            if inbound.checked_by <= outbound.departure {
                self.consider(group, proposed, position, inbound.flown);
            }
        }
        self.consider_the_end(group, proposed);
    }

    /// Finds a proposed route's opportunities from those of its pieces.
    pub(super) fn gather(&mut self, group: &Group, proposed: &ProposedRoute) {
        self.list.clear();
        let (mut flown, mut checked_by) = (0, Minute::NEVER);
        for piece in &proposed.pieces {
            let route = &group.routes[piece.route];
            let first = &group.legs[route.legs[piece.start] as usize];
            if checked_by <= first.departure {
                self.consider(group, proposed, piece.at - 1, flown);
            }
            let shift = flown - first.flown_before();
            for opportunity in &route.opportunities {
                let old = opportunity.position as usize;
                if old < piece.start || old + 1 >= piece.end {
                    continue;
                }
                let (position, flown) = (old - piece.start + piece.at, opportunity.flown + shift);
                // A slot stays with its tail, not with the ground time.
                if old - piece.start < piece.repriced || opportunity.booked.is_some() {
                    self.consider(group, proposed, position, flown);
                } else {
                    self.list.push(Opportunity {
                        position: position as u32,
                        flown,
                        ..*opportunity
                    });
                }
            }
            let last = &group.legs[route.legs[piece.end - 1] as usize];
            (flown, checked_by) = (last.flown + shift, last.checked_by);
        }
        self.consider_the_end(group, proposed);
    }

    fn consider(&mut self, group: &Group, proposed: &ProposedRoute, position: usize, flown: i32) {
        let (inbound, outbound) =
            (proposed.view(group, position), proposed.view(group, position + 1));
        let window = outbound.leg.departure - inbound.leg.arrival;
        let Some(offer) = group.context.terms.offer(inbound.leg.stop as usize, window) else {
            return;
        };
        let opportunity =
            Opportunity::new(group, position, flown, inbound.leg.arrival, window, offer);
        let opportunity = self.with_delay(group, opportunity, inbound, outbound);
        self.list.push(opportunity);
    }

    #[inline(always)]
    fn with_delay(
        &mut self,
        group: &Group,
        opportunity: Opportunity,
        inbound: View,
        outbound: View,
    ) -> Opportunity {
        let carried =
            carry(group, inbound.landed, opportunity.ground, outbound, self.rows.row_mut(0));
        Opportunity {
            next_flight: carried.cost - outbound.inherited,
            spills: carried.changed,
            ..opportunity
        }
    }

    /// In a re-plan, what an opportunity costs depends on whose it is.
    pub(super) fn price_changes(
        &mut self,
        group: &Group,
        proposed: &ProposedRoute,
        aircraft: usize,
    ) {
        for own in self.list.iter_mut().filter(|own| own.booked.is_none()) {
            let stop = proposed.view(group, own.position as usize).leg.stop as usize;
            let change = group.context.visit_change_cost(aircraft, stop);
            (own.charges, own.change) = (own.charges - own.change + change, change);
        }
    }

    /// Makes a slot the opportunity of its ground time.
    pub(super) fn book(&mut self, group: &Group, proposed: &ProposedRoute, kept: KeptSlot) {
        let KeptSlot { position, tail, slot } = kept;
        let start = group.context.problem.rules.tails[tail].slots[slot].from;
        let offer = group.context.terms.slots[tail][slot];
        let flown = proposed.flown_by(group, position);
        let inbound = proposed.view(group, position);
        let wait = start - inbound.leg.arrival;
        let mut opportunity =
            Opportunity::new(group, position, flown, inbound.leg.arrival, 0, offer);
        opportunity.booked = Some(wait);
        if position + 1 < proposed.len {
            let outbound = proposed.view(group, position + 1);
            opportunity.ground =
                Ground::slot(wait, outbound.leg.departure - start - offer.turnaround);
            opportunity = self.with_delay(group, opportunity, inbound, outbound);
        }
        match self.list.binary_search_by_key(&opportunity.position, |other| other.position) {
            Ok(at) => self.list[at] = opportunity,
            Err(at) => self.list.insert(at, opportunity),
        }
    }

    /// A check after the last flight is of use only to make up a least number or a reserve.
    fn consider_the_end(&mut self, group: &Group, proposed: &ProposedRoute) {
        let problem = group.context.problem;
        if problem.check.min_visits == 0 && !problem.rules.continues {
            return;
        }
        let last = &group.legs[proposed.last];
        let window = problem.last_window(last.stop as usize);
        if let Some(offer) = group.context.terms.offer(last.stop as usize, window) {
            self.list.push(Opportunity::new(
                group,
                proposed.len - 1,
                proposed.flown,
                last.arrival,
                window,
                offer,
            ));
        }
    }

    /// The delay cost that checks at the `chosen` opportunities add together, and the last position that
    /// lands later for it.
    pub(super) fn added_delay(
        &mut self,
        group: &Group,
        proposed: &ProposedRoute,
        chosen: &[usize],
    ) -> (Money, usize) {
        let chosen = chosen
            .iter()
            .map(|&index| (self.list[index].position as usize, self.list[index].ground));
        added_delay(group, proposed, chosen, &mut self.rows)
    }
}

/// The delay cost that `grounds` add together at their positions, and the last position that lands later for it.
#[inline]
pub(super) fn added_delay(
    group: &Group,
    proposed: &ProposedRoute,
    grounds: impl Iterator<Item = (usize, Ground)>,
    rows: &mut Rows,
) -> (Money, usize) {
    let mut grounds = grounds.filter(|held| held.0 < proposed.len - 1).peekable();
    let (mut added, mut reach) = (Money::ZERO, 0);
    while let Some((position, mut ground)) = grounds.next() {
        let mut row = 0;
        reach = position;
        rows.row_mut(row).copy_from_slice(proposed.view(group, reach).landed);
        let mut outbound = proposed.view(group, reach + 1);
        loop {
            let (inbound, landed) = rows.pair(row, 1 - row);
            let carried = carry(group, inbound, ground, outbound, landed);
            added += carried.cost - outbound.inherited;
            if !carried.changed || reach + 2 == proposed.len {
                break;
            }
            (reach, row) = (reach + 1, 1 - row);
            let ready = outbound.leg.ready;
            outbound = proposed.view(group, reach + 1);
            ground = match grounds.next_if(|held| held.0 == reach) {
                Some(held) => held.1,
                None => Ground::turn(outbound.leg.departure - ready),
            };
        }
    }
    (added, reach)
}

#[inline]
fn carry(
    group: &Group,
    inbound: &[Block],
    ground: Ground,
    outbound: View,
    landed: &mut [Block],
) -> Carried {
    let primary = group.context.problem.delays.row(outbound.leg.stop as usize);
    let connection = Connection { inbound, ground, primary, before: outbound.landed };
    group.context.kernel.carry(connection, landed)
}
