//! The levers that were pulled. Airports and fleets go by their position when sorted by name, and flights and
//! aircraft as in a plan with no ferries.

use serde::{Deserialize, Serialize};
use tailpact_routing::internal::{self as live, Waiver};
use tailpact_shared_model::Minute;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Amendments {
    ferries: Vec<Ferry>,
    /// A flight, and the other fleet that flies it.
    fleets: Vec<(usize, usize)>,
    /// An aircraft, and the start of its slot. With none, it is the aircraft's reserve.
    waived: Vec<(usize, Option<Minute>)>,
}

#[derive(Serialize, Deserialize)]
struct Ferry {
    fleet: usize,
    origin: usize,
    destination: usize,
    departure: Minute,
    arrival: Minute,
}

impl From<&live::Amendments> for Amendments {
    fn from(live: &live::Amendments) -> Self {
        let ferry = |&live::Ferry { fleet, origin, destination, departure, arrival }| Ferry {
            fleet,
            origin,
            destination,
            departure,
            arrival,
        };
        let waived = |&(aircraft, waiver): &(usize, Waiver)| match waiver {
            Waiver::Slot(start) => (aircraft, Some(start)),
            Waiver::Reserve => (aircraft, None),
        };
        Self {
            ferries: live.ferries.iter().map(ferry).collect(),
            fleets: live.fleets.clone(),
            waived: live.waived.iter().map(waived).collect(),
        }
    }
}

impl From<Amendments> for live::Amendments {
    fn from(stored: Amendments) -> Self {
        let ferry = |Ferry { fleet, origin, destination, departure, arrival }| live::Ferry {
            fleet,
            origin,
            destination,
            departure,
            arrival,
        };
        let waived = |(aircraft, slot): (usize, Option<Minute>)| {
            (aircraft, slot.map_or(Waiver::Reserve, Waiver::Slot))
        };
        Self {
            ferries: stored.ferries.into_iter().map(ferry).collect(),
            fleets: stored.fleets,
            waived: stored.waived.into_iter().map(waived).collect(),
        }
    }
}
