//! What the airline knows of one of the provider's stations.

use std::collections::BTreeMap;

use tailpact_routing::internal::Booking;
use tailpact_shared_model::Minute;

use super::{
    asks::choices,
    quotes::{Lateness, TurnaroundQuote},
    room::Room,
};

#[derive(Clone, Default)]
pub(super) struct Station {
    /// By workload, then the fastest first. None for a workload means that it does no such checks.
    pub(super) quotes: Vec<TurnaroundQuote>,
    pub(super) room: Room,
    /// Under a programme: how many it has in each half hour, of each licence and of bays, which have no name.
    pub(super) pools: BTreeMap<String, Vec<i32>>,
}

impl Station {
    pub(super) fn quotes_for(&self, workload: usize) -> &[TurnaroundQuote] {
        let [from, to] = [workload, workload + 1]
            .map(|bound| self.quotes.partition_point(|quote| quote.workload < bound));
        &self.quotes[from..to]
    }

    /// The quote that the provider works at if it is not hurried.
    pub(super) fn natural_quote(
        &self,
        workload: usize,
        lateness: &Lateness,
        window: i32,
    ) -> Option<TurnaroundQuote> {
        let quotes = self.quotes_for(workload);
        let natural = choices(quotes, lateness, i32::MAX, 0.0);
        quotes.get(natural.iter().rfind(|choice| choice.window <= window)?.quote).copied()
    }

    /// `first` is the number of this station's first half hour among all.
    pub(super) fn booking(&self, first: usize, arrival: Minute, quote: TurnaroundQuote) -> Booking {
        let periods = self.room.periods(arrival, quote.turnaround);
        Booking {
            first: (first + periods.start) as u32,
            end: (first + periods.end) as u32,
            share: quote.share,
        }
    }
}
