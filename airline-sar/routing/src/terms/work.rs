//! What the search expects of a programme's visits. Each item of a visit is taken for a job of its own,
//! side by side with the others.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_shared_model::{Minute, Money, StationOutlook};

use super::crowding::Booking;
use crate::{
    check::Check,
    problem::{AirportId, Item, Problem, SlotWork},
};

/// How a station does one kind of work.
#[derive(Clone, Default)]
pub enum Pace {
    /// In the standard time, with room for any amount.
    #[default]
    Standard,
    /// By rising window. With none, it cannot do the work.
    Quoted(Vec<Quoted>),
}

#[derive(Clone)]
pub struct Quoted {
    pub window: i32,
    pub turnaround: i32,
    /// How hard it is on the provider, from 0 to 1.
    pub burden: f64,
    /// For the workers and each other pool that it draws on: its first period, and the share that it takes.
    pub loads: Vec<(usize, i32)>,
}

/// The half hours that each of a station's pools has.
#[derive(Clone, Copy, Default)]
pub struct StationPeriods {
    pub start: Minute,
    pub count: usize,
}

/// By default, every station does all its work in the standard time.
#[derive(Clone, Default)]
pub struct WorkTerms {
    /// For each airport, then each kind of work.
    pub paces: Vec<Vec<Pace>>,
    pub periods: Vec<StationPeriods>,
    /// The stops at which no visit is to be had.
    pub refused: BTreeSet<usize>,
    /// By stop and window: what a visit is expected to cost beyond its turnaround and crowding.
    pub surcharges: BTreeMap<(usize, i32), Money>,
    /// What a provider charges: for each airport, then each kind of work. Empty for nothing.
    pub prices: Vec<Vec<Money>>,
}

/// One job, as it is expected to go.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub turnaround: i32,
    pub burden: f64,
    loads: &'a [(usize, i32)],
}

impl WorkTerms {
    #[inline]
    fn pace(&self, airport: AirportId, kind: usize) -> &Pace {
        self.paces.get(airport).and_then(|kinds| kinds.get(kind)).unwrap_or(&Pace::Standard)
    }

    /// The least ground time in which `item` can be done at an airport.
    #[inline]
    pub fn shortest_window(
        &self,
        problem: &Problem,
        airport: AirportId,
        item: &Item,
    ) -> Option<i32> {
        match self.pace(airport, item.kind) {
            _ if !item.stations[airport] => None,
            Pace::Standard => Some(item.standard_minutes),
            Pace::Quoted(quotes) => {
                let fastest = quotes.first()?.turnaround;
                Some(item.shortest_minutes.max(if problem.check.ready_by_departure {
                    fastest
                } else {
                    0
                }))
            }
        }
    }

    #[inline]
    pub(crate) fn offers(
        &self,
        problem: &Problem,
        airport: AirportId,
        item: &Item,
        window: i32,
    ) -> bool {
        self.shortest_window(problem, airport, item).is_some_and(|shortest| shortest <= window)
    }

    #[inline]
    fn job(&self, airport: AirportId, kind: usize, standard_minutes: i32, window: i32) -> Job<'_> {
        let quoted = match self.pace(airport, kind) {
            Pace::Quoted(quotes) => {
                quotes.iter().rfind(|quote| quote.window <= window).or(quotes.first())
            }
            Pace::Standard => None,
        };
        match quoted {
            Some(own) => Job { turnaround: own.turnaround, burden: own.burden, loads: &own.loads },
            None => Job { turnaround: standard_minutes, burden: 0.0, loads: &[] },
        }
    }

    #[inline]
    pub(crate) fn of_item(&self, airport: AirportId, item: &Item, window: i32) -> Job<'_> {
        self.job(airport, item.kind, item.standard_minutes, window)
    }

    #[inline]
    pub(crate) fn of_slot(&self, airport: AirportId, slot: &SlotWork, window: i32) -> Job<'_> {
        self.job(airport, slot.kind, slot.standard_minutes, window)
    }

    /// Those of a visit.
    pub fn jobs<'a>(&'a self, problem: &'a Problem, check: Check) -> impl Iterator<Item = Job<'a>> {
        let tail = &problem.rules.tails[check.aircraft].programme;
        let slot =
            check.slot.map(|_| self.of_slot(check.station, tail.slot(check.arrival), check.window));
        let items = tail.of(if slot.is_some() { 0 } else { check.scope });
        items.map(move |item| self.of_item(check.station, item, check.window)).chain(slot)
    }

    pub fn turnaround(&self, problem: &Problem, check: Check) -> i32 {
        self.jobs(problem, check).map(|job| job.turnaround).max().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn bookings<'a>(
        &self,
        airport: AirportId,
        arrival: Minute,
        job: Job<'a>,
    ) -> impl Iterator<Item = Booking> + use<'a> {
        let StationPeriods { start, count } =
            self.periods.get(airport).copied().unwrap_or_default();
        job.loads.iter().map(move |&(first, share)| {
            let periods = StationOutlook::slots(start, arrival, job.turnaround);
            Booking {
                first: (first + periods.start.min(count)) as u32,
                end: (first + periods.end.min(count)) as u32,
                share,
            }
        })
    }

    #[inline]
    pub(crate) fn price(&self, airport: AirportId, item: &Item) -> Money {
        self.prices.get(airport).map_or(Money::ZERO, |kinds| kinds[item.kind])
    }

    #[inline]
    pub(crate) fn surcharge(&self, stop: usize, window: i32) -> Money {
        self.surcharges.get(&(stop, window)).copied().unwrap_or_default()
    }
}
