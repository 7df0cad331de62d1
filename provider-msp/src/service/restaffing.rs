//! Staffs the book anew, a week at a time.

use std::collections::BTreeSet;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{
    FaultKind, Faults, MINUTES_PER_DAY, Minute, Proposal, Scenarios, WorkOrder, name_key,
};
use tailpact_staffing::{
    Budget, Options,
    internal::{Effort, Staffing, Timetable},
};
use tonic::Status;

use super::audit::audit;
use crate::{
    book::{Book, Entry, Heading, Purpose, Surroundings},
    folder::Validated,
};

const WEEK: i32 = 7 * MINUTES_PER_DAY;
const LATEST_MINUTES: i32 = 14 * MINUTES_PER_DAY;

/// Staffs the book's visits of `horizon` with `effort`, and takes that into `book`.
pub(super) fn replay(
    case: &Validated,
    book: &mut Book,
    horizon: (Minute, Minute),
    (effort, options): (Effort, Options),
    budget: &Budget,
) -> Result<Surroundings, Status> {
    let found = book.surround(Surroundings::default(), Purpose::Restaffing, case, horizon);
    let scenarios = found.booked.first().map_or_else(
        || Scenarios::new(1, &[], "", &mut Faults::default()),
        |booked| (*booked.scenarios).clone(),
    );
    let nothing = WorkOrder::from(Proposal { visits: Vec::new(), scenarios, horizon });
    let staffing = Staffing::of_book(&found.around(case), nothing, effort, options, budget);
    // From here on the new teams and starts are the book's own, so no promise holds them back.
    let mut booked = found.booked.to_vec();
    for (at, assigned) in &staffing.restaffed {
        (booked[*at].team, booked[*at].start) = (assigned.team.makeup(), assigned.start);
    }
    let (found, staffing) = (
        Surroundings { booked: booked.into(), ..found },
        Staffing { restaffed: Vec::new(), costs: Default::default(), ..staffing },
    );
    if effort != Effort::Hold {
        audit(case, &found, &staffing).map_err(|unsound| Status::internal(unsound.to_string()))?;
    }
    let timetable = Timetable::new(&found.around(case), &staffing);
    book.take_outcomes(&found, &timetable.visits, (horizon, case.promise_tolerance));
    book.take_people(&found, case, &timetable);
    Ok(found)
}

/// All that is left at `now`.
pub(super) fn restaff(
    case: &Validated,
    book: &mut Book,
    now: Minute,
    options: Options,
    budget: &Budget,
) -> Result<(), Status> {
    let left = book.entries.values().filter(|entry| entry.is_left_at(now));
    let weeks = BTreeSet::from_iter(left.map(|entry| (entry.start() - now).max(0) / WEEK));
    for (done, week) in weeks.iter().enumerate() {
        let (from, share) = (now + week * WEEK, budget.share(0.9 / (weeks.len() - done) as f64));
        replay(case, book, (from, from + WEEK), (Effort::Exhaust, options), &share)?;
    }
    Ok(())
}

/// Gives each late aircraft's visit its landing.
pub(super) fn land(
    book: &mut Book,
    late: &[wire::LateAircraft],
    now: Minute,
    handover: i32,
) -> Result<(), Faults> {
    let (mut faults, mut seen) = (Faults::default(), BTreeSet::new());
    for (index, late) in late.iter().enumerate() {
        let minutes =
            faults.number(format_args!("late[{index}].minutes"), late.minutes, 0..=LATEST_MINUTES);
        let is_meant = |(heading, entry): &(&Heading, &Entry)| {
            name_key(&entry.visit.tail) == name_key(&late.tail)
                && (late.customer.is_empty()
                    || name_key(&heading.booking.customer) == name_key(&late.customer))
                && (entry.is_left_at(now)
                    || entry.arrival() + minutes + handover + (entry.end() - entry.start()) > now)
        };
        let visits = Vec::from_iter(book.visits().filter(is_meant));
        let customers =
            BTreeSet::from_iter(visits.iter().map(|(heading, _)| &heading.booking.customer));
        let first = visits
            .iter()
            .min_by_key(|(_, entry)| entry.arrival())
            .map(|(heading, entry)| (heading.serial, entry.position));
        let tail: String = late.tail.chars().take(80).collect();
        let cause = match first {
            None if late.customer.is_empty() => {
                format!("{tail:?} has no booked visit that is not over by now")
            }
            None => {
                format!("{tail:?} has no booked visit for that customer that is not over by now")
            }
            Some(_) if customers.len() > 1 => {
                format!("{tail:?} is a tail of each of {customers:?}; say whose it is")
            }
            Some(key) if !seen.insert(key) => format!("{tail:?} is given twice"),
            Some(key) => {
                book.entries.entry(key).and_modify(|entry| entry.land(minutes, handover));
                continue;
            }
        };
        faults.add(FaultKind::Conflict, format_args!("late[{index}].tail"), cause);
    }
    faults.or(())
}
