//! Past flights, each with the delay that was its own.

use std::collections::HashMap;

use jiff::civil::Date;
use tailpact_airline_case::Zones;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, airport_key};

use crate::{options::day_number, records::Operation};

/// Beyond ten hours an airline swaps or cancels, and the delay no longer travels with the aircraft.
const PRIMARY_DELAY: (i32, i32) = (-180, 600);

/// What makes flights alike, past or planned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) origin: usize,
    pub(super) destination: usize,
    /// Of the day, by the origin's clock.
    pub(super) minute: i32,
    pub(super) block: i32,
}

impl Slot {
    /// Around the clock.
    pub(super) fn minutes_from(&self, minute: i32) -> i32 {
        let apart = (self.minute - minute).abs();
        apart.min(MINUTES_PER_DAY - apart)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) day: i32,
    pub(super) slot: Slot,
    pub(super) primary: i32,
}

/// Numbers airports alike for the history and the schedule.
pub(super) struct Slots<'a> {
    zones: &'a Zones,
    airports: HashMap<String, usize>,
}

impl<'a> Slots<'a> {
    pub(super) fn new(zones: &'a Zones) -> Self {
        Self { zones, airports: HashMap::new() }
    }

    /// The local date of a flight, and its slot.
    pub(super) fn of(
        &mut self,
        airports: [&str; 2],
        departure: Minute,
        arrival: Minute,
    ) -> (Date, Slot) {
        let clock = self.zones.clock(airports[0], departure);
        let [origin, destination] = airports.map(|airport| {
            let next = self.airports.len();
            *self.airports.entry(airport_key(airport).into_owned()).or_insert(next)
        });
        let minute = i32::from(clock.hour()) * 60 + i32::from(clock.minute());
        (clock.date(), Slot { origin, destination, minute, block: arrival - departure })
    }
}

pub(super) struct History {
    pub(super) samples: Vec<Sample>,
    /// Over all the samples.
    pub(super) inherited_minutes: i64,
    /// Samples with no tail, whose previous flight is not known.
    pub(super) untraced: usize,
}

impl History {
    /// Undoes the model's recursion along each tail, so that flying the same rotations again would
    /// give the recorded arrivals.
    pub(super) fn new(operations: &[Operation], turn: i32, slots: &mut Slots) -> Self {
        let mut flown: Vec<&Operation> = operations.iter().filter(|o| !o.cancelled).collect();
        // After a swap, a tail's flights do not leave in their scheduled order.
        flown.sort_by_key(|o| o.departure + o.departure_delay.unwrap_or(0));
        let mut history = Self { samples: Vec::new(), inherited_minutes: 0, untraced: 0 };
        let mut last_of_tail = HashMap::new();
        for operation in flown {
            let Operation { tail, origin, destination, departure, arrival, .. } = operation;
            let previous =
                (!tail.is_empty()).then(|| last_of_tail.insert(tail, operation)).flatten();
            let Some(delay) = operation.arrival_delay else {
                continue;
            };
            let ready = previous
                .filter(|previous| previous.destination == *origin)
                .and_then(|previous| Some(previous.arrival + previous.arrival_delay? + turn));
            let inherited = ready
                .map_or(operation.late_aircraft_delay.unwrap_or(0), |ready| ready - *departure);
            // A flight that left before its aircraft had landed is under the wrong tail.
            let most = operation.departure_delay.map_or(i32::MAX, |late| late + turn);
            let inherited = inherited.min(most).max(0);
            history.inherited_minutes += i64::from(inherited);
            history.untraced += usize::from(tail.is_empty());
            history.samples.push(Sample {
                day: day_number(operation.date),
                slot: slots.of([origin, destination], *departure, *arrival).1,
                primary: (delay - inherited).clamp(PRIMARY_DELAY.0, PRIMARY_DELAY.1),
            });
        }
        history
    }
}
