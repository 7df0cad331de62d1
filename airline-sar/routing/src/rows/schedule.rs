//! Flights, aircraft and delays.

use tailpact_shared_model::Minute;

/// One leg.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Flight {
    /// A name that no other leg has.
    pub flight: String,
    pub origin: String,
    pub destination: String,
    pub departure: Option<Minute>,
    pub arrival: Option<Minute>,
    pub fleet: String,
    /// Its current assignment.
    pub tail: String,
    /// Only `tail` may fly it.
    pub fixed: bool,
    /// In place of that in the settings.
    pub cancel_cost: Option<f64>,
    /// With one, being `fixed` is a preference.
    pub break_cost: Option<f64>,
    /// It is held until then at least, whichever tail flies it. Only with holding.
    pub not_before: Option<Minute>,
}

/// An aircraft as the plan finds it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Aircraft {
    pub tail: String,
    pub fleet: String,
    pub airport: String,
    pub available: Option<Minute>,
    /// Since `last_check`, as are the take-offs.
    pub flying_minutes: i32,
    pub takeoffs: i32,
    pub last_check: Option<Minute>,
    /// From `available` until it can leave.
    pub turn_minutes: i32,
    /// How late it starts: one figure, or one for each scenario.
    pub late_minutes: Vec<i32>,
}

/// A flight's primary delay in each scenario; negative where it gains time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FlightDelays {
    pub flight: String,
    pub minutes: Vec<i32>,
}

/// A flight's whole propagated delay is charged at the rate of the first tier that holds it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DelayTier {
    /// None in the last tier.
    pub up_to_minutes: Option<i32>,
    pub per_minute: Option<f64>,
}

impl Flight {
    /// Gives it to `aircraft`, whatever its fleet.
    pub(crate) fn fix_to(&mut self, aircraft: &Aircraft, break_cost: Option<f64>) {
        (self.tail, self.fixed, self.break_cost) = (aircraft.tail.clone(), true, break_cost);
        if break_cost.is_none() {
            self.fleet.clone_from(&aircraft.fleet);
        }
    }
}
