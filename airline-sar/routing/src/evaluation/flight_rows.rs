//! Which row a group keeps each of its flights in.

use super::route::NO_ROW;
use crate::model::FlightId;

/// Rows are in the order of departure, so that a sweep through time stays in the cache.
///
/// A group of a large fleet has few of all flights, at no regular places. So no loop over all of them branches.
pub(super) struct FlightRows {
    /// For each flight. Those of other groups have none.
    rows: Vec<u32>,
    count: usize,
}

impl FlightRows {
    pub(super) fn new(flights: usize) -> Self {
        Self { rows: vec![NO_ROW; flights], count: 0 }
    }

    /// Gives rows to `flights` alone, from `first` on.
    pub(super) fn number(&mut self, flights: impl Iterator<Item = FlightId>, first: usize) {
        self.rows.fill(NO_ROW);
        flights.for_each(|flight| self.rows[flight] = 0);
        let mut next = first as u32;
        for row in &mut self.rows {
            // `NO_ROW` has every bit set.
            (*row, next) = (*row | next, next + u32::from(*row == 0));
        }
        self.count = next as usize - first;
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn of(&self, flight: FlightId) -> u32 {
        self.rows[flight]
    }

    /// The rows that `flights` have, in that order. No flight may come twice.
    pub(super) fn among(&self, flights: &[FlightId]) -> Vec<u32> {
        let (mut rows, mut found) = (vec![NO_ROW; self.count + 1], 0);
        for &flight in flights {
            rows[found] = self.rows[flight];
            found += usize::from(self.rows[flight] != NO_ROW);
        }
        rows.truncate(found);
        rows
    }
}
