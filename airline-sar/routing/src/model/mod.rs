//! The airline's validated, immutable problem.

mod closures;
mod constraint;
mod counters;
mod holding;
mod leg;
pub(crate) mod names;
mod programme;
mod replan;
mod retiming;
mod rows;
mod rules;
mod schedule;
mod tariff;

use std::{collections::BTreeSet, ops::RangeInclusive};

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Money, Scenarios, name_key, same_airport};

pub(crate) use closures::{Closures, Curfew, Curfews};
pub(crate) use constraint::{Constraint, Kind, Stand};
pub(crate) use counters::{Counters, Limits, Usage};
pub use leg::{Landing, Leg};
pub use programme::Item;
pub(crate) use programme::{Programme, Scope, Slot, TailProgramme, joined, members};
pub(crate) use replan::{Agreed, Replan};
pub(crate) use retiming::{Neighbour, Retiming, Series, Transfer};
pub(crate) use rows::{Block, LANES, Rows};
pub(crate) use rules::{Balance, FerryRules, PreferredInbound, Reserve, Rules, TailRules};
pub use schedule::AirportId;
pub(crate) use schedule::{Aircraft, FleetId, Flight, FlightId};
pub(crate) use tariff::{Tariff, Tier};

pub(crate) const WEEK: i32 = 7 * MINUTES_PER_DAY;
pub(crate) const MAX_BLOCK_MINUTES: i32 = 2 * MINUTES_PER_DAY;
pub(crate) const PRIMARY_DELAY: RangeInclusive<i32> = -MINUTES_PER_DAY..=WEEK;

/// A [`Case`](crate::input::Case) that has been found valid.
#[derive(Clone)]
pub struct Problem {
    /// By stated departure, then name, so that the order of rows in a file changes nothing.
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
    pub(crate) nodes: usize,
    /// The least ground time for each fleet at each airport.
    pub(crate) turns: Vec<i32>,
    #[doc(hidden)]
    pub tariff: Tariff,
    /// Slack never absorbs inherited delay, as in the paper.
    pub(crate) accumulate_delay: bool,
    #[doc(hidden)]
    pub programme: Programme,
    #[doc(hidden)]
    pub rules: Rules,
    #[doc(hidden)]
    pub retiming: Option<Retiming>,
    #[doc(hidden)]
    pub replan: Option<Replan>,
    #[doc(hidden)]
    pub scenarios: Scenarios,
    /// A row of primary delays for each flight, then how late each aircraft starts, then zeros for any ferry.
    pub(crate) delays: Rows,
    #[doc(hidden)]
    pub tolerance_percent: f64,
}

#[doc(hidden)]
impl Problem {
    /// Numbers the nodes, where aircraft can stand in for each other: one fleet at one airport.
    #[inline]
    pub(crate) fn node(&self, fleet: FleetId, airport: AirportId) -> usize {
        fleet * self.airports.len() + airport
    }

    /// A kept connection has a node to itself, so that no other aircraft ever stands in there.
    #[inline]
    pub fn is_private(&self, node: usize) -> bool {
        node >= self.turns.len()
    }

    #[inline]
    pub(crate) fn turn(&self, fleet: FleetId, airport: AirportId) -> i32 {
        self.turns[self.node(fleet, airport)]
    }

    /// The row of `delays` for a flight, or with `None` for a ferry.
    #[inline]
    pub(crate) fn primary_row(&self, flight: Option<FlightId>) -> usize {
        flight.unwrap_or(self.flights.len() + self.aircraft.len())
    }

    /// The row of `delays` that says how late `aircraft` starts.
    #[inline]
    pub(crate) fn start_row(&self, aircraft: usize) -> usize {
        self.flights.len() + aircraft
    }

    #[inline]
    pub(crate) fn programme_of(&self, aircraft: usize) -> &TailProgramme {
        &self.rules.tails[aircraft].programme
    }

    /// The minutes that `aircraft` has for a visit after it lands for the last time, at `landed`.
    #[inline]
    pub(crate) fn last_window(&self, aircraft: usize, landed: Minute) -> i32 {
        let programme = &self.programme;
        match self.rules.end {
            Some(end) if programme.is_one_check => (end - landed).min(WEEK),
            Some(end) => end - landed,
            None if !programme.is_one_check => {
                (programme.end - landed).max(0) + programme.longest_minutes
            }
            None if self.rules.continues => self.programme_of(aircraft).standard_minutes(1),
            None => WEEK,
        }
    }

