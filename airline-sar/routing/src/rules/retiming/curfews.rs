//! Hours in which an airport takes no moved flight.

use jiff::{civil::Time, tz::TimeZone};
use tailpact_shared_model::{FaultKind, Minute};

use crate::{
    model::{AirportId, Flight},
    rules::Rulebook,
};

/// Each is tried on every shift of every flight there.
const MOST_AT_AN_AIRPORT: usize = 24;

/// Hours of every day in which no moved flight leaves or lands at an airport.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Curfew {
    pub airport: String,
    /// Times of day, such as "23:00".
    pub start: String,
    pub end: String,
    pub time_zone: String,
}

/// For each airport: the zone, the start and the end of each.
pub(super) struct Curfews(Vec<Vec<(TimeZone, Time, Time)>>);

pub(super) fn read(book: &mut Rulebook) -> Curfews {
    let mut all = vec![Vec::new(); book.problem.airports.len()];
    for (row, given) in book.case.curfews.iter().enumerate() {
        let field = |key: &str| format!("curfews[{row}].{key}");
        let airport = book.any_airport(&given.airport, &field("airport"));
        let faults = &mut *book.faults;
        let [start, end] = [("start", &given.start), ("end", &given.end)].map(|(key, text)| {
            let time = time_of_day(text);
            if time.is_none() {
                faults.add(
                    FaultKind::OutOfRange,
                    field(key),
                    format!("{text:?} is not a time of day such as 23:00"),
                );
            }
            time
        });
        let zone = TimeZone::get(&given.time_zone).ok().filter(|zone| !zone.is_unknown());
        if faults.name(field("time_zone"), &given.time_zone) && zone.is_none() {
            let message = format!(
                "{:?} is not an IANA time zone such as \"America/Denver\"",
                given.time_zone
            );
            faults.add(FaultKind::Unknown, field("time_zone"), message);
        }
        if start.is_some() && start == end {
            faults.add(FaultKind::Conflict, field("end"), "is the same as the start");
        }
        let (Some(airport), Some(zone), Some(start), Some(end)) = (airport, zone, start, end)
        else {
            continue;
        };
        if all[airport].len() < MOST_AT_AN_AIRPORT {
            all[airport].push((zone, start, end));
        } else {
            faults.add(
                FaultKind::OutOfRange,
                field("airport"),
                format!("an airport may have {MOST_AT_AN_AIRPORT} curfews at most"),
            );
        }
    }
    Curfews(all)
}

fn time_of_day(text: &str) -> Option<Time> {
    let (hour, minute) = text.split_once(':')?;
    match (hour.parse().ok()?, minute.strip_suffix(":00").unwrap_or(minute).parse().ok()?) {
        (24, 0) => Some(Time::midnight()),
        (hour, minute) => Time::new(hour, minute, 0, 0).ok(),
    }
}

impl Curfews {
    pub(super) fn forbid(&self, flight: &Flight, shift: i32) -> bool {
        self.hold(flight.origin, flight.departure + shift)
            || self.hold(flight.destination, flight.arrival + shift)
    }

    fn hold(&self, airport: AirportId, time: Minute) -> bool {
        self.0[airport].iter().any(|&(ref zone, start, end)| {
            let clock = zone.to_datetime(time.timestamp()).time();
            if start < end { (start..end).contains(&clock) } else { !(end..start).contains(&clock) }
        })
    }
}
