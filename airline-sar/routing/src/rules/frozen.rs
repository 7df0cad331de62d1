//! The first hours of a re-plan, in which flights keep their tails and their scheduled times, and work its place.

use tailpact_shared_model::{Minute, same_airport};

use super::{Remainder, Rulebook, case::Case, slots::Slot};
use crate::model::{Constraint, Kind};

const FIELD: &str = "settings.frozen_hours";

fn end(case: &Case) -> Option<Minute> {
    let hours = case.settings.frozen_hours.filter(|&hours| hours > 0.0)?;
    Some(case.replan.as_ref()?.now? + (hours * 60.0).round() as i32)
}

pub(super) fn read(book: &mut Rulebook) {
    book.optional(FIELD, book.settings.frozen_hours, 0.0..=1000.0);
    let Some(end) = book.replan.and_then(|_| end(book.case)) else { return };
    for given in
        book.case.flights.iter().filter(|given| !given.fixed && given.departure < Some(end))
    {
        let index = book.flights[&given.flight];
        let flight = &mut book.problem.flights[index];
        let Some(tail) = flight.current else { continue };
        flight.is_frozen = true;
        let description = format!("fly {:?}", given.flight);
        book.constraint(
            tail,
            Constraint::new(Kind::Fly(index), "frozen", description, FIELD.to_owned(), None),
        );
    }
}

/// A visit that its tail stands ready for, or is on its way to, becomes a slot.
pub(super) fn trim(Remainder { case, .. }: &mut Remainder) {
    let Some(end) = end(case) else { return };
    if let Some(retiming) = &mut case.settings.retiming {
        retiming.not_before = retiming.not_before.max(Some(end));
    }
    let visits = case.replan.iter().flat_map(|replan| &replan.visits);
    for visit in visits.filter(|visit| visit.after.is_empty() && visit.arrival < Some(end)) {
        let is_there = case.aircraft.iter().any(|aircraft| {
            aircraft.tail == visit.tail && same_airport(&aircraft.airport, &visit.station)
        });
        let is_booked = |slot: &Slot| {
            slot.tail == visit.tail && slot.start < visit.due && visit.arrival < slot.end
        };
        let is_open = |name: &String| {
            case.tasks.iter().any(|task| task.tail == visit.tail && task.task == *name)
        };
        if is_there
            && visit.arrival < visit.due
            && !case.slots.iter().any(is_booked)
            && visit.tasks.iter().all(is_open)
        {
            case.slots.push(Slot {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                start: visit.arrival,
                end: visit.due.max(visit.end),
                checks: [&visit.checks[..], &visit.tasks].concat(),
                provider: visit.provider.clone(),
                ..Slot::default()
            });
        }
    }
}
