//! Visits that are already booked.

use std::collections::{BTreeMap, btree_map::Entry};

use tailpact_shared_model::Minute;

use super::{super::settings::WEEK, Rulebook, slot_work::Booking};
use crate::problem::{Constraint, Kind, Stand};

pub(super) fn read(book: &mut Rulebook) {
    let sound = book.checks_are_sound();
    // Under a programme, rows that start together are one visit.
    let mut together: BTreeMap<(usize, Minute, usize), Booking> = BTreeMap::new();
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
        let booking = book
            .problem
            .programme
            .is_some()
            .then(|| Booking::read(book, (tail, stand), slot, &field, &mut causes));
        let checks = book.problem.checks_of(tail);
        if booking.is_none() && !checks.stations[station] {
            causes.push("that is not a station for its fleet (station)".to_owned());
        }
        if booking.is_none() && !(checks.shortest_minutes..=WEEK).contains(&(until - from)) {
            causes.push(format!(
                "a check takes from {} minutes to a week (ground_time)",
                checks.shortest_minutes
            ));
        }
        causes.retain(|_| sound);
        if from < available {
            causes.push(format!("it is not available until {available}"));
        }
        if !causes.is_empty() {
            let message = format!(
                "tail {:?} must {} (slot), but {}",
                slot.tail,
                words(slot.station, stand),
                causes.join(", and ")
            );
            book.conflict(&field, message);
        } else if let Some(booking) = booking {
            match together.entry((tail, from, station)) {
                Entry::Occupied(mut first) => first.get_mut().join(booking),
                Entry::Vacant(place) => drop(place.insert(booking)),
            }
        } else {
            add(book, tail, stand, slot.station, (field, break_cost));
        }
    }
    for ((tail, _, station), booking) in together {
        let (stand, field, name) =
            (booking.stand, booking.field.clone(), book.problem.airports[station].clone());
        let break_cost = booking.break_cost;
        booking.add_to(book, tail);
        add(book, tail, stand, &name, (field, break_cost));
    }
    for tail in &mut book.problem.rules.tails {
        tail.slots.sort_by_key(|slot| slot.from);
    }
}

fn words(station: &str, stand: Stand) -> String {
    format!("have a check at {station:?} from {} to {}", stand.from, stand.until)
}

fn add(
    book: &mut Rulebook,
    tail: usize,
    stand: Stand,
    station: &str,
    (field, break_cost): (String, Option<f64>),
) {
    book.problem.rules.tails[tail].slots.push(stand);
    book.constraint(
        tail,
        Constraint {
            kind: Kind::Visit(stand),
            rule: "slot",
            words: words(station, stand),
            field,
            break_cost,
        },
    );
}
