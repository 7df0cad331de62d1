//! The ground times of a drafted rotation that could hold a check, and the delay that checks add.

use tailpact_shared_model::{Minute, Money};

use super::{
    crowding::Booking,
    draft::{Draft, View},
    group::Group,
    terms::Offer,
};
use crate::kernel::{Block, Carried, Connection, Ground, Rows};

/// A ground time that could hold a check.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// Of the node that lands there.
    pub(super) position: u32,
    pub(super) flown: i32,
    pub(super) arrival: Minute,
    /// In a slot, which must be used, the minutes from landing to its start.
    pub(super) booked: Option<i32>,
    pub(super) ground: Ground,
    pub(super) booking: Booking,
    /// The fee, the surcharge and the nudge.
    pub(super) charges: Money,
    pub(super) nudge: Money,
    /// The delay that a check adds to the next flight, and whether any is left for those after it.
    pub(super) next_flight: Money,
    pub(super) spills: bool,
}

impl Spot {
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
            next_flight: Money::ZERO,
            spills: false,
        }
    }
}

pub(super) struct Spots {
    pub(super) list: Vec<Spot>,
    rows: Rows,
}

impl Spots {
    pub(super) fn new(lanes: usize) -> Self {
        Self { list: Vec::new(), rows: Rows::new(lanes, 2) }
    }

    /// Finds the spots of a track that has none listed yet.
    pub(super) fn survey(&mut self, group: &Group, draft: &Draft) {
        self.list.clear();
        let nodes = &group.tracks[draft.pieces[0].track].nodes;
        for (position, pair) in nodes.windows(2).enumerate() {
            let (inbound, outbound) =
                (&group.nodes[pair[0] as usize], &group.nodes[pair[1] as usize]);
            if inbound.checked_by <= outbound.departure {
                self.consider(group, draft, position, inbound.flown);
            }
        }
        self.consider_the_end(group, draft);
    }

    /// Finds a draft's spots from those of its pieces.
    pub(super) fn gather(&mut self, group: &Group, draft: &Draft) {
        self.list.clear();
        let (mut flown, mut checked_by) = (0, Minute::NEVER);
        for piece in &draft.pieces {
            let track = &group.tracks[piece.track];
            let first = &group.nodes[track.nodes[piece.start] as usize];
            if checked_by <= first.departure {
                self.consider(group, draft, piece.at - 1, flown);
            }
            let shift = flown - first.flown_before();
            for spot in &track.spots {
                let old = spot.position as usize;
                if old < piece.start || old + 1 >= piece.end {
                    continue;
                }
                let (position, flown) = (old - piece.start + piece.at, spot.flown + shift);
                // A slot stays with its tail, not with the ground time.
                if old - piece.start < piece.repriced || spot.booked.is_some() {
                    self.consider(group, draft, position, flown);
                } else {
                    self.list.push(Spot { position: position as u32, flown, ..*spot });
                }
            }
            let last = &group.nodes[track.nodes[piece.end - 1] as usize];
            (flown, checked_by) = (last.flown + shift, last.checked_by);
        }
        self.consider_the_end(group, draft);
    }

    fn consider(&mut self, group: &Group, draft: &Draft, position: usize, flown: i32) {
        let (inbound, outbound) = (draft.view(group, position), draft.view(group, position + 1));
        let window = outbound.node.departure - inbound.node.arrival;
        let Some(offer) = group.context.terms.offer(inbound.node.stop as usize, window) else {
            return;
        };
        let spot = Spot::new(group, position, flown, inbound.node.arrival, window, offer);
        let spot = self.with_delay(group, spot, inbound, outbound);
        self.list.push(spot);
    }

    #[inline(always)]
    fn with_delay(&mut self, group: &Group, spot: Spot, inbound: View, outbound: View) -> Spot {
        let carried = carry(group, inbound.landed, spot.ground, outbound, self.rows.row_mut(0));
        Spot { next_flight: carried.cost - outbound.inherited, spills: carried.changed, ..spot }
    }

    /// Makes the ground time at `position` the spot of one of the tail's slots.
    pub(super) fn book(&mut self, group: &Group, draft: &Draft, (position, slot): (usize, usize)) {
        let aircraft = group.tracks[draft.pieces[0].track].aircraft;
        let start = group.context.problem.rules.tails[aircraft].slots[slot].from;
        let offer = group.context.terms.slots[aircraft][slot];
        let nodes = (1..=position).map(|at| draft.view(group, at).node);
        let flown = nodes.map(|node| node.arrival - node.departure).sum();
        let inbound = draft.view(group, position);
        let wait = start - inbound.node.arrival;
        let mut spot = Spot::new(group, position, flown, inbound.node.arrival, 0, offer);
        spot.booked = Some(wait);
        if position + 1 < draft.len {
            let outbound = draft.view(group, position + 1);
            spot.ground = Ground::slot(wait, outbound.node.departure - start - offer.turnaround);
            spot = self.with_delay(group, spot, inbound, outbound);
        }
        match self.list.binary_search_by_key(&spot.position, |other| other.position) {
            Ok(at) => self.list[at] = spot,
            Err(at) => self.list.insert(at, spot),
        }
    }

    /// A check after the last flight is of use only to make up a least number or a reserve.
    fn consider_the_end(&mut self, group: &Group, draft: &Draft) {
        let problem = group.context.problem;
        if problem.check.min_visits == 0 && !problem.rules.continues {
            return;
        }
        let last = &group.nodes[draft.last];
        let window = problem.last_window(last.stop as usize);
        if let Some(offer) = group.context.terms.offer(last.stop as usize, window) {
            self.list.push(Spot::new(
                group,
                draft.len - 1,
                draft.flown,
                last.arrival,
                window,
                offer,
            ));
        }
    }

    /// The delay cost that checks at the `chosen` spots add together, and the last position that
    /// lands later for it.
    pub(super) fn added_delay(
        &mut self,
        group: &Group,
        draft: &Draft,
        chosen: &[usize],
    ) -> (Money, usize) {
        let rows = &mut self.rows;
        let spots = chosen.iter().map(|&index| &self.list[index]);
        let mut spots = spots.filter(|spot| (spot.position as usize) < draft.len - 1).peekable();
        let (mut added, mut reach) = (Money::ZERO, 0);
        while let Some(spot) = spots.next() {
            reach = spot.position as usize;
            let (mut ground, mut row) = (spot.ground, 0);
            rows.row_mut(row).copy_from_slice(draft.view(group, reach).landed);
            let mut outbound = draft.view(group, reach + 1);
            loop {
                let (inbound, landed) = rows.pair(row, 1 - row);
                let carried = carry(group, inbound, ground, outbound, landed);
                added += carried.cost - outbound.inherited;
                if !carried.changed || reach + 2 == draft.len {
                    break;
                }
                (reach, row) = (reach + 1, 1 - row);
                let ready = outbound.node.ready;
                outbound = draft.view(group, reach + 1);
                ground = match spots.next_if(|spot| spot.position as usize == reach) {
                    Some(spot) => spot.ground,
                    None => Ground::turn(outbound.node.departure - ready),
                };
            }
        }
        (added, reach)
    }
}

#[inline]
fn carry(
    group: &Group,
    inbound: &[Block],
    ground: Ground,
    outbound: View,
    landed: &mut [Block],
) -> Carried {
    let primary = group.context.problem.delays.row(outbound.node.stop as usize);
    let connection = Connection { inbound, ground, primary, before: outbound.landed };
    group.context.kernel.carry(connection, landed)
}