    /// By any of its names.
    pub fn airport(&self, name: &str) -> Option<AirportId> {
        let exact = self.airports.binary_search_by(|known| known.as_str().cmp(name)).ok();
        exact.or_else(|| self.airports.iter().position(|known| same_airport(known, name)))
    }

    pub(crate) fn fleet(&self, name: &str) -> Option<usize> {
        self.fleets.iter().position(|known| name_key(known) == name_key(name))
    }

    pub(crate) fn tail(&self, name: &str) -> Option<usize> {
        self.aircraft.binary_search_by(|known| known.tail.as_str().cmp(name)).ok()
    }

    pub fn airport_of(&self, landing: Landing) -> AirportId {
        match landing {
            Landing::Flight(flight) => self.flights[flight].destination,
            Landing::Start(aircraft) => self.aircraft[aircraft].airport,
            Landing::Ferry { airport, .. } => airport,
        }
    }

    /// Each airport, with each kind of work that a plan could have done there.
    pub fn wanted_work(&self) -> BTreeSet<(AirportId, usize)> {
        let mut all = BTreeSet::new();
        for TailRules { programme, .. } in &self.rules.tails {
            for item in programme.useful_items() {
                let stations = (0..self.airports.len()).filter(|&airport| item.stations[airport]);
                all.extend(stations.map(|airport| (airport, item.kind)));
            }
            all.extend(programme.slots.iter().map(|slot| (slot.station, slot.kind)));
        }
        all
    }

    /// The earlier plan's visit after a landing, whichever tail had it.
    #[inline]
    pub fn agreed(&self, landing: Landing) -> Option<Agreed> {
        self.replan.as_ref()?.visits.get(&landing).copied()
    }

    /// What a re-plan pays for those of the check types in `scope` that `aircraft` did not have after `landing`.
    #[inline]
    pub(crate) fn cost_of_moving(&self, aircraft: usize, landing: Landing, scope: Scope) -> Money {
        let tail = self.programme_of(aircraft);
        if self.replan.is_none() || tail.of(scope).all(|item| item.change_cost == 0.0) {
            return Money::ZERO;
        }
        let agreed = self.agreed(landing).filter(|agreed| agreed.aircraft == aircraft);
        let moved = scope & !agreed.map_or(0, |agreed| agreed.scope);
        tail.of(moved).map(|item| Money::new(item.change_cost)).sum()
    }

    /// Whether a visit of `aircraft` after `landing` is one that a re-plan pays for.
    #[inline]
    pub(crate) fn is_new_visit(&self, aircraft: usize, landing: Landing) -> bool {
        self.replan.is_some()
            && self.agreed(landing).is_none_or(|agreed| agreed.aircraft != aircraft)
    }

    /// From the first aircraft's availability to the last landing, at the stated times.
    pub fn horizon(&self) -> (Minute, Minute) {
        let landings = self.flights.iter().map(|flight| flight.arrival);
        let times = landings.chain(self.aircraft.iter().map(|aircraft| aircraft.available));
        (times.clone().min().unwrap_or_default(), times.max().unwrap_or_default())
    }

    /// Whether a plan may ferry, use another fleet, cancel at a price, hold a flight, or do without a slot or a reserve.
    pub fn has_levers(&self) -> bool {
        let may_waive = |tail: &TailRules| {
            tail.programme.slots.iter().any(|slot| slot.break_cost.is_some())
                || tail.reserve.as_ref().is_some_and(|reserve| reserve.break_cost.is_some())
        };
        self.may_hold()
            || self.rules.may_break_commitments
            || self.has_priced_levers()
            || self.rules.tails.iter().any(may_waive)
    }

    /// Whether a plan may ferry, use another fleet, or cancel at a price.
    pub(crate) fn has_priced_levers(&self) -> bool {
        let has_lever =
            |flight: &Flight| flight.cancel_cost.is_some() || !flight.substitutes.is_empty();
        self.rules.ferry.is_some() || self.flights.iter().any(has_lever)
    }

    /// Of the flights, counting those that move together as one.
    pub(crate) fn movable_share(&self) -> f64 {
        self.retiming.as_ref().map_or(0.0, |Retiming { series, .. }| {
            let movable = series.iter().filter(|series| series.shifts.len() > 1);
            movable.count() as f64 / series.len() as f64
        })
    }

    /// Whether leaving `leg` open departs from the current assignment.
    pub(crate) fn had_a_tail(&self, leg: &Leg) -> bool {
        leg.flight.is_some_and(|flight| self.flights[flight].current.is_some())
    }

    pub(crate) fn may_stay_open(&self, flight: FlightId) -> bool {
        self.rules.partial || self.flights[flight].cancel_cost.is_some()
    }
}
