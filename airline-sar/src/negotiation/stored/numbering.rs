//! How earlier releases numbered legs and ground times. They settled ferries and waived slots once for a whole
//! negotiation, and counted those ferries among the flights.

use serde::{Deserialize, Serialize};
use tailpact_routing::{
    Problem,
    internal::{Landing, Leg},
};
use tailpact_shared_model::Minute;

/// Airports and fleets go by their position when sorted by name, and aircraft by tail.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Amendments {
    ferries: Vec<Ferry>,
    /// An aircraft, and the start of its slot. With none, it is the aircraft's reserve.
    waived: Vec<(usize, Option<Minute>)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Ferry {
    origin: usize,
    destination: usize,
    departure: Minute,
    arrival: Minute,
}

pub(super) struct Numbering<'a> {
    pub(super) problem: &'a Problem,
    amendments: &'a Amendments,
    /// The flights and those ferries, by stated departure and then by name.
    legs: Vec<Leg>,
}

impl From<&Leg> for Ferry {
    fn from(&Leg { origin, destination, departure, arrival, .. }: &Leg) -> Self {
        Self { origin, destination, departure, arrival }
    }
}

impl From<Ferry> for Leg {
    fn from(Ferry { origin, destination, departure, arrival }: Ferry) -> Self {
        Self { flight: None, origin, destination, departure, arrival, ready: arrival, held: 0 }
    }
}

impl<'a> Numbering<'a> {
    pub(super) fn new(problem: &'a Problem, amendments: &'a Amendments) -> Self {
        let flights = problem
            .flights
            .iter()
            .enumerate()
            .map(|(flight, stated)| problem.leg(flight, stated.fleet, 0));
        let mut legs =
            Vec::from_iter(flights.chain(amendments.ferries.iter().map(|&ferry| ferry.into())));
        if !amendments.ferries.is_empty() {
            legs.sort_by_cached_key(|leg| (leg.departure, problem.name(leg)));
        }
        Self { problem, amendments, legs }
    }

    /// With `shifts`, one for each leg or none, made.
    pub(super) fn shifted(&self, shifts: &[i32]) -> Vec<Leg> {
        let shifted = |(number, leg): (usize, &Leg)| match leg.flight.zip(shifts.get(number)) {
            Some((flight, &shift)) => {
                self.problem.leg(flight, self.problem.flights[flight].fleet, shift)
            }
            None => *leg,
        };
        self.legs.iter().enumerate().map(shifted).collect()
    }

    /// The ground times after the legs came first, and then those at the aircraft's starts.
    pub(super) fn landing(&self, stop: usize) -> Landing {
        match self.legs.get(stop) {
            Some(Leg { flight: Some(flight), .. }) => Landing::Flight(*flight),
            Some(ferry) => Landing::Ferry { airport: ferry.destination, arrival: ferry.arrival },
            None => Landing::Start(stop - self.legs.len()),
        }
    }

    /// The numbers of an aircraft's slots that were not waived.
    pub(super) fn slots(&self, aircraft: usize) -> impl Iterator<Item = usize> {
        let slots = self.problem.rules.tails[aircraft].programme.slots.iter().enumerate();
        let kept = slots.filter(move |(_, slot)| {
            !self.amendments.waived.contains(&(aircraft, Some(slot.start)))
        });
        kept.map(|(number, _)| number)
    }
}
