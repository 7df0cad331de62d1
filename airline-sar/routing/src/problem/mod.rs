//! The airline's validated, immutable problem.

mod checks;
mod constraint;
mod levers;
mod programme;
mod replan;
mod retiming;
mod rules;
mod schedule;
mod tariff;

use std::sync::Arc;

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Money, Scenarios, name_key, same_airport};

use crate::rows::Rows;
pub use checks::{CheckRules, Counters, FleetChecks, Limits};
pub use constraint::{Constraint, Kind, Stand};
pub(crate) use levers::Wish;
pub use levers::{Broken, FerryRules, FlightLevers, LeverCosts, Levers, TailLevers};
pub use programme::{Item, Programme, Scope, SlotWork, TailProgramme, joined, members};
pub(crate) use replan::Landing;
pub use replan::{Agreed, Replan};
pub use retiming::{Retiming, Series, Transfer};
pub use rules::{Reserve, Rules, TailRules};
pub use schedule::{Aircraft, AirportId, FleetId, Flight, Stop};
pub use tariff::{Tariff, Tier};

/// The window of a check that nothing follows: as long as any check may need.
const OPEN_WINDOW: i32 = 7 * MINUTES_PER_DAY;

/// A [`Case`](crate::case::Case) that has been found valid.
#[derive(Clone)]
pub struct Problem {
    /// By departure, then name, so that the order of rows in a file changes nothing.
    #[doc(hidden)]
    pub flights: Vec<Flight>,
    /// By tail.
    #[doc(hidden)]
    pub aircraft: Vec<Aircraft>,
    #[doc(hidden)]
    pub airports: Vec<String>,
    #[doc(hidden)]
    pub fleets: Vec<String>,
    /// Each fleet at each airport, then one for each kept connection.
    #[doc(hidden)]
    pub nodes: usize,
    #[doc(hidden)]
    pub tariff: Tariff,
    /// Slack never absorbs inherited delay, as in the paper.
    #[doc(hidden)]
    pub accumulate_delay: bool,
    #[doc(hidden)]
    pub check: CheckRules,
    /// Where there is one, `check` has no station and no limit, and each tail's rules list its work.
    #[doc(hidden)]
    pub programme: Option<Programme>,
    #[doc(hidden)]
    pub rules: Rules,
    #[doc(hidden)]
    pub retiming: Option<Arc<Retiming>>,
    #[doc(hidden)]
    pub levers: Option<Arc<Levers>>,
    /// The slots and reserves that it was amended to do without.
    #[doc(hidden)]
    pub waived: Vec<Broken>,
    #[doc(hidden)]
    pub replan: Option<Arc<Replan>>,
    #[doc(hidden)]
    pub scenarios: Scenarios,
    /// A row for each stop: a flight's primary delays, or how late an aircraft is at its start.
    #[doc(hidden)]
    pub delays: Rows,
    #[doc(hidden)]
    pub tolerance_percent: f64,
}

#[doc(hidden)]
impl Problem {
    pub fn stops(&self) -> usize {
        self.flights.len() + self.aircraft.len()
    }

    pub fn first_stop(&self, aircraft: usize) -> usize {
        self.flights.len() + aircraft
    }

    pub fn stop(&self, stop: usize) -> Stop {
        if let Some(flight) = self.flights.get(stop) {
            return Stop {
                airport: flight.destination,
                fleet: flight.fleet,
                node: flight.to,
                arrival: flight.arrival,
                ready: flight.ready(),
            };
        }
        let aircraft = &self.aircraft[stop - self.flights.len()];
        Stop {
            airport: aircraft.airport,
            fleet: aircraft.fleet,
            node: self.node(aircraft.fleet, aircraft.airport),
            arrival: aircraft.available,
            ready: aircraft.available + aircraft.turn,
        }
    }

    pub fn stops_by_readiness(&self) -> Vec<usize> {
        let mut stops: Vec<usize> = (0..self.stops()).collect();
        stops.sort_by_cached_key(|&stop| self.stop(stop).ready);
        stops
    }

