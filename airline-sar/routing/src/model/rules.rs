//! The planners' rules and prices, in the terms that solvers know.

use std::collections::BTreeMap;

use tailpact_shared_model::{Minute, Money};

use super::{
    closures::{Closures, Curfews},
    constraint::{Constraint, Stand},
    counters::Usage,
    leg::Leg,
    programme::TailProgramme,
    schedule::{AirportId, FleetId, FlightId},
};

#[derive(Clone, Default)]
pub struct Rules {
    /// For each aircraft.
    pub tails: Vec<TailRules>,
    /// For each flight that is moved off its current tail.
    pub(crate) change_cost: f64,
    /// In a re-plan: what a change must save on top of its price. No plan pays it.
    pub(crate) least_saving: f64,
    /// When the next plan takes over.
    pub end: Option<Minute>,
    /// Whether the case says anything of its end.
    pub(crate) continues: bool,
    /// Flights with no `cancel_cost` may be left open, as a last resort.
    pub partial: bool,
    pub(crate) ferry: Option<FerryRules>,
    /// For each flight. Empty if no connection is a preference.
    pub(crate) preferred_inbounds: Vec<Vec<PreferredInbound>>,
    /// In minutes, of any flight.
    pub(crate) longest_hold: i32,
    pub(crate) closures: Closures,
    pub(crate) curfews: Curfews,
    pub(crate) balances: Vec<Balance>,
    /// In a re-plan from now on: a commitment with no price is broken where there is no other way.
    pub may_break_commitments: bool,
}

/// How many aircraft of a fleet must end the plan at an airport.
#[derive(Clone)]
pub(crate) struct Balance {
    pub(crate) fleet: FleetId,
    pub(crate) airport: AirportId,
    pub(crate) aircraft: usize,
    /// For each one short.
    pub(crate) break_cost: Option<f64>,
    /// Follows "must".
    pub(crate) description: String,
}

#[derive(Clone, Default)]
pub struct TailRules {
    pub constraints: Vec<Constraint>,
    pub reserve: Option<Reserve>,
    pub programme: TailProgramme,
    /// For an hour and for a leg, by origin and destination. None is for any, and all that fit add up.
    pub(crate) flying_rates: BTreeMap<[Option<AirportId>; 2], [f64; 2]>,
}

/// What a tail must be able to fly after the plan without a check.
#[derive(Clone)]
pub struct Reserve {
    pub(crate) usage: Usage,
    pub(crate) until: Minute,
    pub break_cost: Option<f64>,
    /// Follows "must".
    pub description: String,
}

/// A flight that another should follow on the same aircraft.
#[derive(Clone)]
pub(crate) struct PreferredInbound {
    pub(crate) inbound: FlightId,
    pub(crate) break_cost: f64,
    /// Follows "should".
    pub(crate) description: String,
}

#[derive(Clone)]
pub(crate) struct FerryRules {
    pub(crate) cost: f64,
    pub(crate) cost_per_hour: f64,
    /// From each airport to each.
    pub(crate) minutes: Vec<Vec<Option<i32>>>,
}

impl Reserve {
    /// When the flying that it stands for ends. `landed` is the last landing.
    #[inline]
    pub(crate) fn end(&self, landed: Option<Minute>) -> Minute {
        landed.map_or(self.until, |landed| landed.max(self.until))
    }
}

impl TailRules {
    #[inline]
    pub(crate) fn flying_cost(&self, leg: &Leg) -> Money {
        let hours = f64::from(leg.arrival - leg.departure) / 60.0;
        let price = |[hour, each]: &[f64; 2]| hour * hours + each;
        Money::new(match self.flying_rates.last_key_value() {
            None => 0.0,
            Some(([None, None], rates)) => price(rates),
            Some(_) => {
                let (from, to) = (Some(leg.origin), Some(leg.destination));
                let keys = [[None, None], [from, None], [None, to], [from, to]];
                keys.iter().filter_map(|key| self.flying_rates.get(key)).map(price).sum()
            }
        })
    }

    /// Its slots and outages, each with its price if it has one.
    pub(crate) fn timed_stands(&self) -> impl Iterator<Item = (Stand, Option<f64>)> {
        let priced =
            |constraint: &Constraint| Some((constraint.kind.stand()?, constraint.break_cost));
        self.constraints.iter().filter_map(priced).filter(|(stand, _)| stand.from < Minute::NEVER)
    }

    /// Those with no price.
    pub(crate) fn binding(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.constraints.iter().filter(|constraint| constraint.break_cost.is_none())
    }
}

impl Rules {
    /// What a search pays for each flight that is moved off its current tail.
    pub(crate) fn change_price(&self) -> f64 {
        self.change_cost + self.least_saving
    }

    /// Zero for a flight.
    #[inline]
    pub(crate) fn ferry_cost(&self, leg: &Leg) -> Money {
        let hours = f64::from(leg.arrival - leg.departure) / 60.0;
        let rules = self.ferry.as_ref().filter(|_| leg.flight.is_none());
        rules.map_or(Money::ZERO, |rules| Money::new(rules.cost + rules.cost_per_hour * hours))
    }

    /// The preferences that are broken if `leg` follows `inbound`.
    #[inline]
    pub(crate) fn broken_connections(
        &self,
        inbound: Option<FlightId>,
        leg: &Leg,
    ) -> impl Iterator<Item = &PreferredInbound> {
        let preferred = leg.flight.and_then(|flight| self.preferred_inbounds.get(flight));
        preferred.into_iter().flatten().filter(move |wish| Some(wish.inbound) != inbound)
    }
}
