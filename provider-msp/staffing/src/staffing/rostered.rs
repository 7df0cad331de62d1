//! A problem as a staffing's choice of heads leaves it.

use std::borrow::Cow;

use super::Staffing;
use crate::{payroll::ChosenShift, problem::Problem};

#[doc(hidden)]
impl Problem {
    /// With the heads that `staffing` chose. Nothing is left to choose in it.
    pub fn as_rostered(&self, staffing: &Staffing) -> Cow<'_, Self> {
        self.with_shifts(staffing.proposal.days(), staffing.shifts.as_deref().unwrap_or_default())
    }

    /// With the most that each shift can have, at the times that `staffing` chose.
    pub(crate) fn at_its_fullest(&self, staffing: &Staffing) -> Cow<'_, Self> {
        let days = staffing.proposal.days();
        let mut shifts = Vec::new();
        for station in &self.stations {
            let open = station.open_shifts(self, days);
            shifts.extend(open.iter().map(|open| {
                let chosen = staffing.shifts.iter().flatten().find(|chosen| open.is(chosen));
                ChosenShift { times: chosen.unwrap_or(&open.most).times, ..open.most.clone() }
            }));
        }
        self.with_shifts(days, &shifts)
    }
}
