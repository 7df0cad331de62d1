//! What the airline knows of one of the provider's stations.

use std::collections::BTreeMap;

use tailpact_routing::{
    Problem,
    internal::{PlannedVisit, WHOLE_CHECK},
};
use tailpact_shared_model::{Pool, Quote, StationOutlook, StationWork, Visit, WorkOrder};

use super::{
    asks::choices,
    quotes::{Lateness, TurnaroundQuote, quotes},
    room::Room,
};

#[derive(Clone, Default)]
pub(super) struct Station {
    /// By kind of work, then the fastest first. None for a kind that was quoted means that it does no such work.
    pub(super) quotes: Vec<TurnaroundQuote>,
    pub(super) room: Room,
    /// How many it has in each half hour of each licence, and of bays, which have no name. Empty if its outlook
    /// does not tell those apart from the workers.
    pub(super) pools: BTreeMap<String, Vec<i32>>,
}

impl Station {
    /// Takes in its outlook on `order`. `quoted` are the kinds that it covers, each with its workload.
    pub(super) fn read(
        &mut self,
        order: &WorkOrder,
        (published, work): (&StationOutlook, Option<&StationWork>),
        quoted: &[(usize, f64)],
        pooled: &Lateness,
    ) {
        let of_work = work.map(StationWork::shares);
        let share = |quote: &Quote| {
            of_work.as_ref().map_or_else(|| published.share(quote), |share| share(quote))
        };
        self.quotes.retain(|quote| quoted.iter().all(|&(kind, _)| kind != quote.kind));
        for &(kind, hours) in quoted {
            self.quotes.extend(match work {
                Some(work) => {
                    quotes(kind, work.quotes.get(kind).into_iter().flatten(), &share, pooled)
                }
                None => quotes(kind, published.quotes_for(hours), &share, pooled),
            });
        }
        self.quotes.sort_by_key(|quote| quote.kind);
        let load = work.map_or_else(
            || published.load(&order.visits),
            |work| work.load(published, order, |_, quote| share(quote)),
        );
        self.room.read(published, load);
        let before = std::mem::take(&mut self.pools);
        for (work, pool) in
            work.iter().flat_map(|work| work.pools.iter().map(move |pool| (work, pool)))
        {
            let load = work
                .load(published, order, |package, _| Pool::taken_by(&pool.licence, package).into());
            // At the ceiling, the outlook only says that there are at least so many.
            let known = |at: usize| {
                before.get(&pool.licence)?.get(at).filter(|_| pool.free[at] >= pool.ceiling)
            };
            let counts = pool.free.iter().zip(load).enumerate();
            let counts =
                counts.map(|(at, (free, load))| (free + load as i32).max(*known(at).unwrap_or(&0)));
            self.pools.insert(pool.licence.clone(), counts.collect());
        }
    }

    pub(super) fn quotes_for(&self, kind: usize) -> &[TurnaroundQuote] {
        let [from, to] =
            [kind, kind + 1].map(|bound| self.quotes.partition_point(|quote| quote.kind < bound));
        &self.quotes[from..to]
    }

    /// A visit's turnaround if the provider is not hurried, and its share of the workers' room in checks. None if
    /// none of its work is quoted.
    pub(super) fn expected(
        &self,
        problem: &Problem,
        planned: PlannedVisit,
        visit: &Visit,
    ) -> Option<(i32, f64)> {
        planned.jobs(problem).find(|&(kind, _)| !self.quotes_for(kind).is_empty())?;
        let lateness = Lateness::of(&visit.landed, &problem.scenarios);
        let quoted = |(kind, standard): (usize, i32)| {
            let (quotes, window) = (self.quotes_for(kind), visit.due - visit.arrival);
            let natural = choices(quotes, &lateness, i32::MAX, 0.0)
                .into_iter()
                .rfind(|choice| choice.window <= window);
            let quote = natural.and_then(|choice| quotes.get(choice.quote));
            quote.map_or((standard, 0.0), |quote| {
                (quote.turnaround, f64::from(quote.share) / WHOLE_CHECK)
            })
        };
        planned.jobs(problem).map(quoted).reduce(|(longest, shares), (turnaround, share)| {
            (longest.max(turnaround), shares + share)
        })
    }
}
