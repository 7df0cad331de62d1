//! What a controller may do at a price, and what it costs to fly. Flights and aircraft go by their `id` here.

use std::{collections::BTreeMap, ops::Add};

use tailpact_shared_model::Money;

use super::{
    constraint::Constraint,
    schedule::{AirportId, FleetId, Flight},
};

pub struct Levers {
    /// A flight whose id is beyond these is a ferry.
    pub flights: Vec<FlightLevers>,
    pub tails: Vec<TailLevers>,
    pub ferry: Option<FerryRules>,
    /// For each fleet at each airport.
    pub(crate) turns: Vec<i32>,
}

#[derive(Clone, Default)]
pub struct FlightLevers {
    /// As the case states it.
    pub fleet: FleetId,
    /// The other fleets that may fly it, and at what price.
    pub(crate) substitutes: Vec<(FleetId, f64)>,
    pub(crate) cancel_cost: Option<f64>,
    /// The tail that should fly it.
    pub(crate) owner: Option<Wish>,
    /// The flights that it should follow.
    pub(crate) follows: Vec<Wish>,
}

/// A preference for one tail or flight.
#[derive(Clone)]
pub(crate) struct Wish {
    pub(crate) id: usize,
    pub(crate) break_cost: f64,
    /// Follows "should".
    pub(crate) words: String,
}

#[derive(Clone, Default)]
pub struct TailLevers {
    /// For an hour and for a flight, by origin and destination. None is for any, and all that fit add up.
    pub(crate) rates: BTreeMap<[Option<AirportId>; 2], [f64; 2]>,
    /// Where it should stand, or not land. Each has a `break_cost`.
    pub(crate) preferences: Vec<Constraint>,
}

pub struct FerryRules {
    pub(crate) cost: f64,
    pub(crate) cost_per_hour: f64,
    /// From each airport to each.
    pub(crate) minutes: Vec<Vec<Option<i32>>>,
}

/// The parts of a plan's cost that levers add.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LeverCosts {
    pub flying: Money,
    pub ferry: Money,
    pub fleet: Money,
    pub cancel: Money,
    pub broken: Money,
}

/// A preference that a plan does not keep.
#[derive(Clone)]
pub struct Broken {
    pub aircraft: usize,
    pub rule: &'static str,
    /// Follows "should".
    pub words: String,
    pub cost: f64,
}

impl Levers {
    pub(crate) fn cancel_cost(&self, flight: &Flight) -> Option<f64> {
        // A ferry that is not flown costs nothing.
        self.flights.get(flight.id).map_or(Some(0.0), |own| own.cancel_cost)
    }

    /// The price of giving `flight` to an aircraft of `fleet`, if that is allowed.
    pub(crate) fn fleet_cost(&self, flight: &Flight, fleet: FleetId) -> Option<f64> {
        match self.flights.get(flight.id).filter(|own| own.fleet != fleet) {
            Some(own) => Some(own.substitutes.iter().find(|other| other.0 == fleet)?.1),
            None => Some(0.0),
        }
    }
}

impl TailLevers {
    #[inline]
    pub(crate) fn flying_cost(&self, flight: &Flight) -> f64 {
        let hours = f64::from(flight.arrival - flight.departure) / 60.0;
        let price = |[hour, each]: &[f64; 2]| hour * hours + each;
        match self.rates.last_key_value() {
            None => 0.0,
            Some(([None, None], rates)) => price(rates),
            Some(_) => {
                let (from, to) = (Some(flight.origin), Some(flight.destination));
                let keys = [[None, None], [from, None], [None, to], [from, to]];
                keys.iter().filter_map(|key| self.rates.get(key)).map(price).sum()
            }
        }
    }
}

impl FerryRules {
    pub(crate) fn price(&self, minutes: i32) -> f64 {
        self.cost + self.cost_per_hour * f64::from(minutes) / 60.0
    }
}

impl LeverCosts {
    pub fn parts(self) -> [Money; 5] {
        [self.flying, self.ferry, self.fleet, self.cancel, self.broken]
    }

    pub fn from_parts([flying, ferry, fleet, cancel, broken]: [Money; 5]) -> Self {
        Self { flying, ferry, fleet, cancel, broken }
    }

    pub(crate) fn total(self) -> Money {
        self.parts().into_iter().sum()
    }
}

impl Add for LeverCosts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_parts(std::array::from_fn(|at| self.parts()[at] + other.parts()[at]))
    }
}
