//! Plays both plans together, one scenario at a time, on one clock.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_proto::airline::v1::DelayModel;
use tailpact_shared_model::{MAX_HORIZON_MINUTES, Minute, same_airport, two_decimals};

use super::{
    Findings,
    case::{Airline, Provider},
    findings::Figures,
    levers::flying_cost,
    minute,
    routes::{Route, Visit, Work},
    stations::Job,
};

/// An aircraft that is waiting for its team, or is on its way there.
struct Waiting<'a> {
    route: &'a Route<'a>,
    visit: &'a Visit<'a>,
    work: Work,
    may_begin: Minute,
}

struct Scenario<'a> {
    airline: &'a Airline<'a>,
    provider: Option<&'a Provider<'a>>,
    index: usize,
    /// By station.
    waiting: BTreeMap<&'a str, Vec<Waiting<'a>>>,
    /// By tail: the visits that it still waits for, and when it is ready as far as is known.
    held: BTreeMap<&'a str, (usize, Minute)>,
    /// The moments at which something may change at a station.
    agenda: BTreeSet<(Minute, &'a str)>,
    propagated: f64,
    delay_cost: f64,
    minutes_late: f64,
}

pub(super) fn price(
    airline: &Airline,
    provider: Option<&Provider>,
    routes: &[Route],
    findings: &mut Findings,
) {
    let (mut propagated, mut delay_cost, mut minutes_late) = (0.0, 0.0, 0.0);
    for (index, weight) in airline.weights.iter().enumerate() {
        let mut scenario = Scenario {
            airline,
            provider,
            index,
            waiting: BTreeMap::new(),
            held: BTreeMap::new(),
            agenda: BTreeSet::new(),
            propagated: 0.0,
            delay_cost: 0.0,
            minutes_late: 0.0,
        };
        routes.iter().for_each(|route| scenario.fly(route, 0, None));
        if let Err(name) = scenario.dispatch() {
            return findings.unpriceable(
                "workers",
                format!("{name} never gets its team in scenario {}", index + 1),
            );
        }
        propagated += weight * scenario.propagated;
        delay_cost += weight * scenario.delay_cost;
        minutes_late += weight * scenario.minutes_late;
    }
    let total: f64 = airline.weights.iter().sum();
    let visits = || routes.iter().flat_map(|route| &route.visits);
    let (delay_cost, check_cost) =
        (delay_cost / total, visits().map(|visit| visit.fee).sum::<f64>());
    let is_priced = airline
        .settings
        .check_types
        .iter()
        .any(|own| own.early_cost() > 0.0 || own.end_cost() > 0.0);
    let interval_cost =
        is_priced.then(|| routes.iter().map(|route| route.interval_cost).sum::<f64>());
    let changes = routes.iter().flat_map(|route| {
        let current = route.flights.iter().map(|flight| &flight.given.tail);
        current.filter(|tail| !tail.is_empty() && **tail != route.aircraft.tail)
    });
    let change_cost = airline.settings.change_cost.map(|each| each * changes.count() as f64);
    let change_cost = [change_cost, visit_change_cost(airline, routes)]
        .into_iter()
        .flatten()
        .reduce(|flights, visits| flights + visits);
    let levers = [
        flying_cost(airline, routes),
        findings.levers.ferry,
        findings.levers.fleet,
        findings.levers.cancel,
        findings.levers.broken,
    ];
    let [flying_cost, ferry_cost, fleet_cost, cancel_cost, break_cost] =
        levers.map(|cost| cost.map(two_decimals));
    let restaffing = provider.and_then(|provider| restaffing_cost(provider, routes));
    let minutes_moved =
        || airline.flights.values().map(|flight| f64::from(flight.shift().abs())).sum::<f64>();
    let retiming_cost =
        airline.settings.retiming.map(|own| own.cost_per_minute() * minutes_moved());
    let labour_cost =
        provider.map(|provider| visits().map(|visit| labour(provider, visit)).sum::<f64>());
    let late_cost =
        provider.map(|provider| provider.given.late_cost_per_minute() * minutes_late / total);
    findings.figures = Some(Figures {
        visits: visits().count(),
        propagated_minutes: two_decimals(propagated / total),
        delay_cost: two_decimals(delay_cost),
        check_cost: two_decimals(check_cost),
        change_cost: change_cost.map(two_decimals),
        interval_cost: interval_cost.map(two_decimals),
        retiming_cost: retiming_cost.map(two_decimals),
        flying_cost,
        ferry_cost,
        fleet_cost,
        cancel_cost,
        break_cost,
        provider_change_cost: restaffing.map(two_decimals),
        airline_cost: two_decimals(
            delay_cost
                + check_cost
                + change_cost.unwrap_or(0.0)
                + interval_cost.unwrap_or(0.0)
                + retiming_cost.unwrap_or(0.0)
                + levers.into_iter().flatten().sum::<f64>(),
        ),
        labour_cost: labour_cost.map(two_decimals),
        late_cost: late_cost.map(two_decimals),
        provider_cost: labour_cost
            .zip(late_cost)
            .map(|(labour, late)| two_decimals(labour + late + restaffing.unwrap_or(0.0))),
    });
}

/// For the visits, slots aside, that a re-plan has and the earlier plan did not.
fn visit_change_cost(airline: &Airline, routes: &[Route]) -> Option<f64> {
    let (each, replan) = airline.settings.visit_change_cost.zip(airline.given.replan.as_ref())?;
    let new = routes.iter().flat_map(|route| {
        route.visits.iter().filter(|visit| {
            let after =
                visit.flown.checked_sub(1).map_or("", |last| &route.flights[last].given.flight);
            !visit.is_slot
                && !replan
                    .visits
                    .iter()
                    .any(|own| own.tail == route.aircraft.tail && own.after == after)
        })
    });
    Some(each * new.count() as f64)
}

