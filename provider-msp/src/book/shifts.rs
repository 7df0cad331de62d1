//! The heads that confirmed agreements have chosen. The last agreement on a date covers all the work of that date.

use std::collections::BTreeSet;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, airport_key};
use tailpact_staffing::internal::ChosenShift;

use super::{Book, is};
use crate::message::{shift_to_wire, stored_shifts};

fn day(shift: &wire::ChosenShift) -> (String, String) {
    (airport_key(&shift.station).into_owned(), shift.date.clone())
}

impl Book {
    /// Of every date that is between two times in some time zone.
    pub(crate) fn shifts_between(&self, first: Minute, last: Minute) -> Vec<ChosenShift> {
        let [first, last] = [first - MINUTES_PER_DAY, last + MINUTES_PER_DAY]
            .map(|time| time.timestamp().strftime("%Y-%m-%d").to_string());
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        for heading in self.headings.iter().rev() {
            let within =
                || heading.shifts.iter().filter(|shift| (&first..=&last).contains(&&shift.date));
            all.extend(within().filter(|shift| !seen.contains(&day(shift))).cloned());
            seen.extend(within().map(day));
        }
        stored_shifts(&all)
    }

    /// Gives the newest booking its `shifts`. Others of the same dates take them too, since their work may have been
    /// restaffed for those heads and must be covered once it is released. The one that it is to replace keeps its own.
    pub(crate) fn take_shifts(&mut self, client: &str, shifts: &[ChosenShift]) {
        let Some((newest, others)) = self.headings.split_last_mut() else { return };
        newest.shifts = shifts.iter().map(shift_to_wire).collect();
        let days = BTreeSet::from_iter(newest.shifts.iter().map(day));
        for other in
            others.iter_mut().filter(|other| !is(&other.booking, client, &newest.booking.replaces))
        {
            let outdated = BTreeSet::from_iter(
                other
                    .shifts
                    .extract_if(.., |shift| days.contains(&day(shift)))
                    .map(|shift| day(&shift)),
            );
            other.shifts.extend(
                newest.shifts.iter().filter(|shift| outdated.contains(&day(shift))).cloned(),
            );
        }
    }
}
