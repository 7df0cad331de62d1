//! All providers as one, for the search.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_routing::{
    Problem,
    internal::{AirportId, Landing},
};
use tailpact_shared_model::{Money, SLOT_MINUTES, same_airport};

use super::{Market, Supplier};
use crate::{
    candidate::Candidate,
    negotiation::{
        knowledge::Knowledge,
        parameters::USUAL_PRICE,
        room::HalfHour,
        station::{Expected, Station},
    },
};

impl Market {
    /// Those whose outlook has the airport.
    pub(super) fn at(&self, airport: AirportId) -> impl Iterator<Item = (&Supplier, &Station)> {
        self.suppliers.iter().filter_map(move |supplier| {
            Some((supplier, supplier.knowledge.stations.as_ref()?.get(&airport)?))
        })
    }

    pub(in crate::negotiation) fn combine(
        &self,
        known: &mut Knowledge,
        problem: &Problem,
        latest: &Candidate,
        standing: &Candidate,
    ) {
        let station =
            |airport| Some((airport, self.station(problem, airport, [latest, standing])?));
        known.stations = Some((0..problem.airports.len()).filter_map(station).collect());
        known.unquoted = self
            .suppliers
            .iter()
            .flat_map(|supplier| supplier.knowledge.unquoted.clone())
            .collect();

        // A visit need not wait at one provider if it would not at another.
        let least = |&(landing, window): &(Landing, i32)| {
            let there = self.at(problem.airport_of(landing));
            let each = there
                .map(|(supplier, _)| supplier.knowledge.surprises.get(&(landing, window)).copied());
            Some(((landing, window), each.reduce(|all, surprise| Some(all?.min(surprise?)))??))
        };
        known.surprises = self
            .suppliers
            .iter()
            .flat_map(|supplier| supplier.knowledge.surprises.keys())
            .filter_map(least)
            .collect();
    }

    /// It works at the pace of the cheapest. What the cheapest have no room for costs the higher price of another,
    /// or where all are full, the waiting.
    fn station(
        &self,
        problem: &Problem,
        airport: AirportId,
        [latest, standing]: [&Candidate; 2],
    ) -> Option<Station> {
        let order = &standing.proposal;
        let here = Vec::from_iter(
            (0..order.visits.len())
                .filter(|&at| same_airport(&order.visits[at].station, &problem.airports[airport])),
        );
        let mean_price = |supplier: &Supplier| {
            let all: Money = here.iter().map(|&at| supplier.prices.of_visit(order, at)).sum();
            Money::new(all.amount() / here.len().max(1) as f64)
        };
        let mut all = Vec::from_iter(
            self.at(airport).map(|(supplier, station)| (mean_price(supplier), station)),
        );
        all.sort_by_key(|&(price, station)| (station.quotes.is_empty(), price));
        let (least, mut one) = all.first().map(|&(price, station)| (price, station.clone()))?;
        all.retain(|(_, station)| {
            !station.quotes.is_empty() && station.room.start == one.room.start
        });
        if all.len() < 2 {
            return Some(one);
        }
        for (_, other) in &all[1..] {
            let quoted = BTreeSet::from_iter(one.quotes.iter().map(|quote| quote.kind));
            one.quotes.extend(other.quotes.iter().filter(|quote| !quoted.contains(&quote.kind)));
            add_pools(&mut one.pools, &other.pools, one.room.half_hours.len());
            one.lean = one.lean.zip(other.lean.as_ref()).map(|(lean, other)| lean.with(other));
        }
        one.quotes.sort_by_key(|quote| quote.kind);

        let (mut load, mut taken, mut count) = (vec![0.0; one.room.half_hours.len()], 0.0, 0.0);
        let visits = latest.solution.visits().zip(&latest.proposal.visits);
        for (check, visit) in visits.filter(|(check, _)| check.station == airport) {
            let Some(Expected { wait, turnaround, share }) = one.expected(problem, check, visit)
            else {
                continue;
            };

            load[one.room.periods(check.arrival + wait, turnaround)]
                .iter_mut()
                .for_each(|load| *load += share);
            (taken, count) =
                (taken + share * f64::from(turnaround) / f64::from(SLOT_MINUTES), count + 1.0);
        }
        let dearer = all.iter().map(|&(price, _)| price).find(|&price| price > least);
        // In minutes of delay, for each check and half hour.
        let overflow = dearer
            .map(|price| (price - least).amount() * count / taken / problem.tariff.top_rate());
        for (at, half_hour) in one.room.half_hours.iter_mut().enumerate() {
            let room = |dearest: Money| -> f64 {
                let within = all.iter().filter(|&&(price, _)| price <= dearest);
                within
                    .filter_map(|(_, station)| station.room.half_hours.get(at))
                    .map(HalfHour::believed)
                    .sum()
            };
            let (published, surcharge) = match overflow {
                Some(price) if price < USUAL_PRICE && load[at] < room(Money::MAX) => {
                    (room(least), price - USUAL_PRICE)
                }
                Some(price) if price >= USUAL_PRICE => (room(least), half_hour.surcharge),
                _ if all.iter().all(|(_, station)| !station.bands().is_empty()) => {
                    let each =
                        all.iter().filter_map(|(_, station)| station.room.half_hours.get(at));
                    (
                        room(Money::MAX),
                        each.map(|half_hour| half_hour.surcharge).fold(f64::MAX, f64::min),
                    )
                }
                _ => (room(Money::MAX), 0.0),
            };
            *half_hour = HalfHour { published, surcharge, ..HalfHour::default() };
        }
        Some(one)
    }
}

fn add_pools(
    all: &mut BTreeMap<String, Vec<i32>>,
    more: &BTreeMap<String, Vec<i32>>,
    half_hours: usize,
) {
    for (name, held) in more {
        let sums = all.entry(name.clone()).or_insert_with(|| vec![0; half_hours]);
        sums.iter_mut().zip(held).for_each(|(sum, held)| *sum = sum.saturating_add(*held));
    }
}
