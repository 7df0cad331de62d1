//! `[holding]`: how long a flight may wait.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{Remainder, Rulebook};
use crate::model::WEEK;

pub(super) const DEFAULT_MINUTES: i32 = 360;
const MAX_MINUTES: i32 = 2 * MINUTES_PER_DAY;

/// A flight may wait for an aircraft, a repair, a check, a ferry or an airport.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct HoldingSettings {
    pub max_minutes: Option<i32>,
}

pub(super) fn read(book: &mut Rulebook) {
    let field = "settings.holding.max_minutes";
    let longest = book.faults.number(field, Some(book.case.longest_hold()), 0..=MAX_MINUTES);
    book.problem.flights.iter_mut().for_each(|flight| flight.longest_hold = longest);
    book.problem.rules.longest_hold = longest;
    for (row, given) in
        book.case.flights.iter().enumerate().filter(|(_, given)| given.not_before.is_some())
    {
        let (field, flight) = (format!("flights[{row}].not_before"), book.flights[&given.flight]);
        let Some(time) =
            book.optional_time(&field, given.not_before).filter(|_| book.is_timed(flight))
        else {
            continue;
        };
        let minutes = time - book.problem.flights[flight].departure;
        if longest == 0 && minutes > 0 {
            book.conflict(&field, "holds the flight, so it needs [holding]".to_owned());
        } else if minutes > WEEK {
            book.conflict(&field, format!("{time} is over a week after the departure"));
        } else {
            let (flight, rules) = (&mut book.problem.flights[flight], &mut book.problem.rules);
            (flight.not_before, flight.longest_hold) = (time, longest.max(minutes));
            rules.longest_hold = rules.longest_hold.max(minutes);
        }
    }
}

/// No flight leaves before now.
pub(super) fn trim(Remainder { case, now, .. }: &mut Remainder) {
    let (longest, now): (_, Option<Minute>) = (case.longest_hold(), Some(*now));
    case.settings.holding = Some(HoldingSettings { max_minutes: Some(longest) });
    for flight in case.flights.iter_mut().filter(|flight| longest > 0 && flight.departure < now) {
        flight.not_before = flight.not_before.max(now);
    }
}
