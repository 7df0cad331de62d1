//! The legs that a move would give an aircraft, spliced from those that exist and from new ones.
//!
//! Delay is priced again from each join only until it rejoins the old delays.

use std::ops::Range;

use tailpact_shared_model::{Minute, Money};

use super::{
    group::{Group, Place},
    route::{NO_ROW, Remembered, RouteLeg},
};
use crate::{
    kernel::{Carried, Connection, Ground},
    model::{Block, Leg, Rows, Usage},
};

/// Some legs of a route in a row, after a new leg if there is one. The first of them were priced again.
#[derive(Clone)]
pub(super) struct Piece {
    has_new_leg: bool,
    pub(super) route: usize,
    start: usize,
    /// Those that land as they did, and the position in the proposal of the first of them.
    pub(super) kept: Range<usize>,
    pub(super) at: usize,
}

/// A proposal's last leg so far, with the totals up to its landing.
#[derive(Clone, Copy, Default)]
pub(super) struct End {
    row: u32,
    proposed_row: u32,
    pub(super) arrival: Minute,
    ready: Minute,
    pub(super) usage: Usage,
    pub(super) spent: Money,
}

pub(crate) struct Proposal {
    pub(super) pieces: Vec<Piece>,
    new_legs: Vec<RouteLeg>,
    /// For each leg that was priced again: what it inherits, and how late it lands.
    inherited: Vec<Money>,
    rows: Rows,
    pub(super) end: End,
    /// Filled by `write_out`, since most proposals are turned down without them.
    pub(super) legs: Vec<RouteLeg>,
}

impl End {
    #[inline(always)]
    fn of(last: &RouteLeg, usage: Usage, spent: Money) -> Self {
        Self {
            row: last.row,
            proposed_row: NO_ROW,
            arrival: last.leg.arrival,
            ready: last.leg.ready,
            usage,
            spent,
        }
    }
}

