//! All that the airline has learnt from the provider, and the terms that it searches on as a result.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_routing::{
    Problem,
    internal::{
        AirportId, Check, Crowding, Flyer, Offer, Releases, Routing, Step, Terms, WHOLE_CHECK,
        simulate_watching,
    },
};
use tailpact_shared_model::{Money, Outlook, Visit, WorkOrder, WorkOutlook};

use super::{
    asks::{Choice, choices},
    parameters::SURPRISE_RECURS,
    programme,
    quotes::{Lateness, quotes},
    room::Outcome,
    station::Station,
};
use crate::candidate::{Ask, Candidate};

/// Stops go by their stated numbers, so that a lesson outlives a change of times.
#[derive(Clone, Default)]
pub(super) struct Knowledge {
    /// Absent before the first outlook.
    pub(super) stations: Option<BTreeMap<AirportId, Station>>,
    /// By stop and window: the waiting that a visit there last met with.
    pub(super) surprises: BTreeMap<(usize, i32), f64>,
    /// The stops at which a visit was refused, and the refusals in words.
    pub(super) refused: BTreeSet<usize>,
    pub(super) reasons: BTreeSet<String>,
    /// The workloads that have not been proposed, and so have had no quotes.
    pub(super) unquoted: BTreeSet<usize>,
    /// Refused slots, in words. There is no routing around those.
    pub(super) refused_slots: BTreeSet<String>,
    /// Whether it is proved that the slots cannot all be staffed.
    pub(super) slots_impossible: bool,
}

/// How far the airline goes out of its way for the provider, whose consent it needs.
#[derive(Clone, Copy)]
pub(super) struct Stance {
    /// The expected minutes of delay that a sooner due time must save.
    pub(super) worthwhile: f64,
    /// Multiplies the price of crowding.
    pub(super) caution: f64,
}

impl Stance {
    /// Any saving at all is worth a sooner due time.
    pub(super) const SELFISH: Self = Self { worthwhile: 0.0, caution: 1.0 };
}

pub(super) struct Expectations {
    pub(super) terms: Terms,
    /// For each stop, by window: the choice, and the turnaround that it leads to.
    choices: Vec<Vec<(Choice, i32)>>,
}

impl Expectations {
    pub(super) fn asks(&self, problem: &Problem, routing: &Routing) -> Vec<Ask> {
        let ask = |check: Check| {
            if problem.programme.is_some() {
                return Ask {
                    due: check.window,
                    turnaround: self.terms.work.turnaround(problem, check),
                };
            } else if check.slot.is_some() {
                return Ask {
                    due: check.window,
                    turnaround: self.terms.offer_for(check).turnaround,
                };
            }
            let found =
                self.choices[check.stop].iter().rfind(|(choice, _)| choice.window <= check.window);
            let (sooner, turnaround) =
                found.map_or((None, 0), |(choice, turnaround)| (choice.sooner, *turnaround));
            Ask { due: sooner.map_or(check.window, |due| due.min(check.window)), turnaround }
        };
        routing.checks(problem).map(ask).collect()
    }
}

impl Knowledge {
    /// `order` is what the provider was told.
    pub(super) fn read(&mut self, problem: &Problem, order: &WorkOrder, outlook: &WorkOutlook) {
        match problem.programme {
            Some(_) => {
                let known = self.stations.take().unwrap_or_default();
                self.stations = Some(programme::read(problem, order, outlook, known));
                self.unquoted = programme::unquoted(order, outlook);
            }
            None => self.read_workloads(problem, order, &outlook.outlook),
        }
    }

    fn read_workloads(&mut self, problem: &Problem, order: &WorkOrder, outlook: &Outlook) {
        let pooled = Lateness::pooled(order);
        let workloads = || problem.check.workloads.iter().copied().enumerate();
        if self.stations.is_none() {
            self.unquoted = (0..problem.check.workloads.len()).collect();
        }
        let mut known = self.stations.take().unwrap_or_default();
        let mut stations = BTreeMap::new();
        let visits = &order.visits;
        let is_answered = |hours: f64| {
            order.quoted_workloads.contains(&hours)
                && outlook.0.iter().any(|station| station.quotes_for(hours).next().is_some())
        };
        let quoted: Vec<_> = workloads()
            .filter(|own| {
                is_answered(own.1) || visits.iter().any(|visit| visit.workload_hours == own.1)
            })
            .collect();
        let is_quoted = |workload: usize| quoted.iter().any(|quoted| quoted.0 == workload);
        self.unquoted.retain(|&workload| !is_quoted(workload));
        for published in &outlook.0 {
            let Some(airport) = problem.airport(&published.station) else {
                continue;
            };
            let mut station = known.remove(&airport).unwrap_or_default();
            station.quotes.retain(|quote| !is_quoted(quote.workload));
            station
                .quotes
                .extend(quoted.iter().flat_map(|&quoted| quotes(published, quoted, &pooled)));
            station.quotes.sort_by_key(|quote| quote.workload);
            station.room.read(published, published.load(visits));
            stations.insert(airport, station);
        }
        self.stations = Some(stations);
    }

