//! What the airline knows of one of the provider's stations.

use std::collections::BTreeMap;

use tailpact_routing::{
    Problem,
    internal::{Period, PlannedVisit, WHOLE_CHECK},
};
use tailpact_shared_model::{
    Band, Pool, Quote, StationOutlook, StationWork, Steering, Visit, WorkOrder,
};

use super::{
    asks::choices,
    lean::{Lean, PacedWork},
    parameters::{LEAN_PRICE, LEAN_STEEPNESS, STEERED_STEEPNESS},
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
    pub(super) lean: Option<Lean>,
}

/// How a visit is expected to go, if the provider is not hurried.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    /// Until the station has the heads for it.
    pub(super) wait: i32,
    pub(super) turnaround: i32,
    /// Of the workers' room, in checks.
    pub(super) share: f64,
}

impl Station {
    /// Takes in its outlook on `order`. `quoted` are the kinds that it covers, each with its workload.
    pub(super) fn read(
        &mut self,
        order: &WorkOrder,
        (published, work, steering): (&StationOutlook, Option<&StationWork>, Option<&Steering>),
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
        self.lean = steering.map(|steering| Lean::new(steering, &load));
        if !self.bands().is_empty() {
            self.room = Room::default();
        }
        self.room.read(
            published,
            steering.map_or(&published.room, |steering| &steering.room),
            load,
        );
        if self.lean.as_ref().is_some_and(|lean| lean.bands.is_empty()) {
            self.room
                .half_hours
                .iter_mut()
                .for_each(|half_hour| half_hour.surcharge = half_hour.surcharge.max(LEAN_PRICE));
        }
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

    /// `minute` is the cost of a minute of delay.
    pub(super) fn prices(&self, minute: f64) -> impl Iterator<Item = Period> {
        let steepness = match &self.lean {
            None => 0,
            Some(lean) if lean.bands.is_empty() => LEAN_STEEPNESS,
            Some(_) => STEERED_STEEPNESS,
        };
        self.room.prices(minute, steepness)
    }

    pub(super) fn bands(&self) -> &[Band] {
        self.lean.as_ref().map_or(&[], |lean| &lean.bands)
    }

    /// None if none of the visit's work is quoted.
    pub(super) fn expected(
        &self,
        problem: &Problem,
        planned: PlannedVisit,
        visit: &Visit,
    ) -> Option<Expected> {
        planned.jobs(problem).find(|&(kind, _)| !self.quotes_for(kind).is_empty())?;
        let lateness = Lateness::of(&visit.landed, &problem.scenarios);
        let quoted = |(kind, standard): (usize, i32)| {
            let (quotes, window) = (self.quotes_for(kind), visit.due - visit.arrival);
            let paced = self
                .paces(kind, problem.tariff.top_rate())
                .and_then(|paces| paces.offers(visit.arrival, &lateness));
            if let Some(offer) = paced.iter().flatten().rfind(|offer| offer.window <= window) {
                return Expected {
                    wait: offer.wait,
                    turnaround: offer.turnaround,
                    share: f64::from(offer.share) / WHOLE_CHECK,
                };
            }
            let natural = choices(quotes, &lateness, i32::MAX, 0.0)
                .into_iter()
                .rfind(|choice| choice.window <= window);
            let quote = natural.and_then(|choice| quotes.get(choice.quote));
            let (turnaround, share) =
                quote.map_or((standard, 0), |quote| (quote.turnaround, quote.share));
            Expected { wait: 0, turnaround, share: f64::from(share) / WHOLE_CHECK }
        };
        planned.jobs(problem).map(quoted).reduce(|all, job| Expected {
            wait: all.wait.max(job.wait),
            turnaround: all.turnaround.max(job.turnaround),
            share: all.share + job.share,
        })
    }

    /// None unless it is on a lean roster. `minute` is the cost of a minute of delay.
    pub(super) fn paces(&self, kind: usize, minute: f64) -> Option<PacedWork> {
        Some(self.lean.as_ref()?.paced(self.room.start, self.quotes_for(kind), minute))
    }
}
