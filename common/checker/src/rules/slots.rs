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
    let of_tail = airline.given.slots.iter().filter(|slot| slot.tail == route.aircraft.tail);
    of_tail
        .filter(|slot| !airline.is_beyond(route.aircraft, minute(slot.start), minute(slot.end)))
        .map(|slot| {
            let flown = route.ground_time(minute(slot.start), minute(slot.end));
            (slot, flown.filter(|&flown| same_airport(route.after(flown).0, &slot.station)))
        })
}

/// The slots in the ground time after `flown` flights that begin at `start`, or else the first that there are.
pub(crate) fn slots_at<'a>(
    airline: &'a Airline,
    route: &'a Route,
    flown: usize,
    start: Option<Minute>,
) -> Vec<&'a Slot> {
    let here = Vec::from_iter(
        placed(airline, route).filter(|placed| placed.1 == Some(flown)).map(|placed| placed.0),
    );
    let start = start.or(here.iter().map(|slot| minute(slot.start)).min());
    here.into_iter().filter(|slot| Some(minute(slot.start)) == start).collect()
}

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    for (slot, flown) in placed(airline, route) {
        let (start, end) = (minute(slot.start), minute(slot.end));
        let visit = |flown| {
            let mut here = route.visits_after(flown).iter();
            here.find(|visit| visit.arrival == start || !airline.has_programme)
        };
        // Under a programme, slots that start together are one visit.
        let together = flown
            .filter(|_| airline.has_programme)
            .map(|flown| slots_at(airline, route, flown, Some(start)));
        let due = together.into_iter().flatten().map(|slot| minute(slot.end)).max().unwrap_or(end);
        let cause = match flown.map(visit) {
            None => "does not stand there throughout".to_owned(),
            Some(None) if airline.has_programme => "has no visit that arrives then".to_owned(),
            Some(None) => "has no visit in that ground time".to_owned(),
            Some(Some(visit)) if visit.arrival != start => {
                "has an earlier slot in that ground time".to_owned()
            }
            Some(Some(visit)) if visit.due != due => format!("its visit is due at {}", visit.due),
            Some(Some(visit)) => match visit.work.map(|work| work.start + work.minutes) {
                Some(done) if done > due => format!("the work is planned to end at {done}"),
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
