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

/// A new leg, or some legs of a route in a row. The first of those were priced again.
#[derive(Clone, Default)]
pub(super) struct Piece {
    /// Index into the proposal's new legs.
    new_leg: Option<usize>,
    pub(super) route: usize,
    /// Its first leg's position on that route and in the proposal, and its row if it was priced again.
    start: usize,
    first: usize,
    first_row: usize,
    /// Those that land as they did, and the position in the proposal of the first of them.
    pub(super) kept: Range<usize>,
    pub(super) at: usize,
    /// What the proposal adds to each leg's `flown`.
    added_flying: i32,
}

/// A leg as a proposal has it. Its running totals are still those of where it was taken from.
#[derive(Clone, Copy)]
pub(super) struct Proposed<'a> {
    pub(super) source: &'a RouteLeg,
    pub(super) usage: Usage,
    pub(super) inherited: Money,
    /// How late it lands.
    pub(super) landed: &'a [Block],
}

/// A ground time that is long enough for some work.
#[derive(Clone, Copy)]
pub(super) struct Opening<'a> {
    /// Of the leg that lands before it.
    pub(super) position: usize,
    pub(super) inbound: &'a RouteLeg,
    pub(super) usage: Usage,
    /// Whether the legs on both sides of it land as they did.
    pub(super) is_unchanged: bool,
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
    /// Whether any of its turns may be too short, or any leg at a time when it may not fly.
    pub(super) is_tight: bool,
    /// Empty until `write_out`, since most proposals are turned down without them.
    pub(super) legs: Vec<RouteLeg>,
}

