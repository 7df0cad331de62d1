//! The flights and the aircraft, as the case states them.

use tailpact_shared_model::Minute;

use super::counters::Counters;

/// Index into the problem's airports.
pub type AirportId = usize;
/// Index into the problem's fleets.
pub(crate) type FleetId = usize;
/// Index into the problem's flights. No plan changes it.
pub(crate) type FlightId = usize;

#[derive(Clone, Default)]
pub struct Flight {
    pub name: String,
    pub origin: AirportId,
    pub destination: AirportId,
    pub departure: Minute,
    pub arrival: Minute,
    pub fleet: FleetId,
    /// The aircraft that it is assigned to now.
    pub current: Option<usize>,
    /// To its current tail.
    pub fixed: bool,
    /// The only aircraft that may fly it: it is fixed, or kept together with a flight that is.
    pub(crate) owner: Option<usize>,
    /// The nodes that it leaves from and lands on with its own fleet.
    pub from: usize,
    pub(crate) to: usize,
    /// The other fleets that may fly it, each with its price.
    pub(crate) substitutes: Vec<(FleetId, f64)>,
    pub cancel_cost: Option<f64>,
    /// It is held until then at least, and for so many minutes at most.
    pub(crate) not_before: Minute,
    pub(crate) longest_hold: i32,
    /// Cancelling it breaks a commitment.
    pub(crate) is_frozen: bool,
}

#[derive(Clone)]
pub struct Aircraft {
    pub tail: String,
    pub fleet: FleetId,
    pub airport: AirportId,
    pub available: Minute,
    /// The least ground time after that.
    pub(crate) turn: i32,
    /// Of `[check]`.
    pub(crate) counters: Counters,
}

impl Flight {
    /// Whether `aircraft` would take it from another tail.
    #[inline]
    pub(crate) fn is_moved_to(&self, aircraft: usize) -> bool {
        self.current.is_some_and(|tail| tail != aircraft)
    }

    /// The price of giving it to an aircraft of `fleet`, if that is allowed.
    #[inline]
    pub(crate) fn fleet_cost(&self, fleet: FleetId) -> Option<f64> {
        let mut allowed = [(self.fleet, 0.0)].into_iter().chain(self.substitutes.iter().copied());
        allowed.find(|&(other, _)| other == fleet).map(|(_, cost)| cost)
    }
}
