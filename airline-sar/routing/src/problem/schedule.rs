//! The flights and the aircraft.

use tailpact_shared_model::Minute;

use super::checks::Counters;

/// An index into the problem's airports.
pub type AirportId = usize;
/// An index into the problem's fleets.
pub type FleetId = usize;

#[derive(Clone)]
pub struct Flight {
    pub name: String,
    pub origin: AirportId,
    pub destination: AirportId,
    pub departure: Minute,
    pub arrival: Minute,
    pub fleet: FleetId,
    /// The minutes that those two are later than the case states them.
    pub shift: i32,
    /// Its number at the stated times, which no retiming changes.
    pub stated: usize,
    /// Its number in the case, which no ferry changes either.
    pub id: usize,
    /// The aircraft that it is assigned to now.
    pub current: Option<usize>,
    /// To its current tail.
    pub fixed: bool,
    /// The only aircraft that may fly it: it is fixed, or kept together with a flight that is.
    pub owner: Option<usize>,
    /// The least ground time after it.
    pub turn: i32,
    /// The nodes that it leaves from and lands on.
    pub from: usize,
    pub to: usize,
}

#[derive(Clone)]
pub struct Aircraft {
    pub tail: String,
    pub fleet: FleetId,
    pub airport: AirportId,
    pub available: Minute,
    /// The least ground time after that.
    pub turn: i32,
    /// Its number in the case.
    pub id: usize,
    pub counters: Counters,
}

/// The start of a ground time: a flight's landing, or an aircraft's first availability.
///
/// Stops are numbered with the flights first, then the aircraft.
#[derive(Clone, Copy)]
pub struct Stop {
    pub airport: AirportId,
    pub fleet: FleetId,
    pub node: usize,
    pub arrival: Minute,
    /// The earliest scheduled departure that can follow.
    pub ready: Minute,
}

impl Flight {
    /// The earliest scheduled departure that can follow it.
    pub fn ready(&self) -> Minute {
        self.arrival + self.turn
    }

    /// Whether `aircraft` would take it from another tail.
    pub(crate) fn is_moved_to(&self, aircraft: usize) -> bool {
        self.current.is_some_and(|tail| tail != aircraft)
    }
}
