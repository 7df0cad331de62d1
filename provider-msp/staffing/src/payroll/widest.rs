//! The times at which a station's shifts leave least of the day unstaffed.
//!
//! Work may not fit across a gap, so closing one pays only once the heads have changed too. A search therefore starts
//! with no gap, from where each shorter shift saves wages at once.

use jiff::civil::Time;

use super::{OpenShift, Times};
use crate::parameters::WIDEST_TIMES;

const HALF_HOURS: u32 = 48;

/// A bit for each half hour of the day. A shift with no end leaves no gap.
fn half_hours((start, end): Times) -> u64 {
    let position = |time: Time| (2 * time.hour() + time.minute() / 30) as u32;
    let length = end.map_or(HALF_HOURS, |end| {
        (position(end) + HALF_HOURS - position(start) - 1) % HALF_HOURS + 1
    });
    (0..length).map(|later| 1 << ((position(start) + later) % HALF_HOURS)).sum()
}

/// Times for all of `open`, once for each of some starts of the shift that offers most. Never empty.
pub(crate) fn widest_times(open: &[OpenShift]) -> Vec<Vec<Times>> {
    let starts = |shift: &OpenShift| {
        let mut starts = Vec::from_iter(shift.times.iter().map(|times| times.0));
        starts.dedup();
        starts
    };
    let Some(freest) = open.iter().rev().max_by_key(|shift| starts(shift).len()) else {
        return vec![Vec::new()];
    };
    let around = |start: &Time| {
        let mut chosen: Vec<Option<Times>> = vec![None; open.len()];
        let mut order = Vec::from_iter(0..open.len());
        order.sort_by_key(|&at| open[at].number != freest.number);
        // The second pass mends what the first chose before it knew of later shifts.
        for &at in order.iter().chain(&order) {
            let is_beside = |&other: &usize| {
                other != at
                    && (open[other].most.date, open[other].most.roster)
                        == (open[at].most.date, open[at].most.roster)
            };
            let others = (0..open.len())
                .filter(is_beside)
                .filter_map(|other| chosen[other])
                .fold(0, |all, times| all | half_hours(times));
            let offered = open[at]
                .times
                .iter()
                .copied()
                .filter(|times| open[at].number != freest.number || times.0 == *start);
            let widest =
                offered.rev().max_by_key(|&times| (others | half_hours(times)).count_ones());
            chosen[at] = widest.or(Some(open[at].most.times));
        }
        chosen.into_iter().flatten().collect()
    };
    let starts = starts(freest);
    starts.iter().step_by(starts.len().div_ceil(WIDEST_TIMES)).map(around).collect()
}
