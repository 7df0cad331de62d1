//! A rotation that a move would make, spliced from pieces of those that exist.
//!
//! Delay is priced again from each join only until it rejoins the old delays.

use tailpact_shared_model::Money;

use super::{group::Group, route::Leg};
use crate::{
    activity::Usage,
    kernel::{Connection, Ground},
    rows::{Block, Rows},
};

#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub(super) route: usize,
    /// Positions in that route.
    pub(super) start: usize,
    pub(super) end: usize,
    /// Its first position in the proposed route.
    pub(super) at: usize,
    /// How many of its legs were priced again, and where their rows begin.
    pub(super) repriced: usize,
    first_row: usize,
}

pub(super) struct ProposedRoute {
    pub(super) pieces: Vec<Piece>,
    /// For the legs that were priced again: how late they land, and what they inherit.
    rows: Rows,
    costs: Vec<Money>,
    pub(super) delay_change: Money,
    /// Nodes, the aircraft's own among them.
    pub(super) len: usize,
    /// Minutes of flying, and the last leg.
    pub(super) flown: i32,
    pub(super) last: usize,
}

/// A position of a proposed route.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) leg: &'a Leg,
    pub(super) landed: &'a [Block],
    pub(super) inherited: Money,
}

impl ProposedRoute {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            pieces: Vec::new(),
            rows: Rows::new(lanes, 0),
            costs: Vec::new(),
            delay_change: Money::ZERO,
            len: 0,
            flown: 0,
            last: 0,
        }
    }

    /// Of all its flights.
    #[inline]
    pub(super) fn usage(&self) -> Usage {
        Usage { flying: self.flown, takeoffs: self.len as i32 - 1 }
    }

    /// Starts again with the first `len` legs of `route`.
    #[inline]
    pub(super) fn begin(&mut self, group: &Group, route: usize, len: usize) {
        self.pieces.clear();
        self.pieces.push(Piece { route, end: len, ..Piece::default() });
        self.costs.clear();
        self.delay_change = Money::ZERO;
        self.len = len;
        self.last = group.routes[route].legs[len - 1] as usize;
        self.flown = group.legs[self.last].flown;
    }

    /// Goes on with the legs of `route` from `start` up to `end`.
    #[inline]
    pub(super) fn append(&mut self, group: &Group, route: usize, start: usize, end: usize) {
        if start == end {
            return;
        }
        let legs = &group.routes[route].legs[start..end];
        let first_row = self.costs.len();
        self.rows.reserve(first_row + legs.len());
        let mut previous = self.last;
        let before = &self.pieces[self.pieces.len() - 1];
        let mut own_inbound = before.repriced == before.end - before.start;
        for &index in legs {
            let (index, row) = (index as usize, self.costs.len());
            let leg = &group.legs[index];
            let (inbound, landed) = match own_inbound {
                true => self.rows.pair(row - 1, row),
                false => (group.landed.row(previous), self.rows.row_mut(row)),
            };
            let connection = Connection {
                inbound,
                ground: Ground::turn(leg.departure - group.legs[previous].ready),
                primary: group.context.problem.delays.row(leg.stop as usize),
                before: group.landed.row(index),
            };
            let carried = group.context.kernel.carry(connection, landed);
            self.costs.push(carried.cost);
            self.delay_change += carried.cost - leg.inherited;
            if !carried.changed {
                break;
            }
            (previous, own_inbound) = (index, true);
        }
        let repriced = self.costs.len() - first_row;
        self.pieces.push(Piece { route, start, end, at: self.len, repriced, first_row });
        self.len += legs.len();
        self.last = legs[legs.len() - 1] as usize;
        self.flown += group.legs[self.last].flown - group.legs[legs[0] as usize].flown_before();
    }

    /// Keeps only the first `len` legs, which must include all of the first piece.
    pub(super) fn truncate(&mut self, group: &Group, len: usize) {
        self.pieces.retain(|piece| piece.at < len);
        (self.len, self.flown, self.delay_change) = (len, 0, Money::ZERO);
        for piece in &mut self.pieces {
            piece.end = piece.end.min(piece.start + len - piece.at);
            piece.repriced = piece.repriced.min(piece.end - piece.start);
            let legs = &group.routes[piece.route].legs[piece.start..piece.end];
            for (&leg, &cost) in legs[..piece.repriced].iter().zip(&self.costs[piece.first_row..]) {
                self.delay_change += cost - group.legs[leg as usize].inherited;
            }
            self.last = legs[legs.len() - 1] as usize;
            self.flown += group.legs[self.last].flown - group.legs[legs[0] as usize].flown_before();
        }
        let last = self.pieces[self.pieces.len() - 1];
        self.costs.truncate(last.first_row + last.repriced);
    }

    #[inline(always)]
    pub(super) fn view<'a>(&'a self, group: &'a Group, position: usize) -> View<'a> {
        let piece = &self.pieces[self.pieces[1..].iter().filter(|p| p.at <= position).count()];
        let offset = position - piece.at;
        let index = group.routes[piece.route].legs[piece.start + offset] as usize;
        let leg = &group.legs[index];
        let (landed, inherited) = if offset < piece.repriced {
            let row = piece.first_row + offset;
            (self.rows.row(row), self.costs[row])
        } else {
            (group.landed.row(index), leg.inherited)
        };
        View { leg, landed, inherited }
    }

    /// Minutes of flying up to the landing at `position`.
    pub(super) fn flown_by(&self, group: &Group, position: usize) -> i32 {
        let part = |piece: &Piece| {
            let legs = &group.routes[piece.route].legs;
            let last = (piece.end - 1).min(piece.start + position - piece.at);
            group.legs[legs[last] as usize].flown
                - group.legs[legs[piece.start] as usize].flown_before()
        };
        self.pieces.iter().filter(|piece| piece.at <= position).map(part).sum()
    }

    /// Writes the new delays into the group, and the proposed route's legs to `legs`. The routes stay as
    /// they are, since another proposed route may still refer to them.
    pub(super) fn write(&self, group: &mut Group, legs: &mut Vec<u32>) {
        legs.clear();
        for piece in &self.pieces {
            let taken = &group.routes[piece.route].legs[piece.start..piece.end];
            legs.extend_from_slice(taken);
            for (row, &index) in (piece.first_row..).zip(&taken[..piece.repriced]) {
                group.landed.row_mut(index as usize).copy_from_slice(self.rows.row(row));
                group.legs[index as usize].inherited = self.costs[row];
            }
        }
    }
}
