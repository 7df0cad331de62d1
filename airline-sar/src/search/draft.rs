//! A rotation that a move would make, spliced from pieces of those that exist.
//!
//! Delay is priced again from each join only until it rejoins the old delays.

use tailpact_shared_model::Money;

use super::group::{Group, Node};
use crate::kernel::{Block, Connection, Ground, Rows};

#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub(super) track: usize,
    /// Positions in that track.
    pub(super) start: usize,
    pub(super) end: usize,
    /// Its first position in the draft.
    pub(super) at: usize,
    /// How many of its nodes were priced again, and where their rows begin.
    pub(super) repriced: usize,
    first_row: usize,
}

pub(super) struct Draft {
    pub(super) pieces: Vec<Piece>,
    /// For the nodes that were priced again: how late they land, and what they inherit.
    rows: Rows,
    costs: Vec<Money>,
    pub(super) delay_change: Money,
    /// Nodes, the aircraft's own among them.
    pub(super) len: usize,
    /// Minutes of flying, and the last node.
    pub(super) flown: i32,
    pub(super) last: usize,
}

/// A position of a draft.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) node: &'a Node,
    pub(super) landed: &'a [Block],
    pub(super) inherited: Money,
}

impl Draft {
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

    /// Starts again with the first `len` nodes of `track`.
    #[inline]
    pub(super) fn begin(&mut self, group: &Group, track: usize, len: usize) {
        self.pieces.clear();
        self.pieces.push(Piece { track, end: len, ..Piece::default() });
        self.costs.clear();
        self.delay_change = Money::ZERO;
        self.len = len;
        self.last = group.tracks[track].nodes[len - 1] as usize;
        self.flown = group.nodes[self.last].flown;
    }

    /// Goes on with the nodes of `track` from `start` up to `end`.
    #[inline]
    pub(super) fn append(&mut self, group: &Group, track: usize, start: usize, end: usize) {
        if start == end {
            return;
        }
        let nodes = &group.tracks[track].nodes[start..end];
        let first_row = self.costs.len();
        self.rows.reserve(first_row + nodes.len());
        let mut previous = self.last;
        let before = &self.pieces[self.pieces.len() - 1];
        let mut own_inbound = before.repriced == before.end - before.start;
        for &index in nodes {
            let (index, row) = (index as usize, self.costs.len());
            let node = &group.nodes[index];
            let (inbound, landed) = match own_inbound {
                true => self.rows.pair(row - 1, row),
                false => (group.landed.row(previous), self.rows.row_mut(row)),
            };
            let connection = Connection {
                inbound,
                ground: Ground::turn(node.departure - group.nodes[previous].ready),
                primary: group.context.problem.delays.row(node.stop as usize),
                before: group.landed.row(index),
            };
            let carried = group.context.kernel.carry(connection, landed);
            self.costs.push(carried.cost);
            self.delay_change += carried.cost - node.inherited;
            if !carried.changed {
                break;
            }
            (previous, own_inbound) = (index, true);
        }
        let repriced = self.costs.len() - first_row;
        self.pieces.push(Piece { track, start, end, at: self.len, repriced, first_row });
        self.len += nodes.len();
        self.last = nodes[nodes.len() - 1] as usize;
        self.flown += group.nodes[self.last].flown - group.nodes[nodes[0] as usize].flown_before();
    }

    /// Keeps only the first `len` nodes, which must include all of the first piece.
    pub(super) fn truncate(&mut self, group: &Group, len: usize) {
        self.pieces.retain(|piece| piece.at < len);
        (self.len, self.flown, self.delay_change) = (len, 0, Money::ZERO);
        for piece in &mut self.pieces {
            piece.end = piece.end.min(piece.start + len - piece.at);
            piece.repriced = piece.repriced.min(piece.end - piece.start);
            let nodes = &group.tracks[piece.track].nodes[piece.start..piece.end];
            for (&node, &cost) in nodes[..piece.repriced].iter().zip(&self.costs[piece.first_row..])
            {
                self.delay_change += cost - group.nodes[node as usize].inherited;
            }
            self.last = nodes[nodes.len() - 1] as usize;
            self.flown +=
                group.nodes[self.last].flown - group.nodes[nodes[0] as usize].flown_before();
        }
        let last = self.pieces[self.pieces.len() - 1];
        self.costs.truncate(last.first_row + last.repriced);
    }

    #[inline(always)]
    pub(super) fn view<'a>(&'a self, group: &'a Group, position: usize) -> View<'a> {
        let piece = &self.pieces[self.pieces[1..].iter().filter(|p| p.at <= position).count()];
        let offset = position - piece.at;
        let index = group.tracks[piece.track].nodes[piece.start + offset] as usize;
        let node = &group.nodes[index];
        let (landed, inherited) = if offset < piece.repriced {
            let row = piece.first_row + offset;
            (self.rows.row(row), self.costs[row])
        } else {
            (group.landed.row(index), node.inherited)
        };
        View { node, landed, inherited }
    }

    /// Writes the new delays into the group, and the draft's nodes to `nodes`. The tracks stay as
    /// they are, since another draft may still refer to them.
    pub(super) fn write(&self, group: &mut Group, nodes: &mut Vec<u32>) {
        nodes.clear();
        for piece in &self.pieces {
            let taken = &group.tracks[piece.track].nodes[piece.start..piece.end];
            nodes.extend_from_slice(taken);
            for (row, &index) in (piece.first_row..).zip(&taken[..piece.repriced]) {
                group.landed.row_mut(index as usize).copy_from_slice(self.rows.row(row));
                group.nodes[index as usize].inherited = self.costs[row];
            }
        }
    }
}
