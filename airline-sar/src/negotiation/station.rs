//! What the airline knows of one of the provider's stations.

use std::collections::BTreeMap;

use tailpact_routing::{
    Problem,
    internal::{Booking, Check},
};
use tailpact_shared_model::{Minute, Visit};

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

    /// A visit's turnaround, and its share of the workers' room.
    pub(super) fn expected(
        &self,
        problem: &Problem,
        check: Check,
        visit: &Visit,
    ) -> Option<(i32, i32)> {
        let window = visit.due - visit.arrival;
        if problem.programme.is_none() {
            let lateness = Lateness::of(&visit.landed, &problem.scenarios);
            let quote =
                self.natural_quote(problem.checks_at(check.stop).workload, &lateness, window)?;
            return Some((quote.turnaround, quote.share));
        }
        let quoted = |(kind, standard): (usize, i32)| {
            let quote = self.quotes_for(kind).iter().rfind(|quote| quote.window <= window);
            quote.map_or((standard, 0), |quote| (quote.turnaround, quote.share))
        };
        let jobs = kinds(problem, check).into_iter().map(quoted);
        Some(jobs.fold((0, 0), |all, own| (all.0.max(own.0), all.1 + own.1)))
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

/// The kinds of a visit's jobs, each with its standard time. With no programme, a kind is a workload.
pub(super) fn kinds(problem: &Problem, check: Check) -> Vec<(usize, i32)> {
    let (tail, standard) =
        (&problem.rules.tails[check.aircraft].programme, check.standard_minutes(problem));
    match check.slot {
        _ if problem.programme.is_none() => {
            vec![(problem.checks_of(check.aircraft).workload, standard)]
        }
        Some(_) => vec![(tail.slot(check.arrival).kind, standard)],
        None => tail.of(check.scope).map(|item| (item.kind, item.standard_minutes)).collect(),
    }
}
