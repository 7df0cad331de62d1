//! Plays both plans together, one scenario at a time, on one clock.

use std::collections::BTreeMap;

use tailpact_proto::airline::v1::DelayModel;
use tailpact_shared_model::{Minute, two_decimals};

use super::{
    Findings,
    case::{Airline, Flight, Provider},
    changes::{check_change_cost, visit_change_cost},
    dispatch::{Begun, Dispatch},
    findings::Figures,
    holding,
    levers::flying_cost,
    providers::Books,
    routes::{Route, Visit},
};

/// A route with all that is the same in every scenario looked up once.
struct Itinerary<'a> {
    route: &'a Route<'a>,
    ground_times: Vec<GroundTime<'a>>,
    /// The flights' own delays, scenario after scenario.
    primary: Vec<i32>,
}

struct GroundTime<'a> {
    visits: &'a [Visit<'a>],
    /// What the aircraft needs on the ground apart from its visits.
    turn: i32,
    next: Option<&'a Flight<'a>>,
}

impl<'a> Itinerary<'a> {
    fn new(airline: &Airline, route: &'a Route<'a>) -> Self {
        let ground_time = |flown: usize| {
            let visits = route.visits_after(flown);
            // A programme's visits go on beside the turn. The one check takes its place.
            let turns = visits.is_empty() || airline.has_programme;
            let next = route.flights.get(flown).copied();
            GroundTime { visits, turn: if turns { route.turn_after(flown) } else { 0 }, next }
        };
        let primary = (0..airline.weights.len())
            .flat_map(|scenario| route.flights.iter().map(move |flight| flight.primary[scenario]));
        let ground_times = (0..=route.flights.len()).map(ground_time).collect();
        Self { route, ground_times, primary: primary.collect() }
    }
}

struct Scenario<'a> {
    airline: &'a Airline<'a>,
    index: usize,
    stations: Dispatch<'a, &'a Itinerary<'a>>,
    /// By tail: the visits that it still waits for, and when it is ready as far as is known.
    held: BTreeMap<&'a str, (usize, Minute)>,
    propagated: f64,
    delay_cost: f64,
}

pub(super) fn price(
    airline: &Airline,
    providers: &[Provider],
    routes: &[Route],
    findings: &mut Findings,
) {
    // For each provider, its minutes late and the cost of its extras.
    let (mut propagated, mut delay_cost, mut played) = (0.0, 0.0, vec![[0.0; 2]; providers.len()]);
    let itineraries = Vec::from_iter(routes.iter().map(|route| Itinerary::new(airline, route)));
    for (index, weight) in airline.weights.iter().enumerate() {
        let mut scenario = Scenario {
            airline,
            index,
            stations: Dispatch::new(providers, index),
            held: BTreeMap::new(),
            propagated: 0.0,
            delay_cost: 0.0,
        };
        itineraries.iter().for_each(|itinerary| scenario.fly(itinerary, 0, None));
        if let Err(name) = scenario.dispatch() {
            return findings.unpriceable(
                "workers",
                format!("{name} never gets its team in scenario {}", index + 1),
            );
        }
        propagated += weight * scenario.propagated;
        delay_cost += weight * scenario.delay_cost;
        for (nth, [late, extra]) in played.iter_mut().enumerate() {
            *late += weight * scenario.stations.minutes_late[nth];
            *extra += weight * scenario.stations.extra_cost(nth);
        }
    }
    let total: f64 = airline.weights.iter().sum();
    let visits = || routes.iter().flat_map(|route| &route.visits);
    let (delay_cost, check_cost) =
        (delay_cost / total, visits().map(|visit| visit.fee).sum::<f64>());
    let is_priced = airline
        .settings
        .check_types
        .iter()
        .any(|check| check.early_cost() > 0.0 || check.end_cost() > 0.0);
    let interval_cost =
        is_priced.then(|| routes.iter().map(|route| route.interval_cost).sum::<f64>());
    let changes = routes.iter().flat_map(|route| {
        let current = route.flights.iter().map(|flight| &flight.given.tail);
        current.filter(|tail| !tail.is_empty() && **tail != route.aircraft.tail)
    });
    let change_cost = airline.settings.change_cost.map(|each| each * changes.count() as f64);
    let change_cost =
        [change_cost, visit_change_cost(airline, routes), check_change_cost(airline, routes)]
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
    let books = providers.iter().enumerate().zip(played);
    let books = Vec::from_iter(
        books.map(|(provider, sums)| Books::of(provider, visits(), sums.map(|sum| sum / total))),
    );
    // Each company rounds its own.
    let sum = |part: fn(&Books) -> Option<f64>| {
        books.iter().filter_map(part).map(two_decimals).reduce(|all, cost| two_decimals(all + cost))
    };
    let prices = books.iter().filter_map(|books| books.income).chain(findings.stated_prices);
    let price_cost = prices.reduce(|all, price| all + price);
    let named = providers.iter().zip(&books).filter(|(provider, _)| !provider.name.is_empty());
    findings.providers =
        named.map(|(provider, books)| (provider.name.to_owned(), books.rounded())).collect();
    let minutes_moved =
        || airline.flights.values().map(|flight| f64::from(flight.shift().abs())).sum::<f64>();
    let retiming_cost =
        airline.settings.retiming.map(|retiming| retiming.cost_per_minute() * minutes_moved());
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
        price_cost: price_cost.map(two_decimals),
        provider_change_cost: sum(|books| books.change),
        airline_cost: two_decimals(
            delay_cost
                + check_cost
                + change_cost.unwrap_or(0.0)
                + interval_cost.unwrap_or(0.0)
                + retiming_cost.unwrap_or(0.0)
                + price_cost.unwrap_or(0.0)
                + levers.into_iter().flatten().sum::<f64>(),
        ),
        labour_cost: sum(|books| Some(books.labour)),
        late_cost: sum(|books| Some(books.late)),
        extra_cost: sum(|books| books.extra),
        payroll_cost: sum(|books| books.payroll),
        provider_cost: sum(|books| Some(books.total())),
    });
}