/// For the visits that it had too, with another team or start.
fn restaffing_cost(provider: &Provider, routes: &[Route]) -> Option<f64> {
    let (each, replan) = provider.given.change_cost.zip(provider.given.replan.as_ref())?;
    let changed = routes.iter().flat_map(|route| {
        route.visits.iter().filter(|visit| {
            let mut coming =
                replan.visits.iter().filter(|own| minute(own.start) >= minute(replan.now));
            let earlier = coming.rfind(|own| {
                own.tail == route.aircraft.tail
                    && minute(own.arrival) == visit.arrival
                    && same_airport(&own.station, visit.station)
            });
            earlier
                .zip(visit.work)
                .is_some_and(|(own, work)| (own.team, minute(own.start)) != (work.team, work.start))
        })
    });
    Some(each * changed.count() as f64)
}

fn labour(provider: &Provider, visit: &Visit) -> f64 {
    visit.work.map_or(0.0, |work| {
        let factor = provider
            .station(visit.station)
            .map_or(1.0, |station| station.shift_at(work.start).0.cost_factor);
        let hours = provider.given.team_cost_hours.unwrap_or(50.0);
        provider.given.team_cost[&work.team] * factor * visit.workload_hours / hours
    })
}

impl<'a> Scenario<'a> {
    /// Flies on from the ground time after `from` flights, until the provider is needed.
    /// `released` is when it is ready in that ground time, once the provider has done its visits.
    fn fly(&mut self, route: &'a Route<'a>, from: usize, mut released: Option<Minute>) {
        let late = route
            .aircraft
            .late_minutes
            .get(self.index)
            .or(route.aircraft.late_minutes.first())
            .filter(|_| from == 0);
        let (mut landed, mut propagated) = (route.after(from).1 + late.copied().unwrap_or(0), 0);
        for flown in from..=route.flights.len() {
            let Some(ready) = released.take().or_else(|| self.stand(route, flown, landed)) else {
                return;
            };
            if let Some(flight) = route.flights.get(flown) {
                let accumulates = self.airline.settings.delay_model() == DelayModel::Accumulating
                    && route.visits_after(flown).is_empty();
                propagated =
                    (ready - flight.departure).max(if accumulates { propagated } else { 0 });
                self.propagated += f64::from(propagated);
                self.delay_cost += self.airline.delay_cost(propagated);
                landed =
                    (flight.arrival + propagated + flight.primary[self.index]).min(Minute::NEVER);
            }
        }
    }

    /// When it is ready after a ground time, or none if that is up to the provider.
    fn stand(&mut self, route: &'a Route<'a>, flown: usize, landed: Minute) -> Option<Minute> {
        let (visits, mut awaited) = (route.visits_after(flown), 0);
        // A programme's visits go on beside the turn. The one check takes its place.
        let turns = visits.is_empty() || self.airline.has_programme;
        let mut ready = landed + if turns { route.turn_after(flown) } else { 0 };
        for visit in visits {
            let landed = landed.max(visit.arrival);
            match self.provider.zip(visit.work) {
                Some((provider, work)) => {
                    let may_begin = work.start.max(landed + provider.given.handover_minutes());
                    self.waiting.entry(visit.station).or_default().push(Waiting {
                        route,
                        visit,
                        work,
                        may_begin,
                    });
                    self.agenda.insert((may_begin, visit.station));
                    awaited += 1;
                }
                None => ready = ready.max(landed + visit.standard_minutes),
            }
        }
        if awaited > 0 {
            self.held.insert(&route.aircraft.tail, (awaited, ready));
        }
        (awaited == 0).then_some(ready)
    }

    fn release(&mut self, waiting: &Waiting<'a>, end: Minute) {
        let held = self.held.entry(&waiting.route.aircraft.tail).or_insert((1, end));
        *held = (held.0 - 1, held.1.max(end));
        if let (0, ready) = *held {
            self.fly(waiting.route, waiting.visit.flown, Some(ready));
        }
    }

    /// Fails with the name of a visit that waits without end.
    fn dispatch(&mut self) -> Result<(), &'a str> {
        let Some(provider) = self.provider else {
            return Ok(());
        };
        let mut running: BTreeMap<&str, Vec<Job>> = BTreeMap::new();
        while let Some((now, airport)) = self.agenda.pop_first() {
            let (station, jobs) =
                (provider.station(airport).ok_or(airport)?, running.entry(airport).or_default());
            jobs.retain(|job| job.end > now || job.begin >= station.shift_at(now).0.start);
            let queue = self.waiting.entry(airport).or_default();
            let mut present: Vec<_> =
                queue.extract_if(.., |waiting| waiting.may_begin <= now).collect();
            present.sort_by_key(|waiting| {
                (waiting.work.start, waiting.visit.arrival, &waiting.route.aircraft.tail)
            });
            for waiting in present {
                let job = waiting.visit.job(waiting.work, now);
                if station.shortages(job, jobs).is_empty() {
                    jobs.push(job);
                    self.agenda.insert((job.end, airport));
                    self.minutes_late += f64::from((job.end - waiting.visit.due).max(0));
                    self.release(&waiting, job.end);
                } else if now - waiting.may_begin > MAX_HORIZON_MINUTES {
                    return Err(&waiting.visit.name);
                } else {
                    self.agenda.insert((station.next_change(now), airport));
                    self.waiting.entry(airport).or_default().push(waiting);
                }
            }
        }
        Ok(())
    }
}
