//! The terms that the airline searches on, given what it has learnt of the provider.

use std::collections::BTreeMap;

use tailpact_routing::{
    Problem,
    internal::{Crowding, Item, Landing, Offer, Period, Releases, Service, Terms, WHOLE_CHECK},
};
use tailpact_shared_model::{Enquiry, Minute, Money, Pool};

use super::{
    asks::{Choice, choices},
    knowledge::Knowledge,
    parameters::{SURPRISE_RECURS, USUAL_PRICE},
    quotes::{Lateness, TurnaroundQuote},
    station::Station,
};
use crate::candidate::{Candidate, quotable_kinds};

/// How far the airline goes out of its way for the provider, whose consent it needs.
#[derive(Clone, Copy)]
pub(super) struct Tactic {
    /// The expected minutes of delay that a sooner due time must save.
    pub(super) worthwhile: f64,
    /// Multiplies the price of crowding.
    pub(super) caution: f64,
}

impl Tactic {
    /// Any saving at all is worth a sooner due time.
    pub(super) const SELFISH: Self = Self { worthwhile: 0.0, caution: 1.0 };
}

impl Knowledge {
    /// Standard times wherever the provider may do the work. `stations` are those that it said it has.
    pub(super) fn served(&self, problem: &Problem, stations: &[String]) -> Terms {
        let mut terms = Terms::standard(problem);
        for (airport, services) in terms.services.iter_mut().enumerate() {
            for (kind, service) in services.iter_mut().enumerate() {
                service.offers = (!self.can_do(problem, stations, airport, kind)).then(Vec::new);
            }
        }
        // A re-plan must be able to keep a visit that was agreed in less than the standard time.
        for (&landing, agreed) in problem.replan.iter().flat_map(|replan| &replan.visits) {
            let (Some(turnaround), airport) = (agreed.turnaround, problem.airport_of(landing))
            else {
                continue;
            };
            let items = problem.rules.tails[agreed.aircraft].programme.useful_items();
            let offer = |item: &Item| Offer {
                turnaround: turnaround.clamp(1, item.standard_minutes),
                ..Offer::default()
            };
            let offers = items
                .filter(|item| self.can_do(problem, stations, airport, item.kind))
                .map(|item| (item.kind, vec![offer(item)]));
            terms.after(landing).offers.extend(offers);
        }
        terms
    }

    /// The same, but for the visits and slots that it expects to be refused.
    pub(super) fn refusing(&self, mut terms: Terms) -> Terms {
        self.refused.iter().for_each(|&landing| terms.after(landing).refused = true);
        terms.refused_slots.clone_from(&self.waived_slots);
        terms
    }

