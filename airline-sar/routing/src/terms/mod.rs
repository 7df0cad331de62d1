//! What the search expects of work in each ground time: how long it takes, what it costs, and how much of a
//! station's room it needs. Each item of a visit is taken for a job of its own, side by side with the others.

mod crowding;
mod paces;

use std::collections::{BTreeMap, BTreeSet};

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Money, StationOutlook};

pub use crowding::{Booking, Crowding, Period, WHOLE_CHECK};
pub use paces::{Pace, PacePrices, Paces};

use crate::{
    model::{AirportId, Item, Landing, Leg, Problem, Scope},
    solution::PlannedVisit,
};

/// By default, every station does all its work in the standard time, and has room for any amount.
#[derive(Clone, Default)]
pub struct Terms {
    /// For each airport, then each kind of work.
    pub services: Vec<Vec<Service>>,
    /// For each flight, or empty. Others are in `after_others`.
    after_flights: Vec<AfterLanding>,
    after_others: BTreeMap<Landing, AfterLanding>,
    /// The slots that cannot be had, by aircraft and number.
    pub refused_slots: BTreeSet<(usize, usize)>,
    /// With nothing booked.
    pub crowding: Crowding,
}

/// How a station does one kind of work.
#[derive(Clone, Default)]
pub struct Service {
    /// By rising window. None for the standard time, and empty if it cannot do the work.
    pub offers: Option<Vec<Offer>>,
    /// What a provider charges.
    pub price: Money,
    /// Its half hours begin at `start`. Each pool has `half_hours` periods in the crowding.
    pub start: Minute,
    pub half_hours: usize,
    /// The first period of the workers, and of each other pool with the share of it that a job takes.
    pub workers: usize,
    pub pools: Vec<(usize, i32)>,
}

/// How a job goes in ground times from `window` minutes up to the next offer's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Offer {
    pub window: i32,
    /// From landing to ready.
    pub turnaround: i32,
    /// From the arrival until the station has the heads for it, where the window leaves time for that.
    pub wait: i32,
    /// Of the workers' room, in hundredths of a check.
    pub share: i32,
    /// The due time that gets this turnaround, in minutes after arrival, if that is before the departure.
    pub sooner: Option<i32>,
    /// Expected beyond the fee, the price, the delay of the turnaround, and crowding.
    pub surcharge: Money,
    /// How hard it is on the provider, from 0 to 1. It only decides between plans that cost the same.
    pub burden: f64,
}

/// How long a job is in work, and its share of the workers' room meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    wait: i32,
    turnaround: i32,
    share: i32,
}

impl Offer {
    #[inline]
    pub(crate) fn load(&self) -> Load {
        Load { wait: self.wait, turnaround: self.turnaround, share: self.share }
    }
}

/// What is known of visits in one ground time.
#[derive(Clone, Default)]
pub struct AfterLanding {
    pub refused: bool,
    /// For some kinds of work, offers in place of the station's.
    pub offers: Vec<(usize, Vec<Offer>)>,
    /// By window: what a visit is expected to cost on top.
    pub surcharges: Vec<(i32, Money)>,
}

/// The terms for one ground time.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    problem: &'a Problem,
    airport: AirportId,
    services: &'a [Service],
    after: &'a AfterLanding,
}

static STANDARD: Service = Service {
    offers: None,
    price: Money::ZERO,
    start: Minute::NEVER,
    half_hours: 0,
    workers: 0,
    pools: Vec::new(),
};
static NOTHING_KNOWN: AfterLanding =
    AfterLanding { refused: false, offers: Vec::new(), surcharges: Vec::new() };

impl Terms {
    /// The default terms, with an entry for each airport and kind of work.
    pub fn standard(problem: &Problem) -> Self {
        let services = vec![Service::default(); problem.programme.useful_kinds];
        Self { services: vec![services; problem.airports.len()], ..Self::default() }
    }

    pub fn after(&mut self, landing: Landing) -> &mut AfterLanding {
        let Landing::Flight(flight) = landing else {
            return self.after_others.entry(landing).or_default();
        };
        self.after_flights.resize_with(self.after_flights.len().max(flight + 1), Default::default);
        &mut self.after_flights[flight]
    }

