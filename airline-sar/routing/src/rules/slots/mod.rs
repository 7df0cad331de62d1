//! Visits that are already booked.

mod work;

use std::collections::{BTreeMap, HashMap, btree_map::Entry};

use tailpact_shared_model::{note_names, same_airport};

use super::{Remainder, Rulebook, TailSoFar, outages::Outage};
use crate::model::{Constraint, Kind, Stand};
use work::Booking;
pub use work::Slot;

pub(super) fn read(book: &mut Rulebook) {
    let (sound, names_work) = (book.checks_are_sound(), book.problem.programme.names_work);
    let mut bookings = BTreeMap::new();
    for (row, slot) in book.case.slots.iter().enumerate() {
        let field = format!("slots[{row}]");
        let break_cost = book.price(&field, "break_cost", slot.break_cost);
        let tail = book.tail(&slot.tail, &format!("{field}.tail"));
        let Some((tail, (from, until))) = tail.zip(book.faults.span(&field, slot.start, slot.end))
        else {
            continue;
        };
        let available = book.problem.aircraft[tail].available;
        if !book.is_current(tail, (from, until)) || !book.is_near(until, &format!("{field}.end")) {
            continue;
        }
        let Some(station) = book.airport(&slot.station, &format!("{field}.station")) else {
            continue;
        };
        let (stand, mut causes) = (Stand { airport: Some(station), from, until }, Vec::new());
        let mut booking = Booking::read(book, (tail, stand), slot, &field, &mut causes);
        booking.break_cost = break_cost;
        causes.retain(|_| sound);
        if from < available {
            causes.push(format!("it is not available until {available}"));
        }
        if !causes.is_empty() {
            let (must, causes) = (description(&slot.station, stand), causes.join(", and "));
            book.conflict(&field, format!("tail {:?} must {must} (slot), but {causes}", slot.tail));
            continue;
        }
        // Where slots name their work, rows that start together are one visit.
        match bookings.entry((tail, from, station, (!names_work).then_some(row))) {
            Entry::Vacant(place) => drop(place.insert(booking)),
            Entry::Occupied(mut first) => first.get_mut().join(booking),
        }
    }
    for ((tail, _, station, _), booking) in bookings {
        let constraint = Constraint {
            kind: Kind::Visit {
                stand: booking.stand,
                slot: book.problem.programme_of(tail).slots.len(),
            },
            rule: "slot",
            description: description(&book.problem.airports[station], booking.stand),
            field: booking.field.clone(),
            break_cost: booking.break_cost,
        };
        booking.add_to(book, tail, station);
        book.constraint(tail, constraint);
    }
}

fn description(station: &str, stand: Stand) -> String {
    format!("have a check at {station:?} from {} to {}", stand.from, stand.until)
}

/// One whose work has begun only keeps its tail on the ground.
pub(super) fn trim(Remainder { case, now, tails, notes, .. }: &mut Remainder) {
    let (mut missed, now) = (Vec::new(), Some(*now));
    let rows = HashMap::<_, _>::from_iter(case.aircraft.iter().map(|row| &row.tail).zip(0..));
    case.slots.retain(|slot| {
        let Some(&row) = rows.get(&slot.tail) else { return true };
        let (so_far, aircraft): (&TailSoFar, _) = (&tails[row], &case.aircraft[row]);
        let (has_begun, is_there) =
            (so_far.visits.contains(&slot.start), same_airport(&aircraft.airport, &slot.station));
        let is_missed = slot.start < aircraft.available || (slot.start < now && !is_there);
        if has_begun && slot.end > now && is_there {
            let Slot { tail, start, end, break_cost, .. } = slot.clone();
            case.outages.push(Outage { tail, start, end, break_cost, ..Outage::default() });
        } else if !has_begun && is_missed && slot.end > so_far.available {
            missed.push(format!("{} at {}", slot.tail, slot.start.unwrap_or_default()));
        }
        !has_begun && !is_missed
    });
    let what = "slots that their tail has missed or can no longer reach, and that are dropped";
    note_names(notes, &missed, what);
}
