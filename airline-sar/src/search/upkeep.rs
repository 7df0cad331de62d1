//! Places the checks of a drafted rotation, by a shortest path over its ground times.
//!
//! A spot starts with a cheap lower bound on its cost. Only those on the shortest path are priced in
//! full, and the path is sought again until all of its spots are.

use tailpact_shared_model::{Minute, Money};

use super::{
    crowding::{Booking, Crowding},
    draft::{Draft, View},
    group::Group,
    penalty::Penalty,
};
use crate::{
    kernel::{Block, Carried, Connection, Ground, Rows},
    problem::Counters,
};

/// A ground time that could hold a check.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// Of the node that lands there.
    position: u32,
    flown: i32,
    arrival: Minute,
    ground: Ground,
    booking: Booking,
    /// The fee, the surcharge and the nudge.
    charges: Money,
    nudge: Money,
    /// The delay that a check adds to the next flight, and whether any is left for those after it.
    next_flight: Money,
    spills: bool,
}

/// A rotation's checks.
#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The position of the node before each, and its booking.
    pub(super) checks: Vec<(u32, Booking)>,
    /// Charges, added delay, and the penalty for being over a limit.
    pub(super) cost: Money,
    /// The part of the cost that fades with the temperature.
    pub(super) nudges: Money,
    /// What its bookings cost when they were made.
    pub(super) crowding: Money,
    pub(super) over_limit: bool,
}

impl Placement {
    /// Returns what the bookings add to the cost of crowding.
    #[inline]
    pub(super) fn book(&mut self, crowding: &mut Crowding) -> Money {
        self.crowding = self.checks.iter().map(|check| crowding.book(check.1)).sum();
        self.crowding
    }

    #[inline]
    pub(super) fn cancel(&self, crowding: &mut Crowding) -> Money {
        self.checks.iter().map(|check| crowding.cancel(check.1)).sum()
    }
}

/// A point at which the counters are known: the aircraft's start, a spot, or the end.
#[derive(Clone, Copy)]
struct Mark {
    /// Flying, take-offs and time on getting here, and the values that they count from afterwards.
    reached: Counters,
    origin: Counters,
    /// Of a check here, crowding included once it is `exact`.
    cost: Money,
    exact: bool,
    /// The cheapest way to a check here: its cost, and the mark before.
    best: Money,
    previous: usize,
    /// Once `exact`: the delay that the check adds, and the last position that it reaches.
    delay: Money,
    reach: usize,
}

impl Mark {
    fn new(reached: Counters, cost: Money) -> Self {
        Self {
            reached,
            origin: reached,
            cost,
            exact: false,
            best: Money::ZERO,
            previous: 0,
            delay: Money::ZERO,
            reach: 0,
        }
    }
}

pub(super) struct Upkeep {
    pub(super) spots: Vec<Spot>,
    pub(super) placement: Placement,
    /// The start, then one for each spot, then the end.
    marks: Vec<Mark>,
    /// Indices of spots.
    chosen: Vec<usize>,
    penalty: Penalty,
    rows: Rows,
}

impl Upkeep {
    pub(super) fn new(scenarios: usize) -> Self {
        Self {
            spots: Vec::new(),
            placement: Placement::default(),
            marks: Vec::new(),
            chosen: Vec::new(),
            penalty: Penalty::default(),
            rows: Rows::new(scenarios, 2),
        }
    }

    /// Finds the spots of a track that has none listed yet.
    pub(super) fn survey(&mut self, group: &Group, draft: &Draft) {
        self.spots.clear();
        let nodes = &group.tracks[draft.pieces[0].track].nodes;
        for (position, pair) in nodes.windows(2).enumerate() {
            let (inbound, outbound) =
                (&group.nodes[pair[0] as usize], &group.nodes[pair[1] as usize]);
            if inbound.checked_by <= outbound.departure {
                self.consider(group, draft, position, inbound.flown);
            }
        }
    }

