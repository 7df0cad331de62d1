//! What a rule can demand of one tail. The search, the proofs and the messages know only demands,
//! not the rules that make them.

use tailpact_shared_model::Minute;

use super::{AirportId, Flight, Problem, Stop};

#[derive(Clone)]
pub(crate) struct Demand {
    pub(crate) need: Need,
    /// The stable name that `tailpact check` also uses.
    pub(crate) rule: &'static str,
    /// Follows "must", as in `fly "XX104"`.
    pub(crate) words: String,
    /// Where the case makes it.
    pub(crate) field: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Need {
    Fly(usize),
    /// Never land there.
    Avoid(AirportId),
    Stand(Stand),
    /// Stand, and be checked meanwhile.
    Visit(Stand),
}

/// Be on the ground from one time to another. Both are `NEVER` for the end of the plan.
#[derive(Clone, Copy)]
pub(crate) struct Stand {
    /// None for anywhere.
    pub(crate) airport: Option<AirportId>,
    pub(crate) from: Minute,
    pub(crate) until: Minute,
}

/// An aircraft with the flights that it is to fly, in order.
#[derive(Clone, Copy)]
pub(crate) struct Trip<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) aircraft: usize,
    pub(crate) flights: &'a [usize],
}

impl Trip<'_> {
    /// The stop that follows the first `flown` flights.
    pub(crate) fn stop(&self, flown: usize) -> usize {
        match flown {
            0 => self.problem.first_stop(self.aircraft),
            _ => self.flights[flown - 1],
        }
    }

    pub(crate) fn ground(&self, flown: usize) -> Stop {
        self.problem.stop(self.stop(flown))
    }

    /// How many flights have landed by `time`.
    pub(crate) fn flown_by(&self, time: Minute) -> usize {
        self.flights.partition_point(|&flight| self.problem.flights[flight].arrival <= time)
    }
}

impl Need {
    /// How far a trip is from meeting it, in steps that a search can take one by one. 0 if it does.
    pub(crate) fn shortfall(&self, trip: Trip) -> usize {
        let flights = &trip.problem.flights;
        match *self {
            // Flights are numbered by departure, so a trip's are sorted.
            Self::Fly(flight) => usize::from(trip.flights.binary_search(&flight).is_err()),
            Self::Avoid(airport) => trip
                .flights
                .iter()
                .filter(|&&flight| flights[flight].destination == airport)
                .count(),
            Self::Stand(stand) | Self::Visit(stand) => {
                let flown = trip.flown_by(stand.from);
                let later = trip.flights[flown..].iter();
                let in_the_way = later.take_while(|&&next| flights[next].departure < stand.until);
                let elsewhere = stand.airport.is_some_and(|at| at != trip.ground(flown).airport);
                in_the_way.count() + usize::from(elsewhere)
            }
        }
    }

    /// Whether no trip that meets it can fly `leg`.
    pub(crate) fn forbids(&self, leg: &Flight) -> bool {
        match *self {
            Self::Fly(_) => false,
            Self::Avoid(airport) => leg.destination == airport,
            Self::Stand(stand) | Self::Visit(stand) => {
                leg.arrival > stand.from && leg.departure < stand.until
            }
        }
    }

    /// What flying a flight adds to the shortfall of any trip.
    pub(crate) fn toll(&self, flight: usize, leg: &Flight) -> i64 {
        let brings = match *self {
            Self::Fly(own) => i64::from(own == flight),
            Self::Stand(Stand { airport: Some(at), from, .. })
            | Self::Visit(Stand { airport: Some(at), from, .. })
                if leg.arrival <= from =>
            {
                i64::from(leg.destination == at) - i64::from(leg.origin == at)
            }
            _ => 0,
        };
        i64::from(self.forbids(leg)) - brings
    }

    pub(crate) fn stand(&self) -> Option<Stand> {
        match *self {
            Self::Stand(stand) | Self::Visit(stand) => Some(stand),
            Self::Fly(_) | Self::Avoid(_) => None,
        }
    }
}
