//! Visits that are already booked.

use std::collections::{BTreeMap, btree_map::Entry};

use super::{Rulebook, slot_work::Booking};
use crate::model::{Constraint, Kind, Stand};

pub(super) fn read(book: &mut Rulebook) {
    let (sound, names_work) = (book.checks_are_sound(), book.problem.programme.names_work);
    let mut bookings = BTreeMap::new();
    for (row, slot) in book.case.slots.iter().enumerate() {
        let field = format!("slots[{row}]");
        let break_cost = book.price(&field, "break_cost", slot.break_cost);
        let tail = book.tail(slot.tail, &format!("{field}.tail"));
        let Some((tail, (from, until))) = tail.zip(book.faults.span(&field, slot.start, slot.end))
        else {
            continue;
        };
        let available = book.problem.aircraft[tail].available;
        if !book.is_current(tail, (from, until)) || !book.is_near(until, &format!("{field}.end")) {
            continue;
        }
        let Some(station) = book.airport(slot.station, &format!("{field}.station")) else {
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
            let (must, causes) = (description(slot.station, stand), causes.join(", and "));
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