impl<'a> Scenario<'a> {
    /// Flies on from the ground time after `from` flights, until the provider is needed.
    /// `released` is when it is ready in that ground time, once the provider has done its visits.
    fn fly(&mut self, itinerary: &'a Itinerary<'a>, from: usize, mut released: Option<Minute>) {
        let route = itinerary.route;
        let late = route
            .aircraft
            .late_minutes
            .get(self.index)
            .or(route.aircraft.late_minutes.first())
            .filter(|_| from == 0);
        let (mut landed, mut propagated) = (route.after(from).1 + late.copied().unwrap_or(0), 0);
        let accumulates = self.airline.settings.delay_model() == DelayModel::Accumulating;
        let primary = &itinerary.primary[self.index * route.flights.len()..];
        for (flown, ground) in itinerary.ground_times.iter().enumerate().skip(from) {
            let ready = match released.take() {
                None if ground.visits.is_empty() => Some(landed + ground.turn),
                None => self.stand(itinerary, ground, landed),
                known => known,
            };
            let Some((ready, flight)) = ready.zip(ground.next) else { return };
            let carried = if accumulates && ground.visits.is_empty() { propagated } else { 0 };
            propagated = (ready - flight.departure).max(carried);
            let leaves;
            [leaves, landed] =
                holding::times(self.airline, flight, flight.departure + propagated, primary[flown]);
            let delay = leaves - flight.departure + flight.held;
            if delay > 0 {
                self.propagated += f64::from(delay);
                self.delay_cost += self.airline.delay_cost(delay);
            }
        }
    }

    /// When it is ready after a ground time, or none if that is up to the provider.
    fn stand(
        &mut self,
        itinerary: &'a Itinerary<'a>,
        ground: &GroundTime<'a>,
        landed: Minute,
    ) -> Option<Minute> {
        let (mut ready, mut awaited) = (landed + ground.turn, 0);
        for visit in ground.visits {
            let landed = landed.max(visit.arrival);
            match visit.ready {
                _ if self.stations.expect(itinerary, visit, landed) => awaited += 1,
                Some(minutes) => ready = ready.max(visit.arrival + minutes[self.index]),
                None => ready = ready.max(landed + visit.standard_minutes),
            }
        }
        if awaited > 0 {
            self.held.insert(&itinerary.route.aircraft.tail, (awaited, ready));
        }
        (awaited == 0).then_some(ready)
    }

    /// Fails with the name of a visit that waits without end.
    fn dispatch(&mut self) -> Result<(), &'a str> {
        let mut begun = Vec::new();
        while self.stations.step(&mut begun)? {
            for Begun { owner: itinerary, visit, end } in begun.drain(..) {
                let held = self.held.entry(&itinerary.route.aircraft.tail).or_insert((1, end));
                *held = (held.0 - 1, held.1.max(end));
                if let (0, ready) = *held {
                    self.fly(itinerary, visit.flown, Some(ready));
                }
            }
        }
        Ok(())
    }
}