    /// Learns from how late a candidate's aircraft came back. The plan that stands is known to work,
    /// so whatever the lesson, it must not come to look more crowded than it was.
    pub(super) fn learn_from_releases(
        &mut self,
        problem: &Problem,
        [candidate, standing]: [&Candidate; 2],
        provider: &str,
    ) {
        let tried = self.outcomes(problem, candidate, provider);
        let standing =
            if standing.alone { Vec::new() } else { self.outcomes(problem, standing, provider) };
        for outcome in tried.iter().chain(&standing).filter(|o| o.check.slot.is_none()) {
            self.surprises.insert((outcome.stop, outcome.check.window), outcome.waiting);
        }
        for (&airport, station) in self.stations.iter_mut().flatten() {
            let here = |outcomes: &[Outcome]| {
                Vec::from_iter(outcomes.iter().filter(|o| o.check.station == airport).cloned())
            };
            station.room.learn(&here(&tried));
            station.room.admit(&here(&standing), 1.0);
        }
    }

    fn outcomes(&self, problem: &Problem, candidate: &Candidate, provider: &str) -> Vec<Outcome> {
        let problem = &*problem.retimed(&candidate.shifts);
        let visits = candidate.routing.checks(problem).zip(&candidate.proposal.visits);
        let outcome = |((check, visit), ready): ((Check, &Visit), &[i32])| {
            let station = self.listed(problem, check.stop)?;
            let (turnaround, share) = station.expected(problem, check, visit)?;
            let onward = |ready: &mut dyn Iterator<Item = i32>| {
                onward_cost(problem, &candidate.routing, check, ready)
            };
            let waiting = onward(&mut ready.iter().copied())
                - onward(&mut visit.landed.iter().map(|late| late + turnaround));
            Some(Outcome {
                check,
                stop: problem.stated(check.stop),
                periods: station.room.periods(check.arrival, turnaround),
                share: f64::from(share) / WHOLE_CHECK,
                waiting: waiting.max(0.0) / problem.tariff.top_rate().max(f64::MIN_POSITIVE),
            })
        };
        let answered = visits.zip(candidate.ready_times().unwrap_or_default()).enumerate();
        let own = answered.filter(|own| candidate.proposal.provider(own.0) == provider);
        own.filter_map(|own| outcome(own.1)).collect()
    }

    fn station(&self, problem: &Problem, stop: usize) -> Option<&Station> {
        let works =
            |station: &&Station| !station.quotes_for(problem.checks_at(stop).workload).is_empty();
        self.listed(problem, stop).filter(works)
    }

    /// The same, whether or not it has quoted the stop's workload.
    fn listed(&self, problem: &Problem, stop: usize) -> Option<&Station> {
        let station = self.stations.as_ref()?.get(&problem.stop(stop).airport);
        station.filter(|_| !self.refused.contains(&problem.stated(stop)))
    }

    /// What to expect of every ground time at any times, if flights land about as late as in `standing`. `stood` is
    /// the problem at its times.
    pub(super) fn expecting(
        &self,
        stood: &Problem,
        standing: &Candidate,
        stance: Stance,
    ) -> impl Fn(&Problem) -> Expectations {
        let mut lateness = vec![Lateness::default(); stood.stops()];
        if stood.programme.is_none() {
            let ready = standing.ready_times().unwrap_or_default();
            simulate_watching(
                stood,
                &standing.routing,
                Releases::Answered(&ready),
                |flight, landed| {
                    if self.station(stood, flight).is_some() {
                        lateness[stood.stated(flight)] = Lateness::of(landed, &stood.scenarios);
                    }
                },
            );
        }
        // Every routing has every slot, so the one that stands lists them all.
        let slots = standing
            .routing
            .checks(stood)
            .filter(|check| check.slot.is_some() && self.listed(stood, check.stop).is_some());
        let slots = Vec::from_iter(slots);
        move |problem| self.expectations(problem, (&lateness, &slots), stance)
    }

