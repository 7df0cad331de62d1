//! A flight or a ferry at the times that a plan gives it.

use tailpact_shared_model::Minute;

use super::{
    Problem,
    counters::Usage,
    schedule::{AirportId, FleetId, FlightId},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Leg {
    /// None for a ferry.
    pub flight: Option<FlightId>,
    pub origin: AirportId,
    pub destination: AirportId,
    pub departure: Minute,
    pub arrival: Minute,
    /// The earliest departure that can follow.
    pub ready: Minute,
    /// The minutes that a flight waits. Its times include them, and they count as delay.
    pub held: i32,
}

/// Names a ground time by what it begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Landing {
    Flight(FlightId),
    /// Before this aircraft's first leg.
    Start(usize),
    Ferry {
        airport: AirportId,
        arrival: Minute,
    },
}

impl Leg {
    #[inline]
    pub(crate) fn moved(self, minutes: i32) -> Self {
        Self {
            departure: self.departure + minutes,
            arrival: self.arrival + minutes,
            ready: self.ready + minutes,
            ..self
        }
    }

    /// So many minutes later, which a flight is held for.
    #[inline]
    pub fn waiting(self, minutes: i32) -> Self {
        Self { held: self.flight.map_or(0, |_| self.held + minutes), ..self.moved(minutes) }
    }

    /// At its scheduled time.
    #[inline]
    pub(crate) fn released(self) -> Self {
        self.waiting(-self.held)
    }

    #[inline]
    pub(crate) fn usage(&self) -> Usage {
        Usage { flying: self.arrival - self.departure, takeoffs: 1 }
    }

    /// The ground time after it, on `aircraft`, which has then flown so many legs.
    #[inline]
    pub(crate) fn landing(&self, aircraft: usize, flown: usize) -> Landing {
        match self.flight {
            Some(flight) => Landing::Flight(flight),
            None if flown == 0 => Landing::Start(aircraft),
            None => Landing::Ferry { airport: self.destination, arrival: self.arrival },
        }
    }
}

impl AsRef<Self> for Leg {
    #[inline]
    fn as_ref(&self) -> &Self {
        self
    }
}

#[doc(hidden)]
impl Problem {
    /// `flight` with an aircraft of `fleet`, `shift` minutes later than stated.
    #[inline]
    pub fn leg(&self, flight: FlightId, fleet: FleetId, shift: i32) -> Leg {
        let stated = &self.flights[flight];
        let leg = Leg {
            flight: Some(flight),
            origin: stated.origin,
            destination: stated.destination,
            departure: stated.departure,
            arrival: stated.arrival,
            ready: stated.arrival + self.turn(fleet, stated.destination),
            held: 0,
        };
        leg.moved(shift)
    }

    pub(crate) fn stated_leg(&self, flight: FlightId) -> Leg {
        self.leg(flight, self.flights[flight].fleet, 0)
    }

    /// The same leg with the turn time of `fleet`.
    #[inline]
    pub fn with_fleet(&self, leg: Leg, fleet: FleetId) -> Leg {
        Leg { ready: leg.arrival + self.turn(fleet, leg.destination), ..leg }
    }

    /// A ferry that leaves at `departure`, if the case allows one between those airports.
    pub(crate) fn ferry(
        &self,
        fleet: FleetId,
        [origin, destination]: [AirportId; 2],
        departure: Minute,
    ) -> Option<Leg> {
        let minutes = self.rules.ferry.as_ref()?.minutes[origin][destination]?;
        let arrival = departure + minutes;
        let leg = Leg { flight: None, origin, destination, departure, arrival, ..Leg::default() };
        Some(self.with_fleet(leg, fleet))
    }

    /// No ferry leaves before this.
    pub(crate) fn now(&self) -> Minute {
        self.replan.as_ref().and_then(|replan| replan.now).unwrap_or_default()
    }

    /// Where and when `aircraft` becomes available, as a leg of no length.
    #[inline]
    pub(crate) fn start(&self, aircraft: usize) -> Leg {
        let aircraft = &self.aircraft[aircraft];
        Leg {
            flight: None,
            origin: aircraft.airport,
            destination: aircraft.airport,
            departure: aircraft.available,
            arrival: aircraft.available,
            ready: aircraft.available + aircraft.turn,
            held: 0,
        }
    }

    /// The minutes that `leg` is scheduled later than the case states it.
    #[inline]
    pub fn shift(&self, leg: &Leg) -> i32 {
        leg.flight.map_or(0, |flight| leg.departure - leg.held - self.flights[flight].departure)
    }

    /// The nodes that `leg` leaves from and lands on with an aircraft of `fleet`.
    #[inline]
    pub(crate) fn nodes_of(&self, leg: &Leg, fleet: FleetId) -> [usize; 2] {
        let public = [self.node(fleet, leg.origin), self.node(fleet, leg.destination)];
        let Some(flight) = leg.flight.map(|flight| &self.flights[flight]) else { return public };
        let node = |stated: usize, public| if self.is_private(stated) { stated } else { public };
        [node(flight.from, public[0]), node(flight.to, public[1])]
    }

    /// A flight's name, or one that is made up for a ferry.
    pub fn name(&self, leg: &Leg) -> String {
        if let Some(flight) = leg.flight {
            return self.flights[flight].name.clone();
        }
        let [from, to] = [leg.origin, leg.destination].map(|airport| &self.airports[airport]);
        format!("ferry-{from}-{to}-{}", leg.departure.timestamp().strftime("%m%d-%H%M"))
    }
}
