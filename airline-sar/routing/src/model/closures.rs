//! When an airport takes no aircraft.

use jiff::tz::TimeZone;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{leg::Leg, schedule::AirportId};

/// For each airport, its closed periods in order. None touches the next. Empty if nothing is closed.
#[derive(Clone, Default)]
pub(crate) struct Closures(pub(crate) Vec<Vec<(Minute, Minute)>>);

/// Hours of every day, in minutes after local midnight.
#[derive(Clone)]
pub(crate) struct Curfew {
    pub(crate) zone: TimeZone,
    pub(crate) start: i32,
    pub(crate) end: i32,
}

/// For each airport. Empty if there are none.
#[derive(Clone, Default)]
pub(crate) struct Curfews(pub(crate) Vec<Vec<Curfew>>);

impl Closures {
    /// The first period at `airport` that is not over at `time`.
    #[inline]
    fn next(&self, airport: AirportId, time: Minute) -> Option<(Minute, Minute)> {
        let periods = self.0.get(airport)?;
        periods.get(periods.partition_point(|&(_, end)| end <= time)).copied()
    }

    /// The minutes from `time` until `airport` is open.
    #[inline]
    pub(crate) fn wait(&self, airport: AirportId, time: Minute) -> i32 {
        self.next(airport, time)
            .filter(|&(start, _)| start <= time)
            .map_or(0, |(_, end)| end - time)
    }

    /// Whether `airport` is closed at any time from `first` to `last`.
    #[inline]
    pub(crate) fn touch(&self, airport: AirportId, [first, last]: [Minute; 2]) -> bool {
        self.next(airport, first).is_some_and(|(start, _)| start <= last)
    }

    pub(crate) fn last_end(&self) -> Option<Minute> {
        self.0.iter().filter_map(|periods| Some(periods.last()?.1)).max()
    }

    /// How late `leg` leaves and lands, if its aircraft is `late` and it has a `primary` delay. It waits on the
    /// ground until both airports are open. Time that it gains is lost again if it gets there too soon.
    #[inline]
    pub(crate) fn pass(&self, leg: &Leg, mut late: i32, primary: i32) -> [i32; 2] {
        if self.0.is_empty() || late > Minute::NEVER - leg.arrival {
            return [late, late.saturating_add(primary)];
        }
        loop {
            late += self.wait(leg.origin, leg.departure + late);
            match self.wait(leg.destination, leg.arrival + late + primary.max(0)) {
                0 => break,
                minutes => late += minutes,
            }
        }
        [late, late + primary + self.wait(leg.destination, leg.arrival + late + primary)]
    }
}

impl Curfews {
    /// The minutes from `time` until the curfew that holds at `airport` ends, by that time's clock.
    #[inline]
    pub(crate) fn wait(&self, airport: AirportId, time: Minute) -> i32 {
        let wait = |Curfew { zone, start, end }: &Curfew| {
            let offset = zone.to_offset(time.timestamp()).seconds().div_euclid(60);
            let clock = time - Minute::default() + offset;
            let [length, passed] = [*end, clock].map(|at| (at - start).rem_euclid(MINUTES_PER_DAY));
            length - passed
        };
        self.0.get(airport).into_iter().flatten().map(wait).fold(0, i32::max)
    }
}
