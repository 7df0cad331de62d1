//! The airline's validated, immutable problem.

mod checks;
mod demand;
mod rules;
mod tariff;

use tailpact_shared_model::{Minute, Scenarios};

use crate::kernel::Rows;
pub(crate) use checks::{CheckRules, Counters, FleetChecks, Limits};
pub(crate) use demand::{Demand, Need, Stand, Trip};
pub(crate) use rules::{Reserve, Rules, TailRules};
pub(crate) use tariff::{Tariff, Tier};

/// An index into [`Problem::airports`].
pub(crate) type AirportId = usize;
/// An index into [`Problem::fleets`].
pub(crate) type FleetId = usize;

#[derive(Clone)]
pub(crate) struct Problem {
    /// By departure, then name, so that the order of rows in a file changes nothing.
    pub(crate) flights: Vec<Flight>,
    /// By tail.
    pub(crate) aircraft: Vec<Aircraft>,
    pub(crate) airports: Vec<String>,
    pub(crate) fleets: Vec<String>,
    /// Each fleet at each airport, then one for each kept connection.
    pub(crate) aprons: usize,
    pub(crate) tariff: Tariff,
    /// Slack never absorbs inherited delay, as in the paper.
    pub(crate) accumulate_delay: bool,
    pub(crate) check: CheckRules,
    pub(crate) rules: Rules,
    pub(crate) scenarios: Scenarios,
    /// Primary delays, a row for each flight.
    pub(crate) delays: Rows,
    pub(crate) tolerance_percent: f64,
}

#[derive(Clone)]
pub(crate) struct Flight {
    pub(crate) name: String,
    pub(crate) origin: AirportId,
    pub(crate) destination: AirportId,
    pub(crate) departure: Minute,
    pub(crate) arrival: Minute,
    pub(crate) fleet: FleetId,
    /// The aircraft that it is assigned to now.
    pub(crate) current: Option<usize>,
    /// To its current tail.
    pub(crate) fixed: bool,
    /// The only aircraft that may fly it: it is fixed, or kept together with a flight that is.
    pub(crate) owner: Option<usize>,
    /// The least ground time after it.
    pub(crate) turn: i32,
    /// The aprons that it leaves from and lands on.
    pub(crate) from: usize,
    pub(crate) to: usize,
}

#[derive(Clone)]
pub(crate) struct Aircraft {
    pub(crate) tail: String,
    pub(crate) fleet: FleetId,
    pub(crate) airport: AirportId,
    pub(crate) available: Minute,
    pub(crate) counters: Counters,
}

/// The start of a ground time: a flight's landing, or an aircraft's first availability.
///
/// Stops are numbered with the flights first, then the aircraft.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) airport: AirportId,
    pub(crate) fleet: FleetId,
    pub(crate) apron: usize,
    pub(crate) arrival: Minute,
    /// The earliest scheduled departure that can follow.
    pub(crate) ready: Minute,
}

impl Flight {
    /// The earliest scheduled departure that can follow it.
    pub(crate) fn ready(&self) -> Minute {
        self.arrival + self.turn
    }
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
                apron: flight.to,
                arrival: flight.arrival,
                ready: flight.ready(),
            };
        }
        let aircraft = &self.aircraft[stop - self.flights.len()];
        Stop {
            airport: aircraft.airport,
            fleet: aircraft.fleet,
            apron: self.apron(aircraft.fleet, aircraft.airport),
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

    /// A kept connection has an apron to itself, so that no other aircraft ever stands in there.
    pub(crate) fn is_private(&self, apron: usize) -> bool {
        apron >= self.fleets.len() * self.airports.len()
    }

    pub(crate) fn checks_of(&self, aircraft: usize) -> &FleetChecks {
        &self.check.fleets[self.aircraft[aircraft].fleet]
    }

    pub(crate) fn checks_at(&self, stop: usize) -> &FleetChecks {
        &self.check.fleets[self.stop(stop).fleet]
    }

    pub(crate) fn is_at_station(&self, stop: usize) -> bool {
        self.checks_at(stop).stations[self.stop(stop).airport]
    }

    /// From the first aircraft's availability to the last landing.
    pub(crate) fn horizon(&self) -> (Minute, Minute) {
        let arrivals = (0..self.stops()).map(|stop| self.stop(stop).arrival);
        let (first, last) = (arrivals.clone().min(), arrivals.max());
        (first.unwrap_or_default(), last.unwrap_or_default())
    }
}
