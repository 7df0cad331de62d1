//! The airline's validated, immutable problem.

mod tariff;

use tailpact_shared_model::{Minute, Scenarios};

use crate::kernel::Rows;
pub(crate) use tariff::{Tariff, Tier};

/// An index into [`Problem::airports`].
pub(crate) type AirportId = usize;
/// An index into [`Problem::fleets`].
pub(crate) type FleetId = usize;

pub(crate) struct Problem {
    /// By departure, then name, so that the order of rows in a file changes nothing.
    pub(crate) flights: Vec<Flight>,
    /// By tail.
    pub(crate) aircraft: Vec<Aircraft>,
    pub(crate) airports: Vec<String>,
    pub(crate) fleets: Vec<String>,
    pub(crate) turn: i32,
    pub(crate) tariff: Tariff,
    /// Slack never absorbs inherited delay, as in the paper.
    pub(crate) accumulate_delay: bool,
    pub(crate) check: CheckRules,
    pub(crate) scenarios: Scenarios,
    /// Primary delays, a row for each flight.
    pub(crate) delays: Rows,
    pub(crate) tolerance_percent: f64,
}

pub(crate) struct Flight {
    pub(crate) name: String,
    pub(crate) origin: AirportId,
    pub(crate) destination: AirportId,
    pub(crate) departure: Minute,
    pub(crate) arrival: Minute,
    pub(crate) fleet: FleetId,
    /// The aircraft that it is assigned to now.
    pub(crate) current: Option<usize>,
}

pub(crate) struct Aircraft {
    pub(crate) tail: String,
    pub(crate) fleet: FleetId,
    pub(crate) airport: AirportId,
    pub(crate) available: Minute,
    pub(crate) counters: Counters,
}

pub(crate) struct CheckRules {
    /// For each airport, whether it is a station.
    pub(crate) stations: Vec<bool>,
    pub(crate) workload_hours: f64,
    pub(crate) standard_minutes: i32,
    pub(crate) shortest_minutes: i32,
    pub(crate) fee: f64,
    pub(crate) limits: Limits,
    /// For every aircraft.
    pub(crate) min_visits: usize,
    pub(crate) ready_by_departure: bool,
}

/// What an aircraft has used since its last check.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counters {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
    pub(crate) since: Minute,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Limits {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
    /// In minutes.
    pub(crate) age: i32,
}

/// The start of a ground time: a flight's landing, or an aircraft's first availability.
///
/// Stops are numbered with the flights first, then the aircraft.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) airport: AirportId,
    pub(crate) fleet: FleetId,
    pub(crate) arrival: Minute,
    /// The earliest scheduled departure that can follow.
    pub(crate) ready: Minute,
}

impl Problem {
    pub(crate) fn stops(&self) -> usize {
        self.flights.len() + self.aircraft.len()
    }

    pub(crate) fn first_stop(&self, aircraft: usize) -> usize {
        self.flights.len() + aircraft
    }

    pub(crate) fn stop(&self, stop: usize) -> Stop {
        if let Some(flight) = self.flights.get(stop) {
            return Stop {
                airport: flight.destination,
                fleet: flight.fleet,
                arrival: flight.arrival,
                ready: flight.arrival + self.turn,
            };
        }
        let aircraft = &self.aircraft[stop - self.flights.len()];
        Stop {
            airport: aircraft.airport,
            fleet: aircraft.fleet,
            arrival: aircraft.available,
            ready: aircraft.available,
        }
    }

    pub(crate) fn stops_by_readiness(&self) -> Vec<usize> {
        let mut stops: Vec<usize> = (0..self.stops()).collect();
        stops.sort_by_cached_key(|&stop| self.stop(stop).ready);
        stops
    }

    /// Numbers the places where aircraft can stand in for each other: one fleet at one airport.
    pub(crate) fn apron(&self, fleet: FleetId, airport: AirportId) -> usize {
        fleet * self.airports.len() + airport
    }

    pub(crate) fn aprons(&self) -> usize {
        self.fleets.len() * self.airports.len()
    }

    /// From the first aircraft's availability to the last landing.
    pub(crate) fn horizon(&self) -> (Minute, Minute) {
        let arrivals = (0..self.stops()).map(|stop| self.stop(stop).arrival);
        let (first, last) = (arrivals.clone().min(), arrivals.max());
        (first.unwrap_or_default(), last.unwrap_or_default())
    }
}

impl Counters {
    pub(crate) fn after_check(arrival: Minute) -> Self {
        Self { since: arrival, ..Self::default() }
    }

    pub(crate) fn after(self, flight: &Flight) -> Self {
        Self {
            flying: self.flying + (flight.arrival - flight.departure),
            takeoffs: self.takeoffs + 1,
            since: self.since,
        }
    }
}

impl Limits {
    /// The setting that `counters` exceed on landing at `arrival`.
    pub(crate) fn exceeded(&self, counters: Counters, arrival: Minute) -> Option<&'static str> {
        if counters.flying > self.flying {
            Some("max_flying_hours")
        } else if counters.takeoffs > self.takeoffs {
            Some("max_takeoffs")
        } else if arrival - counters.since > self.age {
            Some("max_days")
        } else {
            None
        }
    }
}
