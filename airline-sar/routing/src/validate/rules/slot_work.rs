//! What a slot is for, under a programme.

use tailpact_shared_model::{Enquiry, FaultKind, MAX_WORKLOAD_HOURS};

use super::Rulebook;
use crate::{
    case,
    problem::{Scope, SlotWork, Stand, joined},
};

/// The rows of one tail that start together.
pub(super) struct Booking {
    pub(super) stand: Stand,
    pub(super) field: String,
    /// Of all the rows, if each has one.
    pub(super) break_cost: Option<f64>,
    /// What the rows with no workload of their own are for, and what all are.
    usual: Scope,
    scope: Scope,
    own_hours: f64,
    hangar: bool,
}

impl Booking {
    /// Adds to `causes` what keeps it from being done.
    pub(super) fn read(
        book: &mut Rulebook,
        (tail, stand): (usize, Stand),
        slot: &case::Slot,
        field: &str,
        causes: &mut Vec<String>,
    ) -> Self {
        let own_hours = book.optional(
            format!("{field}.workload_hours"),
            slot.workload_hours,
            0.01..=MAX_WORKLOAD_HOURS,
        );
        let (sound, programme) =
            (book.checks_are_sound(), &book.problem.rules.tails[tail].programme);
        let of_one_check = book.problem.programme.as_ref().is_some_and(|own| own.of_one_check);
        let mut scope =
            Scope::from(of_one_check && slot.checks.is_empty() && !programme.items.is_empty());
        for name in &slot.checks {
            match programme.items.iter().position(|item| *item.name == **name) {
                Some(at) => scope |= 1 << at,
                None if sound => {
                    let message =
                        format!("{name:?} is no check type or task of tail {:?}", slot.tail);
                    book.faults.add(FaultKind::Unknown, format_args!("{field}.checks"), message);
                }
                None => {}
            }
        }
        if !of_one_check && slot.checks.is_empty() && own_hours.is_none() {
            book.faults.add(
                FaultKind::Missing,
                format_args!("{field}.checks"),
                "a slot needs the checks that it is for, or workload_hours",
            );
        }
        for item in programme.of(scope) {
            if own_hours.is_none() && stand.airport.is_some_and(|airport| !item.stations[airport]) {
                causes.push(format!("that is not a station for {} (station)", item.words()));
            }
            if own_hours.is_none() && stand.until - stand.from < item.shortest_minutes {
                causes.push(format!(
                    "{} takes {} minutes at least (ground_time)",
                    item.words(),
                    item.shortest_minutes
                ));
            }
            if let Some(earliest) = item.earliest.filter(|&earliest| stand.from < earliest) {
                causes.push(format!("{} may not begin before {earliest} (earliest)", item.words()));
            }
        }
        let usual = if own_hours.is_some() { 0 } else { scope };
        Self {
            stand,
            field: field.to_owned(),
            break_cost: slot.break_cost,
            usual,
            scope,
            own_hours: own_hours.unwrap_or(0.0),
            hangar: slot.hangar,
        }
    }

    pub(super) fn join(&mut self, other: Self) {
        self.break_cost = self.break_cost.zip(other.break_cost).map(|(own, other)| own + other);
        self.stand.until = self.stand.until.max(other.stand.until);
        (self.usual, self.scope) = (self.usual | other.usual, self.scope | other.scope);
        (self.own_hours, self.hangar) =
            (self.own_hours + other.own_hours, self.hangar || other.hangar);
    }

    /// A tail's bookings must come in the order of time.
    pub(super) fn add_to(self, book: &mut Rulebook, tail: usize) {
        let problem = &mut *book.problem;
        let (Some(programme), tail) =
            (&mut problem.programme, &mut problem.rules.tails[tail].programme)
        else {
            return;
        };
        let scope = tail.pruned(self.scope);
        if let Some(task) = tail.of(scope & tail.booked).next() {
            book.faults.add(
                FaultKind::Duplicate,
                &self.field,
                format!("{} is done once, and already has an earlier slot", task.words()),
            );
        }
        let of = |scope: Scope| -> Enquiry {
            joined(tail.of(scope).map(|item| &programme.kinds[item.kind]))
        };
        let (mut kind, minutes) = (of(scope), self.stand.until - self.stand.from);
        kind.work.hangar |= self.hangar;
        let mut standard_minutes = tail.standard_minutes(scope).min(minutes);
        if self.own_hours > 0.0 {
            kind.workload_hours =
                (of(scope & self.usual).workload_hours + self.own_hours).min(MAX_WORKLOAD_HOURS);
            (kind.work.max_team, standard_minutes) = (None, minutes);
        }
        let (kind, covers) = (programme.number(kind), tail.covers(scope));
        tail.booked |= tail
            .items
            .iter()
            .enumerate()
            .filter(|own| own.1.is_task)
            .fold(0, |tasks, own| tasks | scope & 1 << own.0);
        tail.slots.push(SlotWork { start: self.stand.from, scope, covers, kind, standard_minutes });
    }
}