    #[inline]
    pub(crate) fn site<'a>(
        &'a self,
        problem: &'a Problem,
        landing: Landing,
        airport: AirportId,
    ) -> Site<'a> {
        let after = match landing {
            Landing::Flight(flight) => self.after_flights.get(flight),
            Landing::Start(_) => self.after_others.get(&landing),
            // A refusal holds for any ferry that lands at about that time.
            Landing::Ferry { airport, arrival } => {
                let ferry = |minutes: i32| Landing::Ferry { airport, arrival: arrival + minutes };
                let near = self
                    .after_others
                    .range(ferry(-MINUTES_PER_DAY / 2)..ferry(MINUTES_PER_DAY / 2));
                near.map(|(_, after)| after)
                    .find(|after| after.refused)
                    .or(self.after_others.get(&landing))
            }
        };
        let services = self.services.get(airport).map_or(&[][..], Vec::as_slice);
        Site { problem, airport, services, after: after.unwrap_or(&NOTHING_KNOWN) }
    }

    /// Each job of `visit`: its kind, and how it is expected to go.
    pub fn jobs<'a>(
        &'a self,
        problem: &'a Problem,
        visit: PlannedVisit,
    ) -> impl Iterator<Item = (usize, Offer)> {
        let site = self.site(problem, visit.landing, visit.station);
        let site = if visit.slot.is_some() { site.for_slot() } else { site };
        visit
            .jobs(problem)
            .map(move |(kind, standard)| (kind, site.job(kind, standard, visit.window)))
    }

    /// The first departure that leaves `aircraft` time for the work of `scope`, after it has `flown` so many legs and
    /// landed with `inbound`. None if it cannot be done there.
    pub(crate) fn ready_after_work(
        &self,
        problem: &Problem,
        (aircraft, flown): (usize, usize),
        inbound: &Leg,
        scope: Scope,
    ) -> Option<Minute> {
        let (tail, site) = (
            problem.programme_of(aircraft),
            self.site(problem, inbound.landing(aircraft, flown), inbound.destination),
        );
        let longest =
            tail.of(scope).try_fold(0, |most, item| Some(site.shortest_window(item)?.max(most)))?;
        let next_slot = tail
            .slots
            .iter()
            .find(|slot| inbound.arrival <= slot.start && slot.station == inbound.destination);
        let slots = next_slot
            .filter(|slot| slot.start < inbound.arrival + longest)
            .map(|slot| (slot.covers, slot.end));
        Some(tail.first_arrival(scope, inbound.arrival, slots.into_iter()) + longest)
    }

    /// From a visit's arrival to ready.
    pub fn turnaround(&self, problem: &Problem, visit: PlannedVisit) -> i32 {
        self.jobs(problem, visit).map(|(_, offer)| offer.turnaround).max().unwrap_or(0)
    }

    pub(crate) fn bookings<'a>(
        &'a self,
        problem: &'a Problem,
        visit: PlannedVisit,
    ) -> impl Iterator<Item = Booking> {
        let site = self.site(problem, visit.landing, visit.station);
        self.jobs(problem, visit)
            .flat_map(move |(kind, offer)| site.bookings(kind, visit.arrival, offer.load()))
    }
}

impl<'a> Site<'a> {
    /// A slot has its own times, so the landing before it tells nothing.
    #[inline]
    pub(crate) fn for_slot(self) -> Self {
        Self { after: &NOTHING_KNOWN, ..self }
    }

    #[inline]
    fn service(&self, kind: usize) -> &'a Service {
        self.services.get(kind).unwrap_or(&STANDARD)
    }

    #[inline]
    fn offers(&self, kind: usize) -> Option<&'a [Offer]> {
        let here = self.after.offers.iter().find(|(other, _)| *other == kind);
        here.map(|(_, offers)| offers).or(self.service(kind).offers.as_ref()).map(Vec::as_slice)
    }

    /// The least ground time in which `item` can be done here.
    #[inline]
    pub(crate) fn shortest_window(&self, item: &Item) -> Option<i32> {
        match self.offers(item.kind) {
            _ if self.after.refused || !item.stations[self.airport] => None,
            None => Some(item.standard_minutes),
            Some(offers) => {
                let fastest = offers.first()?.turnaround;
                let must_fit = self.problem.programme.ready_by_departure;
                Some(item.shortest_minutes.max(if must_fit { fastest } else { 0 }))
            }
        }
    }

    /// How `item` goes in a `window`, if it can be done in that.
    #[inline]
    pub(crate) fn offer(&self, item: &Item, window: i32) -> Option<Offer> {
        (self.shortest_window(item)? <= window)
            .then(|| self.job(item.kind, item.standard_minutes, window))
    }

    #[inline]
    pub(crate) fn job(&self, kind: usize, standard_minutes: i32, window: i32) -> Offer {
        let offers = self.offers(kind).unwrap_or_default();
        let fitting = offers.iter().rfind(|offer| offer.window <= window).or(offers.first());
        fitting.copied().unwrap_or(Offer { turnaround: standard_minutes, ..Offer::default() })
    }

    #[inline]
    pub(crate) fn bookings(
        &self,
        kind: usize,
        arrival: Minute,
        load: Load,
    ) -> impl Iterator<Item = Booking> + use<'a> {
        let service = self.service(kind);
        let workers = (service.half_hours > 0).then_some((service.workers, load.share));
        workers.into_iter().chain(service.pools.iter().copied()).map(move |(first, share)| {
            let periods =
                StationOutlook::slots(service.start, arrival + load.wait, load.turnaround);
            let [first, end] =
                [periods.start, periods.end].map(|at| (first + at.min(service.half_hours)) as u32);
            Booking { first, end, share }
        })
    }

    #[inline]
    pub(crate) fn price(&self, kind: usize) -> Money {
        self.service(kind).price
    }

    #[inline]
    pub(crate) fn surcharge(&self, window: i32) -> Money {
        let known = self.after.surcharges.iter().find(|&&(other, _)| other == window);
        known.map_or(Money::ZERO, |&(_, surcharge)| surcharge)
    }
}