    fn expectations(
        &self,
        problem: &Problem,
        (lateness, slots): (&[Lateness], &[Check]),
        stance: Stance,
    ) -> Expectations {
        if problem.programme.is_some() {
            let minute = problem.tariff.top_rate();
            let stations = self.stations.as_ref();
            let mut terms = stations.map_or_else(
                || Terms::standard(problem),
                |known| programme::terms(problem, known, &self.unquoted, minute * stance.caution),
            );
            let numbers = problem.numbers();
            let here = |stop: usize| numbers.get(stop).copied().unwrap_or(stop);
            terms.work.refused = self.refused.iter().map(|&stop| here(stop)).collect();
            let surcharge = |(&(stop, window), &surprise): (&(usize, i32), &f64)| {
                (surprise > 0.0).then(|| {
                    ((here(stop), window), Money::new(surprise * minute * SURPRISE_RECURS))
                })
            };
            terms.work.surcharges = self.surprises.iter().filter_map(surcharge).collect();
            return Expectations { terms, choices: Vec::new() };
        }
        let minute = problem.tariff.top_rate();
        let mut crowding = Crowding::default();
        let mut first_periods = BTreeMap::new();
        for (&airport, station) in self.stations.iter().flatten() {
            first_periods.insert(airport, crowding.0.len());
            crowding.0.extend(station.room.prices(minute * stance.caution));
        }
        let mut by_stop = vec![Vec::new(); problem.stops()];
        let mut terms = Terms::new(problem, crowding, |stop| {
            let Some(station) = self.station(problem, stop) else {
                return Vec::new();
            };
            let (ground, rules) = (problem.stop(stop), problem.checks_at(stop));
            let quotes = station.quotes_for(rules.workload);
            let fastest = if problem.check.ready_by_departure { quotes[0].turnaround } else { 0 };
            let shortest = rules.shortest_minutes.max(fastest);
            let step = |choice: &Choice| {
                let quote = quotes[choice.quote];
                let offer = Offer {
                    turnaround: quote.turnaround,
                    surcharge: Money::new(
                        choice.sooner.map_or(0.0, |_| stance.worthwhile * minute),
                    ),
                    burden: choice.burden(quotes.len()),
                    booking: station.booking(first_periods[&ground.airport], ground.arrival, quote),
                };
                Step { window: choice.window.max(shortest), offer: Some(offer) }
            };
            let stated = problem.stated(stop);
            let choices =
                choices(quotes, &lateness[stated], rules.standard_minutes, stance.worthwhile);
            by_stop[stop] =
                choices.iter().map(|&choice| (choice, quotes[choice.quote].turnaround)).collect();
            let mut steps: Vec<Step> = choices.iter().map(step).collect();
            for (&(_, window), &surprise) in self.surprises.range((stated, 0)..(stated + 1, 0)) {
                let at = steps.partition_point(|step| step.window <= window);
                let Some(usual) = at.checked_sub(1).map(|at| steps[at]) else { continue };
                let surprise = Money::new(surprise * minute * SURPRISE_RECURS);
                let offer = usual
                    .offer
                    .map(|offer| Offer { surcharge: offer.surcharge + surprise, ..offer });
                steps
                    .splice(at..at, [Step { window, offer }, Step { window: window + 1, ..usual }]);
            }
            steps
        });
        for check in slots {
            let (Some(slot), Some(station)) =
                (check.slot, self.stations.as_ref().and_then(|all| all.get(&check.station)))
            else {
                continue;
            };
            let workload = problem.checks_of(check.aircraft).workload;
            if let Some(quote) = station.natural_quote(workload, &Lateness::default(), check.window)
            {
                let booking = station.booking(first_periods[&check.station], check.arrival, quote);
                terms.slots[check.aircraft][slot] =
                    Offer { turnaround: quote.turnaround, booking, ..Offer::default() };
            }
        }
        Expectations { terms, choices: by_stop }
    }
}

/// Of the delay to an aircraft's later flights, if it is `ready` from `check` so late in each scenario.
pub(super) fn onward_cost(
    problem: &Problem,
    routing: &Routing,
    check: Check,
    ready: impl Iterator<Item = i32>,
) -> f64 {
    let mut flyer = Flyer::new(problem, check.arrival);
    flyer.release(ready);
    let flights = routing.0[check.aircraft].flights();
    flights
        .filter(|&flight| problem.flights[flight].departure > check.arrival)
        .for_each(|flight| flyer.fly(flight));
    flyer.delay_cost()
}
