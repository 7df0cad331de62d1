//! Visits that are already booked.

mod work;

use std::collections::{BTreeMap, HashMap, btree_map::Entry};

use tailpact_shared_model::{note_names, same_airport};

use super::{Remainder, Rulebook, TailSoFar, outages::Outage};
use crate::{
    model::{Constraint, Kind, Stand},
    rows::EarlierVisit,
};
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
        if !slot.provider.is_empty() {
            book.faults.name(format_args!("{field}.provider"), &slot.provider);
        }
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
            Entry::Occupied(first) if first.get().is_with_another(&slot.provider) => {
                let message = "differs from that of another row for the same visit".to_owned();
                book.conflict(&format!("{field}.provider"), message);
            }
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
            is_commitment: false,
        };
        booking.add_to(book, tail, station);
        book.constraint(tail, constraint);
    }
}

fn description(station: &str, stand: Stand) -> String {
    format!("have a check at {station:?} from {} to {}", stand.from, stand.until)
}

/// One whose work has begun only keeps its tail on the ground. Where flights may be held, one whose tail comes
/// late starts when it lands.
pub(super) fn trim(Remainder { case, now, tails, notes, lost_slots, .. }: &mut Remainder) {
    let (mut missed, now, may_start_late) = (Vec::new(), Some(*now), case.longest_hold() > 0);
    let rows =
        HashMap::<_, _>::from_iter(case.aircraft.iter().map(|row| row.tail.clone()).zip(0..));
    for mut slot in std::mem::take(&mut case.slots) {
        let row = rows[&slot.tail];
        let (so_far, aircraft): (&TailSoFar, _) = (&tails[row], &case.aircraft[row]);
        let is_it = |visit: &&EarlierVisit| {
            let does = |name| visit.checks.contains(name) || visit.tasks.contains(name);
            let came_late =
                slot.start < visit.arrival && visit.arrival < slot.end && slot.end <= visit.due;
            visit.arrival == slot.start
                || (may_start_late && came_late && slot.checks.iter().all(does))
        };
        let (has_begun, is_there) =
            (so_far.visits.iter().any(is_it), same_airport(&aircraft.airport, &slot.station));
        let [start, end, available] =
            [slot.start, slot.end, aircraft.available].map(Option::unwrap_or_default);
        if has_begun {
            let Slot { tail, start, end, break_cost, .. } = slot;
            let outage = Outage { tail, start, end, break_cost, ..Outage::default() };
            case.outages.extend((end > now && is_there).then_some(outage));
        } else if may_start_late && is_there && start < available && available < end {
            let standard = case.usual_work(&slot.tail, &slot.checks).1;
            let minutes = slot.workload_hours.map_or(standard, |_| end - start).min(end - start);
            (slot.start, slot.end) = (Some(available), Some(end.max(available + minutes)));
            case.slots.push(slot);
        } else if available <= start && (slot.start >= now || is_there) {
            case.slots.push(slot);
        } else if slot.end > so_far.available {
            missed.push(format!("{} at {start}", slot.tail));
            let lost = description(&slot.station, Stand { airport: None, from: start, until: end });
            lost_slots
                .extend((slot.end > now && slot.break_cost.is_none()).then_some((slot.tail, lost)));
        }
    }
    let what = "slots that their tail has missed or can no longer reach, and that are dropped";
    note_names(notes, &missed, what);
}