impl Piece {
    /// Of the proposal, up to the landing of `leg`, which is so far into the piece.
    #[inline(always)]
    fn usage(&self, leg: &RouteLeg, offset: usize) -> Usage {
        Usage { flying: leg.flown + self.added_flying, takeoffs: (self.first + offset) as i32 }
    }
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
            is_tight: false,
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
        self.legs.clear();
        self.is_tight = group.routes[place.route].rules.has_short_turn;
        self.pieces.push(Piece {
            route: place.route,
            kept: 0..place.position + 1,
            ..Piece::default()
        });
    }

    /// Goes on with some legs of `route`, which must be of the same fleet.
    #[inline]
    pub(crate) fn append(&mut self, group: &Group, route: usize, mut kept: Range<usize>) {
        if kept.is_empty() {
            return;
        }
        let (legs, start) = (&group.routes[route].legs[..kept.end], kept.start);
        let (first, first_row) = (self.len(), self.inherited.len());
        let added_flying = self.end.usage.flying - legs[start - 1].flown;
        self.is_tight |= group.routes[route].rules.has_short_turn;
        self.rows.reserve(self.inherited.len() + kept.len());
        while kept.next().is_some_and(|position| self.carry(group, &legs[position])) {}
        let at = self.len();
        if let [before, .., last] = &legs[kept.start - 1..] {
            let usage = Usage { flying: last.flown - before.flown, takeoffs: kept.len() as i32 };
            self.end =
                End::of(last, self.end.usage + usage, self.end.spent + last.spent - before.spent);
        }
        self.pieces.push(Piece {
            new_leg: None,
            route,
            start,
            first,
            first_row,
            kept,
            at,
            added_flying,
        });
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
            let (first, first_row) = (self.len(), self.inherited.len());
            self.rows.reserve(first_row + 1);
            self.is_tight |= new.amiss > 0;
            self.carry(group, &new);
            self.pieces.push(Piece {
                new_leg: Some(self.new_legs.len()),
                first,
                first_row,
                at: first + 1,
                added_flying: self.end.usage.flying,
                ..Piece::default()
            });
            self.new_legs.push(new);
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
        let carried = group.context.kernel.fly(
            &next.leg,
            Connection { inbound, ground, primary, before },
            landed,
        );
        self.inherited.push(carried.cost);
        self.is_tight |= next.leg.departure < self.end.ready;
        let end = End::of(
            next,
            self.end.usage + next.leg.usage(),
            self.end.spent + carried.cost + next.charge,
        );
        self.end = End { proposed_row: row as u32, ..end };
        carried.changed
    }

    #[inline(always)]
    fn legs_of<'a>(&'a self, group: &'a Group, piece: &Piece) -> &'a [RouteLeg] {
        match piece.new_leg {
            Some(index) => &self.new_legs[index..=index],
            None => &group.routes[piece.route].legs[piece.start..piece.kept.end],
        }
    }

    #[inline(always)]
    pub(super) fn leg<'a>(&'a self, group: &'a Group, position: usize) -> Proposed<'a> {
        let piece = self.pieces.iter().rfind(|piece| piece.first <= position);
        let piece = piece.unwrap_or(&self.pieces[0]);
        let offset = position - piece.first;
        let (source, row) = (&self.legs_of(group, piece)[offset], piece.first_row + offset);
        let (inherited, landed) = match position < piece.at {
            true => (self.inherited[row], self.rows.row(row)),
            false => (source.inherited, group.landed.row(source.row as usize)),
        };
        Proposed { source, usage: piece.usage(source, offset), inherited, landed }
    }

    /// The ground time after the leg at `position`, however short.
    #[inline]
    pub(super) fn opening<'a>(&'a self, group: &'a Group, position: usize) -> Opening<'a> {
        let Proposed { source, usage, .. } = self.leg(group, position);
        Opening { position, inbound: source, usage, is_unchanged: false }
    }

    /// In the order of time, but not that after the last leg.
    #[inline(always)]
    pub(super) fn for_each_opening<'a>(
        &'a self,
        group: &'a Group,
        mut note: impl FnMut(Opening<'a>),
    ) {
        let mut before: Option<Opening> = None;
        for piece in &self.pieces {
            let legs = self.legs_of(group, piece);
            let after = |offset: usize| Opening {
                position: piece.first + offset,
                inbound: &legs[offset],
                usage: piece.usage(&legs[offset], offset),
                is_unchanged: piece.at <= piece.first + offset,
            };
            if let Some(join) =
                before.filter(|join| join.inbound.checked_by <= legs[0].leg.departure)
            {
                note(join);
            }
            for position in &group.routes[piece.route].openings {
                if (piece.start..piece.start + legs.len() - 1).contains(position) {
                    note(after(position - piece.start));
                }
            }
            before = Some(Opening { is_unchanged: false, ..after(legs.len() - 1) });
        }
    }

    /// Fills `legs`, unless that has been done. Their `spent` is brought up to date only once they are applied.
    #[inline]
    pub(super) fn write_out(&mut self, group: &Group) {
        let mut legs = std::mem::take(&mut self.legs);
        for piece in if legs.is_empty() { &self.pieces[..] } else { &[] } {
            legs.extend_from_slice(self.legs_of(group, piece));
            let inherited = &self.inherited[piece.first_row..];
            let repriced = legs[piece.first..piece.at].iter_mut().zip(inherited);
            repriced.for_each(|(leg, &cost)| leg.inherited = cost);
            if piece.added_flying != 0 {
                legs[piece.first..].iter_mut().for_each(|leg| leg.flown += piece.added_flying);
            }
        }
        self.legs = legs;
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
            let (mut row, mut next) = (0, self.leg(group, position + 1));
            reach = position;
            rows.row_mut(row).copy_from_slice(self.leg(group, position).landed);
            loop {
                let (inbound, landed) = rows.pair(row, 1 - row);
                let carried = next.after(group, (inbound, ground), landed);
                added += carried.cost - next.inherited;
                if !carried.changed || reach + 2 == self.len() {
                    break;
                }
                let ready = next.source.leg.ready;
                (reach, row, next) = (reach + 1, 1 - row, self.leg(group, reach + 2));
                let turn = Ground::turn(next.source.leg.departure - ready);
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
        let repriced = self.pieces.iter().flat_map(|piece| piece.first..piece.at);
        for (proposed, position) in repriced.enumerate() {
            let row = &mut self.legs[position].row;
            *row = if *row == NO_ROW { group.add_rows(1) } else { *row };
            group.landed.row_mut(*row as usize).copy_from_slice(self.rows.row(proposed));
            for leg in &self.legs[position - 1..=position] {
                group.remembered[leg.row as usize] = Remembered::Nothing;
            }
        }
        let mut spent = self.legs[first - 1].spent;
        for leg in &mut self.legs[first..] {
            spent += leg.inherited + leg.charge;
            leg.spent = spent;
        }
        std::mem::swap(&mut group.routes[self.route()].legs, &mut self.legs);
        group.note_places(self.route(), first);
    }
}

impl Proposed<'_> {
    /// What it would inherit after another ground time, or another landing before it.
    #[inline(always)]
    pub(super) fn after(
        &self,
        group: &Group,
        (inbound, ground): (&[Block], Ground),
        landed: &mut [Block],
    ) -> Carried {
        let (primary, before) = (group.primary(&self.source.leg), self.landed);
        group.context.kernel.fly(
            &self.source.leg,
            Connection { inbound, ground, primary, before },
            landed,
        )
    }
}
