//! A tail stands at the station throughout each of its slots, and has a visit there for each.

use tailpact_proto::airline::v1::Slot;
use tailpact_shared_model::{Minute, same_airport};

use super::{Airline, Findings, Route};
use crate::minute;

/// The tail's slots in this plan, each with the ground time that holds it.
fn placed<'a>(
    airline: &'a Airline,
    route: &'a Route,
) -> impl Iterator<Item = (&'a Slot, Option<usize>)> {
    let own = airline.given.slots.iter().filter(|slot| slot.tail == route.aircraft.tail);
    own.filter(|slot| !airline.is_beyond(route.aircraft, minute(slot.start), minute(slot.end))).map(
        |slot| {
            let flown = route.ground_time(minute(slot.start), minute(slot.end));
            (slot, flown.filter(|&flown| same_airport(route.after(flown).0, &slot.station)))
        },
    )
}

/// The start and end of the first slot in the ground time after `flown` flights.
pub(crate) fn slot_at(airline: &Airline, route: &Route, flown: usize) -> Option<(Minute, Minute)> {
    let here = placed(airline, route).filter(|placed| placed.1 == Some(flown));
    here.map(|(slot, _)| (minute(slot.start), minute(slot.end))).min()
}

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    for (slot, flown) in placed(airline, route) {
        let (start, end) = (minute(slot.start), minute(slot.end));
        let cause = match flown.map(|flown| route.visits.get(&flown)) {
            None => "does not stand there throughout".to_owned(),
            Some(None) => "has no visit in that ground time".to_owned(),
            Some(Some(visit)) if visit.arrival != start => {
                "has an earlier slot in that ground time".to_owned()
            }
            Some(Some(visit)) if visit.due != end => format!("its visit is due at {}", visit.due),
            Some(Some(visit)) => match visit.work.map(|work| work.start + work.minutes) {
                Some(done) if done > end => format!("the work is planned to end at {done}"),
                _ => continue,
            },
        };
        let station = &slot.station;
        findings.breach(
            "slot",
            format!("tail {tail:?} is booked at {station:?} from {start} to {end}, but {cause}"),
        );
    }
}