impl Proposal {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            pieces: Vec::new(),
            new_legs: Vec::new(),
            inherited: Vec::new(),
            rows: Rows::new(lanes, 0),
            end: End::default(),
            legs: Vec::new(),
        }
    }

    /// With the aircraft's start.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.end.usage.takeoffs as usize + 1
    }

    /// The route that it is for.
    #[inline]
    pub(super) fn route(&self) -> usize {
        self.pieces[0].route
    }

    /// Starts again with a route's legs up to and including the one at `place`.
    #[inline]
    pub(super) fn begin(&mut self, group: &Group, place: Place) {
        let last = group.leg(place);
        self.end = End::of(last, last.usage(place.position), last.spent);
        self.new_legs.clear();
        self.inherited.clear();
        self.pieces.clear();
        self.pieces.push(Piece {
            has_new_leg: false,
            route: place.route,
            start: 0,
            kept: 0..place.position + 1,
            at: 0,
        });
    }

    /// Goes on with some legs of `route`, which must be of the same fleet.
    #[inline]
    pub(crate) fn append(&mut self, group: &Group, route: usize, mut kept: Range<usize>) {
        let (legs, start) = (&group.routes[route].legs[..kept.end], kept.start);
        self.rows.reserve(self.inherited.len() + kept.len());
        while kept.next().is_some_and(|position| self.carry(group, &legs[position])) {}
        let at = self.len();
        if let [before, .., last] = &legs[kept.start - 1..] {
            let usage = Usage { flying: last.flown - before.flown, takeoffs: kept.len() as i32 };
            self.end =
                End::of(last, self.end.usage + usage, self.end.spent + last.spent - before.spent);
        }
        self.pieces.push(Piece { has_new_leg: false, route, start, kept, at });
    }

    /// Goes on with `legs`. Those that some route of the fleet has already, at the same times, are taken from there.
    pub(super) fn extend(&mut self, group: &Group, mut legs: &[Leg]) {
        let fleet = group.fleet(self.route());
        while let Some(&leg) = legs.first() {
            let place = leg.flight.and_then(|flight| group.place_of(flight));
            let existing = place.filter(|place| group.fleet(place.route) == fleet).map(
                |Place { route, position }| {
                    let same = group.routes[route].legs[position..]
                        .iter()
                        .zip(legs)
                        .take_while(|(existing, leg)| existing.leg == **leg);
                    (route, position..position + same.count())
                },
            );
            if let Some((route, same)) = existing.filter(|(_, same)| !same.is_empty()) {
                legs = &legs[same.len()..];
                self.append(group, route, same);
                continue;
            }
            let new = group.route_leg(leg, fleet);
            self.rows.reserve(self.inherited.len() + 1);
            self.carry(group, &new);
            self.new_legs.push(new);
            self.pieces.push(Piece { has_new_leg: true, route: 0, start: 0, kept: 0..0, at: 0 });
            legs = &legs[1..];
        }
    }

    /// Prices `next` after the last leg. Returns whether it lands otherwise than before.
    #[inline(always)]
    fn carry(&mut self, group: &Group, next: &RouteLeg) -> bool {
        let row = self.inherited.len();
        let (inbound, landed) = match self.end.proposed_row {
            NO_ROW => (group.landed.row(self.end.row as usize), self.rows.row_mut(row)),
            proposed => self.rows.pair(proposed as usize, row),
        };
        let (ground, primary) =
            (Ground::turn(next.leg.departure - self.end.ready), group.primary(&next.leg));
        let before = if next.row == NO_ROW { primary } else { group.landed.row(next.row as usize) };
        let carried =
            group.context.kernel.carry(Connection { inbound, ground, primary, before }, landed);
        self.inherited.push(carried.cost);
        let end = End::of(
            next,
            self.end.usage + next.leg.usage(),
            self.end.spent + carried.cost + next.charge,
        );
        self.end = End { proposed_row: row as u32, ..end };
        carried.changed
    }

    /// Fills `legs`. Their `spent` is brought up to date only once they are applied.
    #[inline]
    pub(super) fn write_out(&mut self, group: &Group) {
        let (mut new_legs, mut inherited) = (self.new_legs.iter(), (0..).zip(&self.inherited));
        self.legs.clear();
        for piece in &self.pieces {
            let first = self.legs.len();
            self.legs.extend(piece.has_new_leg.then(|| new_legs.next()).flatten());
            self.legs
                .extend_from_slice(&group.routes[piece.route].legs[piece.start..piece.kept.end]);
            let ([.., before], legs) = self.legs.split_at_mut(first) else { continue };
            let repriced = legs.len() - piece.kept.len();
            for (leg, (row, &cost)) in legs[..repriced].iter_mut().zip(&mut inherited) {
                (leg.proposed_row, leg.inherited) = (row, cost);
            }
            let Some(leg) = legs.first() else { continue };
            let added = before.flown + leg.leg.usage().flying - leg.flown;
            legs.iter_mut().for_each(|leg| leg.flown += added);
        }
    }

    /// How late the leg at `position` lands.
    #[inline(always)]
    pub(super) fn landed<'a>(&'a self, group: &'a Group, position: usize) -> &'a [Block] {
        match &self.legs[position] {
            RouteLeg { proposed_row: NO_ROW, row, .. } => group.landed.row(*row as usize),
            leg => self.rows.row(leg.proposed_row as usize),
        }
    }

    /// What the leg at `position` would inherit after another ground time, or another landing before it.
    #[inline(always)]
    pub(super) fn carry_to(
        &self,
        group: &Group,
        position: usize,
        (inbound, ground): (&[Block], Ground),
        landed: &mut [Block],
    ) -> Carried {
        let (primary, before) =
            (group.primary(&self.legs[position].leg), self.landed(group, position));
        group.context.kernel.carry(Connection { inbound, ground, primary, before }, landed)
    }

    /// The delay cost that `grounds` add together at their positions, and the last position that lands later for it.
    /// `rows` must have two.
    #[inline]
    pub(super) fn added_delay(
        &self,
        group: &Group,
        grounds: impl Iterator<Item = (usize, Ground)>,
        rows: &mut Rows,
    ) -> (Money, usize) {
        let mut grounds = grounds.filter(|&(position, _)| position + 1 < self.len()).peekable();
        let (mut added, mut reach) = (Money::ZERO, 0);
        while let Some((position, mut ground)) = grounds.next() {
            let mut row = 0;
            reach = position;
            rows.row_mut(row).copy_from_slice(self.landed(group, reach));
            loop {
                let (inbound, landed) = rows.pair(row, 1 - row);
                let carried = self.carry_to(group, reach + 1, (inbound, ground), landed);
                added += carried.cost - self.legs[reach + 1].inherited;
                if !carried.changed || reach + 2 == self.len() {
                    break;
                }
                (reach, row) = (reach + 1, 1 - row);
                let turn =
                    Ground::turn(self.legs[reach + 1].leg.departure - self.legs[reach].leg.ready);
                ground = grounds
                    .next_if(|&(position, _)| position == reach)
                    .map_or(turn, |(_, held)| held);
            }
        }
        (added, reach)
    }

    /// Gives the route its legs and their delays. Every proposal of the change must have been written out.
    pub(super) fn apply(&mut self, group: &mut Group) {
        let first = self.pieces[0].kept.end;
        // The ground time after the last leg that stays has changed too, even if no leg follows.
        group.remembered[self.legs[first - 1].row as usize] = Remembered::Nothing;
        for position in first..self.legs.len() {
            let ([.., inbound], [leg, ..]) = self.legs.split_at_mut(position) else { continue };
            leg.follow(inbound);
            let proposed = std::mem::replace(&mut leg.proposed_row, NO_ROW);
            if proposed != NO_ROW {
                leg.row = if leg.row == NO_ROW { group.add_rows(1) } else { leg.row };
                group
                    .landed
                    .row_mut(leg.row as usize)
                    .copy_from_slice(self.rows.row(proposed as usize));
                [inbound.row, leg.row]
                    .into_iter()
                    .for_each(|row| group.remembered[row as usize] = Remembered::Nothing);
            }
        }
        std::mem::swap(&mut group.routes[self.route()].legs, &mut self.legs);
        group.note_places(self.route(), first);
    }
}
