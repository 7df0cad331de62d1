//! Visits that are already booked.

use super::{super::settings::WEEK, Rulebook};
use crate::problem::{Constraint, Kind, Stand};

pub(super) fn read(book: &mut Rulebook) {
    let sound = book.checks_are_sound();
    for (row, slot) in book.case.slots.iter().enumerate() {
        let field = format!("slots[{row}]");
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
        let words = format!("have a check at {:?} from {from} to {until}", slot.station);
        let checks = book.problem.checks_of(tail);
        let (shortest, mut causes) = (checks.shortest_minutes, Vec::new());
        if sound && !checks.stations[station] {
            causes.push("that is not a station for its fleet (station)".to_owned());
        }
        if sound && !(shortest..=WEEK).contains(&(until - from)) {
            causes.push(format!("a check takes from {shortest} minutes to a week (ground_time)"));
        }
        if from < available {
            causes.push(format!("it is not available until {available}"));
        }
        if !causes.is_empty() {
            let message =
                format!("tail {:?} must {words} (slot), but {}", slot.tail, causes.join(", and "));
            book.conflict(&field, message);
            continue;
        }
        let stand = Stand { airport: Some(station), from, until };
        book.problem.rules.tails[tail].slots.push(stand);
        book.constraint(tail, Constraint { kind: Kind::Visit(stand), rule: "slot", words, field });
    }
    for tail in &mut book.problem.rules.tails {
        tail.slots.sort_by_key(|slot| slot.from);
    }
}
