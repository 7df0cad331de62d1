//! A slot, and what it is for.

use tailpact_shared_model::{Enquiry, FaultKind, MAX_WORKLOAD_HOURS, Minute};

use crate::{
    model::{self, AirportId, Scope, Stand, WEEK, joined},
    rules::Rulebook,
};

/// A visit that is already booked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Slot {
    pub tail: String,
    pub station: String,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    /// The check types and tasks that it is for.
    pub checks: Vec<String>,
    pub workload_hours: Option<f64>,
    pub hangar: bool,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
    /// Who does it. Empty for any.
    pub provider: String,
}

impl Slot {
    /// Whether it says what it is for.
    pub(crate) fn names_work(&self) -> bool {
        !self.checks.is_empty() || self.workload_hours.is_some()
    }
}

/// The rows of one tail that start together.
pub(super) struct Booking {
    pub(super) stand: Stand,
    pub(super) field: String,
    /// Of all the rows, if each has one.
    pub(super) break_cost: Option<f64>,
    /// What the rows with no workload of their own are for, and what all are.
    usual: Scope,
    scope: Scope,
    stated_hours: f64,
    hangar: bool,
    /// Whether a row says what it is for.
    names_work: bool,
    provider: String,
}

impl Booking {
    /// Adds to `causes` what keeps it from being done.
    pub(super) fn read(
        book: &mut Rulebook,
        (tail, stand): (usize, Stand),
        slot: &Slot,
        field: &str,
        causes: &mut Vec<String>,
    ) -> Self {
        let stated_hours = book.optional(
            format!("{field}.workload_hours"),
            slot.workload_hours,
            0.01..=MAX_WORKLOAD_HOURS,
        );
        let (sound, programme) =
            (book.checks_are_sound(), &book.problem.rules.tails[tail].programme);
        let from_shorthand = book.problem.programme.from_shorthand;
        let mut scope =
            Scope::from(from_shorthand && slot.checks.is_empty() && !programme.items.is_empty());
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
        if !from_shorthand && !slot.names_work() {
            book.faults.add(
                FaultKind::Missing,
                format_args!("{field}.checks"),
                "a slot needs the checks that it is for, or workload_hours",
            );
        }
        let names_work = book.problem.programme.names_work;
        for check in programme.of(scope).filter(|_| !names_work) {
            if stand.airport.is_some_and(|airport| !check.stations[airport]) {
                causes.push("that is not a station for its fleet (station)".to_owned());
            }
            if !(check.shortest_minutes..=WEEK).contains(&(stand.until - stand.from)) {
                causes.push(format!(
                    "a check takes from {} minutes to a week (ground_time)",
                    check.shortest_minutes
                ));
            }
        }
        for item in programme.of(scope).filter(|_| names_work) {
            if stated_hours.is_none()
                && stand.airport.is_some_and(|airport| !item.stations[airport])
            {
                causes.push(format!("that is not a station for {} (station)", item.description()));
            }
            if stated_hours.is_none() && stand.until - stand.from < item.shortest_minutes {
                causes.push(format!(
                    "{} takes {} minutes at least (ground_time)",
                    item.description(),
                    item.shortest_minutes
                ));
            }
            if let Some(earliest) = item.earliest.filter(|&earliest| stand.from < earliest) {
                causes.push(format!(
                    "{} may not begin before {earliest} (earliest)",
                    item.description()
                ));
            }
        }
        let usual = if stated_hours.is_some() { 0 } else { scope };
        Self {
            stand,
            field: field.to_owned(),
            break_cost: None,
            names_work: slot.names_work(),
            usual,
            scope,
            stated_hours: stated_hours.unwrap_or(0.0),
            hangar: slot.hangar,
            provider: slot.provider.clone(),
        }
    }

    pub(super) fn is_with_another(&self, provider: &str) -> bool {
        !self.provider.is_empty() && !provider.is_empty() && self.provider != provider
    }

    pub(super) fn join(&mut self, other: Self) {
        self.provider = other.provider.max(std::mem::take(&mut self.provider));
        self.break_cost = self.break_cost.zip(other.break_cost).map(|(one, other)| one + other);
        self.names_work |= other.names_work;
        self.stand.until = self.stand.until.max(other.stand.until);
        (self.usual, self.scope) = (self.usual | other.usual, self.scope | other.scope);
        (self.stated_hours, self.hangar) =
            (self.stated_hours + other.stated_hours, self.hangar || other.hangar);
    }

    /// A tail's bookings must come in the order of time.
    pub(super) fn add_to(self, book: &mut Rulebook, tail: usize, station: AirportId) {
        let problem = &mut *book.problem;
        let (programme, tail) = (&mut problem.programme, &mut problem.rules.tails[tail].programme);
        let scope = tail.pruned(self.scope);
        if let Some(task) = tail.of(scope & tail.booked).next() {
            book.faults.add(
                FaultKind::Duplicate,
                &self.field,
                format!("{} is done once, and already has an earlier slot", task.description()),
            );
        }
        let of = |scope: Scope| -> Enquiry {
            joined(tail.of(scope).map(|item| &programme.kinds[item.kind]))
        };
        let (mut kind, minutes) = (of(scope), self.stand.until - self.stand.from);
        kind.work.hangar |= self.hangar;
        let mut standard_minutes = tail.standard_minutes(scope).min(minutes);
        if self.stated_hours > 0.0 {
            kind.workload_hours =
                (of(scope & self.usual).workload_hours + self.stated_hours).min(MAX_WORKLOAD_HOURS);
            (kind.work.max_team, standard_minutes) = (None, minutes);
        }
        let (kind, covers) = (programme.number(kind), tail.covers(scope));
        tail.booked |= tail.tasks(scope);
        tail.may_wait |= self.names_work;
        let (start, end, break_cost) = (self.stand.from, self.stand.until, self.break_cost);
        tail.slots.push(model::Slot {
            station,
            start,
            end,
            scope,
            covers,
            kind,
            standard_minutes,
            break_cost,
            provider: self.provider,
        });
    }
}