    /// Numbers the fleet-station nodes, where aircraft can stand in for each other: one fleet at one airport.
    pub fn node(&self, fleet: FleetId, airport: AirportId) -> usize {
        fleet * self.airports.len() + airport
    }

    /// A kept connection has a node to itself, so that no other aircraft ever stands in there.
    pub fn is_private(&self, node: usize) -> bool {
        node >= self.fleets.len() * self.airports.len()
    }

    pub fn checks_of(&self, aircraft: usize) -> &FleetChecks {
        &self.check.fleets[self.aircraft[aircraft].fleet]
    }

    pub fn checks_at(&self, stop: usize) -> &FleetChecks {
        &self.check.fleets[self.stop(stop).fleet]
    }

    pub fn is_at_station(&self, stop: usize) -> bool {
        self.checks_at(stop).stations[self.stop(stop).airport]
    }

    /// The window of a check at `stop`, if no flight follows.
    pub fn last_window(&self, stop: usize) -> i32 {
        match self.rules.end {
            Some(end) if self.programme.is_some() => end - self.stop(stop).arrival,
            Some(end) => (end - self.stop(stop).arrival).min(OPEN_WINDOW),
            None if let Some(programme) = &self.programme => {
                (programme.end - self.stop(stop).arrival).max(0) + programme.longest_minutes
            }
            None if self.rules.continues => self.checks_at(stop).standard_minutes,
            None => OPEN_WINDOW,
        }
    }

    /// By any of its names.
    #[doc(hidden)]
    pub fn airport(&self, name: &str) -> Option<AirportId> {
        let exact = self.airports.binary_search_by(|known| known.as_str().cmp(name)).ok();
        exact.or_else(|| self.airports.iter().position(|known| same_airport(known, name)))
    }

    pub(crate) fn fleet(&self, name: &str) -> Option<usize> {
        self.fleets.iter().position(|known| name_key(known) == name_key(name))
    }

    /// Over all flights, either way.
    pub fn minutes_moved(&self) -> i64 {
        self.flights.iter().map(|flight| i64::from(flight.shift.abs())).sum()
    }

    pub(crate) fn retiming_cost(&self) -> Money {
        Money::new(
            self.retiming
                .as_ref()
                .map_or(0.0, |own| own.cost_per_minute * self.minutes_moved() as f64),
        )
    }

    pub(crate) fn is_large_replan(&self) -> bool {
        self.replan.is_some() && self.flights.len() > crate::parameters::replan::FEW_FLIGHTS
    }

    pub fn is_ferry(&self, flight: &Flight) -> bool {
        self.levers.as_ref().is_some_and(|levers| flight.id >= levers.flights.len())
    }

    pub(crate) fn cancel_cost(&self, flight: usize) -> Option<f64> {
        self.levers.as_ref()?.cancel_cost(&self.flights[flight])
    }

    /// The earlier plan's visit after `stop`, whichever tail had it.
    #[inline]
    pub fn agreed(&self, stop: usize) -> Option<Agreed> {
        let landing = match self.flights.get(stop) {
            Some(flight) => Landing::Of(flight.id),
            None => Landing::Start(self.aircraft[stop - self.flights.len()].id),
        };
        self.replan.as_ref()?.visits.get(&landing).copied()
    }

    /// Whether a visit after `stop` is one that a re-plan pays for.
    #[inline]
    pub(crate) fn is_new_visit(&self, aircraft: usize, stop: usize) -> bool {
        self.replan.is_some()
            && self.agreed(stop).is_none_or(|own| own.aircraft != self.aircraft[aircraft].id)
    }

    /// A stop's number at the stated times.
    #[inline]
    pub fn stated(&self, stop: usize) -> usize {
        self.flights.get(stop).map_or(stop, |flight| flight.stated)
    }

    /// From the first aircraft's availability to the last landing.
    pub fn horizon(&self) -> (Minute, Minute) {
        let arrivals = (0..self.stops()).map(|stop| self.stop(stop).arrival);
        let (first, last) = (arrivals.clone().min(), arrivals.max());
        (first.unwrap_or_default(), last.unwrap_or_default())
    }
}
