//! A station's daily shifts, laid out along the calendar.

use jiff::ToSpan;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use crate::problem::Station;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Duty {
    pub(crate) start: Minute,
    pub(crate) workers: i32,
    pub(crate) cost_factor: f64,
}

pub(crate) struct Roster {
    /// By start. The last but one has workers without number, so that any queue ends, and the last
    /// never starts.
    pub(crate) duties: Vec<Duty>,
    pub(crate) bays: usize,
    pub(crate) capacity_by_shift: bool,
}

impl Roster {
    /// A shift whose local start is skipped when the clocks go forward starts as much later as they
    /// jump. One whose start comes twice starts the first time.
    pub(crate) fn new(station: &Station, first: Minute, last: Minute) -> Self {
        let first_day = station.zone.to_datetime((first - 2 * MINUTES_PER_DAY).timestamp()).date();
        let days = first_day.series(1.day()).take(((last - first) / MINUTES_PER_DAY + 4) as usize);
        let mut duties: Vec<Duty> = days
            .flat_map(|day| station.shifts.iter().map(move |shift| (day, shift)))
            .filter_map(|(day, shift)| {
                let start = station.zone.to_ambiguous_timestamp(day.to_datetime(shift.start));
                Some(Duty {
                    start: Minute::containing(start.compatible().ok()?),
                    workers: shift.workers,
                    cost_factor: shift.cost_factor,
                })
            })
            .collect();
        duties.sort_by_key(|duty| duty.start);
        let end = duties.last().map_or(first, |duty| duty.start + 1);
        duties.extend([end, Minute::NEVER].map(|start| Duty {
            start,
            workers: i32::MAX,
            cost_factor: 1.0,
        }));
        Self { duties, bays: station.bays, capacity_by_shift: station.capacity_by_shift }
    }

    /// The index of the duty that holds `moment`.
    pub(crate) fn index_at(&self, moment: Minute) -> usize {
        self.duties.partition_point(|duty| duty.start <= moment).saturating_sub(1)
    }

    pub(crate) fn at(&self, moment: Minute) -> &Duty {
        &self.duties[self.index_at(moment)]
    }
}

#[cfg(test)]
mod tests {
    use jiff::{civil::time, tz::TimeZone};

    use super::*;
    use crate::problem::Shift;

    fn shift_holding(moment: &str, hour: i8) -> String {
        let station = Station {
            airport: "DEN".to_owned(),
            zone: TimeZone::get("America/Denver").unwrap(),
            bays: 1,
            capacity_by_shift: false,
            shifts: vec![Shift { start: time(hour, 30, 0, 0), workers: 1, cost_factor: 1.0 }],
        };
        let moment = moment.parse().unwrap();
        Roster::new(&station, moment, moment).at(moment).start.to_string()
    }

    #[test]
    fn shifts_follow_the_local_clock_when_it_changes() {
        assert_eq!(shift_holding("2008-03-08T20:00Z", 8), "2008-03-08T15:30:00Z");
        assert_eq!(shift_holding("2008-03-09T20:00Z", 8), "2008-03-09T14:30:00Z");
    }

    #[test]
    fn a_skipped_start_moves_forward_and_a_repeated_one_is_taken_the_first_time() {
        assert_eq!(shift_holding("2008-03-09T20:00Z", 2), "2008-03-09T09:30:00Z");
        assert_eq!(shift_holding("2008-11-02T20:00Z", 1), "2008-11-02T07:30:00Z");
    }
}