    /// Finds a draft's spots from those of its pieces.
    pub(super) fn gather(&mut self, group: &Group, draft: &Draft) {
        self.spots.clear();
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
                if old - piece.start < piece.repriced {
                    self.consider(group, draft, position, flown);
                } else {
                    self.spots.push(Spot { position: position as u32, flown, ..*spot });
                }
            }
            let last = &group.nodes[track.nodes[piece.end - 1] as usize];
            (flown, checked_by) = (last.flown + shift, last.checked_by);
        }
    }

    fn consider(&mut self, group: &Group, draft: &Draft, position: usize, flown: i32) {
        let (inbound, outbound) = (draft.view(group, position), draft.view(group, position + 1));
        let window = outbound.node.departure - inbound.node.arrival;
        let Some(offer) = group.context.terms.offer(inbound.node.stop as usize, window) else {
            return;
        };
        let ground = Ground::check(window - offer.turnaround);
        let carried = carry(group, inbound.landed, ground, outbound, self.rows.row_mut(0));
        let nudge = group.nudge(offer.burden);
        self.spots.push(Spot {
            position: position as u32,
            flown,
            arrival: inbound.node.arrival,
            ground,
            booking: offer.booking,
            charges: group.context.fee + offer.surcharge + nudge,
            nudge,
            next_flight: carried.cost - outbound.inherited,
            spills: carried.changed,
        });
    }

    /// A lower bound on the upkeep and crowding of the draft whose spots were just found.
    pub(super) fn bound(&mut self, group: &Group, draft: &Draft) -> Money {
        self.penalty = group.tracks[draft.pieces[0].track].penalty;
        let counters = group.tracks[draft.pieces[0].track].counters;
        let start = Counters { flying: -counters.flying, takeoffs: -counters.takeoffs, ..counters };
        self.marks.clear();
        self.marks.push(Mark { reached: Counters::default(), ..Mark::new(start, Money::ZERO) });
        self.marks.extend(self.spots.iter().map(|spot| {
            let reached = Counters {
                flying: spot.flown,
                takeoffs: spot.position as i32,
                since: spot.arrival,
            };
            Mark::new(reached, spot.charges + spot.next_flight)
        }));
        let since = group.nodes[draft.last].arrival;
        let end = Counters { flying: draft.flown, takeoffs: draft.len as i32 - 1, since };
        self.marks.push(Mark::new(end, Money::ZERO));
        self.shortest_path(1)
    }

    /// Works out the marks from `from` on, and returns the cost at the end.
    fn shortest_path(&mut self, from: usize) -> Money {
        let penalty = &self.penalty;
        let mut best = Money::ZERO;
        for index in from..self.marks.len() {
            let (earlier, rest) = self.marks.split_at_mut(index);
            let mark = &mut rest[0];
            best = Money::MAX;
            for (at, before) in earlier.iter().enumerate().rev() {
                let breach = penalty.between(before.origin, mark.reached);
                // Going further back only makes the breach worse.
                if breach > best {
                    break;
                }
                if before.best + breach <= best {
                    (best, mark.previous) = (before.best + breach, at);
                }
            }
            best += mark.cost;
            mark.best = best;
        }
        best
    }

    /// After `bound`: fills in `placement`, unless it and its crowding would cost more than `most`.
    pub(super) fn place(&mut self, group: &Group, draft: &Draft, most: Money) -> bool {
        let end = self.marks.len() - 1;
        loop {
            if self.marks[end].best > most {
                return false;
            }
            self.chosen.clear();
            let (mut at, mut first_dearer) = (self.marks[end].previous, None);
            while at > 0 {
                self.chosen.push(at - 1);
                if !self.marks[at].exact && self.price_in_full(group, draft, at) {
                    first_dearer = Some(at);
                }
                at = self.marks[at].previous;
            }
            match first_dearer {
                Some(from) => self.shortest_path(from),
                None => break,
            };
        }
        self.chosen.reverse();
        self.total_up(group, draft);
        true
    }

    /// Returns whether the mark's cost changed.
    fn price_in_full(&mut self, group: &Group, draft: &Draft, at: usize) -> bool {
        let spot = &self.spots[at - 1];
        let mark = &mut self.marks[at];
        (mark.delay, mark.reach) = match spot.spills {
            true => added_delay(group, draft, [spot].into_iter(), &mut self.rows),
            false => (spot.next_flight, spot.position as usize),
        };
        let bound = mark.cost;
        mark.cost = spot.charges + mark.delay + group.crowding.cost_of(spot.booking);
        mark.exact = true;
        mark.cost != bound
    }

    fn total_up(&mut self, group: &Group, draft: &Draft) {
        let penalty = &self.penalty;
        let (mut charges, mut delay, mut breaches) = (Money::ZERO, Money::ZERO, Money::ZERO);
        let (mut before, mut entangled) = (&self.marks[0], false);
        self.placement.checks.clear();
        for &index in &self.chosen {
            let (spot, mark) = (&self.spots[index], &self.marks[index + 1]);
            self.placement.checks.push((spot.position, spot.booking));
            charges += spot.charges;
            delay += mark.delay;
            breaches += penalty.between(before.origin, mark.reached);
            entangled |= before.exact && before.reach >= spot.position as usize;
            before = mark;
        }
        breaches += penalty.between(before.origin, self.marks[self.marks.len() - 1].reached);
        if entangled {
            let spots = self.chosen.iter().map(|&index| &self.spots[index]);
            delay = added_delay(group, draft, spots, &mut self.rows).0;
        }
        self.placement.nudges = self.chosen.iter().map(|&index| self.spots[index].nudge).sum();
        self.placement.cost = charges + delay + breaches;
        self.placement.over_limit = breaches > Money::ZERO;
    }
}

/// The delay cost that checks at `spots` add together, and the last position that lands later for it.
fn added_delay<'a>(
    group: &Group,
    draft: &Draft,
    spots: impl Iterator<Item = &'a Spot>,
    rows: &mut Rows,
) -> (Money, usize) {
    let mut spots = spots.peekable();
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