    /// What to expect of every ground time, if flights land about as late as in `standing`.
    pub(super) fn terms(&self, problem: &Problem, standing: &Candidate, tactic: Tactic) -> Terms {
        let (mut terms, minute) =
            (self.refusing(Terms::standard(problem)), problem.tariff.top_rate());
        let wanted = problem.wanted_work();
        for (airport, services) in terms.services.iter_mut().enumerate() {
            let Some(station) = self.station(airport) else {
                services.iter_mut().for_each(|service| service.offers = Some(Vec::new()));
                continue;
            };
            let mut periods = Periods {
                crowding: &mut terms.crowding,
                firsts: BTreeMap::new(),
                station,
                minute: minute * tactic.caution,
            };
            for (kind, enquiry) in quotable_kinds(problem).iter().enumerate() {
                if wanted.contains(&(airport, kind)) && !self.unquoted.contains(&kind) {
                    services[kind] = periods.service(kind, enquiry);
                }
            }
        }
        let mut paced = BTreeMap::new();
        let mut expect = |aircraft: usize,
                          (landing, arrival): (Landing, Minute),
                          lateness: &dyn Fn() -> Lateness| {
            let (airport, tail) =
                (problem.airport_of(landing), &problem.rules.tails[aircraft].programme);
            let Some(station) = self.station(airport) else { return };
            let lateness = lateness();
            for item in tail
                .useful_items()
                .filter(|item| item.stations[airport] && !station.quotes_for(item.kind).is_empty())
            {
                let paced = paced
                    .entry((airport, item.kind))
                    .or_insert_with(|| station.paces(item.kind, minute));
                if let Some(offers) =
                    paced.as_ref().and_then(|paced| paced.offers(arrival, &lateness))
                {
                    terms.after(landing).offers.push((item.kind, offers));
                    continue;
                }
                let quotes = station.quotes_for(item.kind);
                let choices = choices(quotes, &lateness, item.standard_minutes, tactic.worthwhile);
                let offers =
                    choices.iter().map(|choice| offer(quotes, choice, tactic.worthwhile * minute));
                terms.after(landing).offers.push((item.kind, offers.collect()));
            }
        };
        (0..problem.aircraft.len()).for_each(|aircraft| {
            expect(
                aircraft,
                (Landing::Start(aircraft), problem.aircraft[aircraft].available),
                &Lateness::default,
            )
        });
        let ready = standing.ready_times().unwrap_or_default();
        let mut aircraft = standing
            .solution
            .trips(problem)
            .flat_map(|trip| trip.legs.iter().map(move |_| trip.aircraft));
        // On a lean roster, one plan's queues say little of how late the next plan's flights will land.
        let turnarounds = Vec::from_iter(standing.asks.iter().map(|ask| ask.turnaround));
        let releases = if self.has_lean_station() {
            Releases::Turnarounds(&turnarounds)
        } else {
            Releases::Answered(&ready)
        };
        standing.solution.simulate_watching(problem, releases, |leg, landed| {
            if let Some((aircraft, flight)) = aircraft.next().zip(leg.flight) {
                expect(aircraft, (Landing::Flight(flight), leg.arrival), &|| {
                    Lateness::of(landed, &problem.scenarios)
                });
            }
        });
        for (&(landing, window), &surprise) in
            self.surprises.iter().filter(|(_, surprise)| **surprise > 0.0)
        {
            terms
                .after(landing)
                .surcharges
                .push((window, Money::new(surprise * minute * SURPRISE_RECURS)));
        }
        terms
    }
}

/// `surcharge` is for asking for a sooner due time.
fn offer(quotes: &[TurnaroundQuote], choice: &Choice, surcharge: f64) -> Offer {
    Offer {
        window: choice.window,
        wait: 0,
        turnaround: quotes[choice.quote].turnaround,
        share: quotes[choice.quote].share,
        sooner: choice.sooner,
        surcharge: Money::new(choice.sooner.map_or(0.0, |_| surcharge)),
        burden: choice.burden(quotes.len()),
    }
}

/// Adds a station's half hours to the crowding: those of its workers, and of each pool that some work draws on.
struct Periods<'a> {
    crowding: &'a mut Crowding,
    firsts: BTreeMap<Option<&'a String>, usize>,
    station: &'a Station,
    /// The price of a minute of delay.
    minute: f64,
}

impl<'a> Periods<'a> {
    fn service(&mut self, kind: usize, enquiry: &Enquiry) -> Service {
        let (station, quotes) = (self.station, self.station.quotes_for(kind));
        let taken = station.pools.keys().map(|name| (name, Pool::taken_by(name, &enquiry.work)));
        let pools = taken
            .filter(|&(_, heads)| heads > 0)
            .map(|(name, heads)| (self.first(Some(name)), heads * WHOLE_CHECK as i32));
        let average = |(quote, published): (usize, &TurnaroundQuote)| {
            offer(quotes, &Choice { window: published.window, quote, sooner: None }, 0.0)
        };
        Service {
            pools: pools.collect(),
            workers: self.first(None),
            offers: Some(quotes.iter().enumerate().map(average).collect()),
            start: station.room.start,
            half_hours: station.room.half_hours.len(),
            price: Money::ZERO,
        }
    }

    fn first(&mut self, pool: Option<&'a String>) -> usize {
        let Self { crowding: Crowding(periods), firsts, station, minute } = self;
        *firsts.entry(pool).or_insert_with(|| {
            let (first, price) = (periods.len(), Money::new(USUAL_PRICE * *minute / WHOLE_CHECK));
            let period = |&count: &i32| Period {
                room: count.clamp(0, 1_000_000) * WHOLE_CHECK as i32,
                price,
                steepness: 0,
            };
            match pool {
                Some(name) => periods.extend(station.pools[name].iter().map(period)),
                None => periods.extend(station.prices(*minute)),
            }
            periods.resize(first + station.room.half_hours.len(), period(&0));
            first
        })
    }
}
