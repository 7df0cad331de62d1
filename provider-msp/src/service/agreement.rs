//! Whether an agreement can still be booked, and the booking that it makes.

use std::sync::Arc;

use tailpact_proto::provider::v1 as wire;
use tailpact_service_runtime::has_name;
use tailpact_shared_model::same_airport;
use tailpact_staffing::internal::{Outcome, Readiness, Staffing, Timetable};
use tonic::Status;
use tracing::warn;

use super::{PARTY, plan::staffed_visits};
use crate::{
    book::{Book, Entry, Heading, Purpose, Surroundings},
    customers,
    folder::Validated,
};

const NO_ROOM: &str = "the room has gone to work that was confirmed meanwhile";
const CHANGED: &str =
    "the provider's stations, rosters or other work have changed, and it no longer fits them";
pub(super) const ENDED: &str = "it has been released or replaced";

pub(super) struct Agreement {
    /// Who confirms it.
    pub(super) client: String,
    /// With its id, its owner and its customer.
    pub(super) booking: wire::Booking,
    /// What it was negotiated on, and what the provider has now.
    pub(super) case: Arc<Validated>,
    pub(super) present_case: Arc<Validated>,
    pub(super) staffing: Arc<Staffing>,
    pub(super) found: Surroundings,
}

/// For each visit of a staffing that refuses none.
pub(super) fn agreed_entries(
    case: &Validated,
    staffing: &Staffing,
    timetable: &Timetable,
) -> Vec<Entry> {
    let (order, outcomes) = (&staffing.proposal, timetable.visits.iter().enumerate());
    let staffed = outcomes.filter_map(|(index, outcome)| Some((index, outcome.as_ref()?)));
    let entry = |(visit, (index, outcome)): (_, (usize, &Outcome))| {
        let terms = (case.prices.of_visit(order, index), case.late_cost_per_minute);
        let mut entry = Entry::agreed((order, index), visit, outcome.readiness, terms);
        entry.expect(Some(outcome), Readiness::default());
        entry
    };
    staffed_visits(case, staffing, timetable).into_iter().zip(staffed).map(entry).collect()
}

impl Agreement {
    /// Returns why not, if it is not held.
    pub(super) fn hold(&self, book: &mut Book) -> Result<Option<&'static str>, Status> {
        let (client, id, replaces) =
            (&self.client, &self.booking.negotiation_id, &self.found.replaces);
        let case = self.found.case(&self.case)?;
        let mut entries = agreed_entries(
            &case,
            &self.staffing,
            &Timetable::new(&self.found.around(&case), &self.staffing),
        );
        let is_same = |one: &Entry, other: &Entry| {
            (&one.visit.tail, one.visit.arrival) == (&other.visit.tail, other.visit.arrival)
                && same_airport(&one.visit.station, &other.visit.station)
        };
        if let Some(held) = book.find(client, id) {
            let held = Vec::from_iter(book.entries_of(held));
            let mut pairs = held.iter().rev().zip(entries.iter().rev());
            return match held.len() >= entries.len()
                && pairs.all(|(held, own)| is_same(held, own) && held.visit.due == own.visit.due)
            {
                true => Ok(None),
                false => Err(Status::already_exists(format!(
                    "an earlier negotiation {id} is booked with other work"
                ))),
            };
        } else if book.has_ended(client, id) {
            return Ok(Some(ENDED));
        }
        let replaced = self.replaced(book)?;
        let present = book.surround(
            self.found.clone(),
            Purpose::Negotiation(client),
            &self.present_case,
            self.staffing.proposal.horizon,
        );
        let present_case = present.case(&self.present_case)?;
        let Some(timetable) = self.played(&present_case, &present, &entries) else {
            let alone = Surroundings { now: present.now, ..Surroundings::default() };
            return Ok(Some(if self.played(&present_case, &alone, &entries).is_some() {
                NO_ROOM
            } else {
                CHANGED
            }));
        };
        let mut booking = self.booking.clone();
        if booking.customer.is_empty() {
            let names = [&self.found.customer, &self.found.terms]
                .into_iter()
                .chain(replaced.map(|replaced| &replaced.booking.customer));
            booking.customer =
                names.into_iter().find(|name| !name.is_empty()).unwrap_or(id).clone();
        }
        let named = customers::named(&self.case.case, &booking.customer);
        if named.is_some_and(|named| named.name != self.found.terms) {
            warn!(
                party = PARTY,
                negotiation = id,
                customer = booking.customer,
                "it was not negotiated on this customer's terms, and is booked as it was agreed"
            );
        }
        // Work on an aircraft that is late has not begun as it was booked, and is agreed anew.
        let earlier = replaced.into_iter().flat_map(|replaced| book.entries_of(replaced));
        let begun = Vec::from_iter(
            earlier
                .filter(|old| {
                    old.has_begun(self.found.now) && !entries.iter().any(|new| is_same(old, new))
                })
                .cloned(),
        );
        let (own, booked) = timetable.visits.split_at(entries.len());
        for (entry, outcome) in entries.iter_mut().zip(own) {
            outcome.iter().for_each(|outcome| entry.restaff(outcome, Default::default()));
            entry.expect(outcome.as_ref(), present_case.promise_tolerance);
        }
        book.take_outcomes(
            &present,
            booked,
            (self.staffing.proposal.horizon, present_case.promise_tolerance),
        );
        let people = book.take_people(&present, &present_case, &timetable);
        entries.iter_mut().zip(people).for_each(|(entry, people)| entry.people = people);
        (booking.held, booking.replaces, booking.other_providers) =
            (true, replaces.clone(), self.found.other_providers);
        book.add(booking, self.found.terms.clone(), [begun, entries].concat())?;
        let chosen = self.staffing.shifts.as_deref().unwrap_or_default();
        book.take_shifts(client, &present_case.dated(chosen, self.staffing.proposal.days()));
        Ok(None)
    }

    /// With the book as it is now, if all fits and every promise holds. Booked visits make room as it was negotiated,
    /// unless that no longer works.
    fn played(
        &self,
        case: &Validated,
        present: &Surroundings,
        entries: &[Entry],
    ) -> Option<Timetable> {
        let still = |&(was_at, assigned): &(usize, _)| {
            let at = present.keys.iter().position(|key| *key == self.found.keys[was_at])?;
            let [then, now] = [&self.found.booked[was_at], &present.booked[at]]
                .map(|booked| (booked.team, booked.start));
            (then == now).then_some((at, assigned))
        };
        let keeps = |(entry, outcome): (&Entry, &Option<Outcome>)| {
            let limit = Readiness::from(entry.promised).plus(case.promise_tolerance);
            outcome.as_ref().is_some_and(|outcome| outcome.readiness.is_within(limit))
        };
        let (problem, restaffed) =
            (present.around(case), self.staffing.restaffed.iter().filter_map(still).collect());
        // Work that was confirmed meanwhile may need heads that this agreement did without.
        if !self.staffing.covers_as_much(&problem, &self.found.around(case)) {
            return None;
        }
        let play = |restaffed| {
            Timetable::new(&problem, &Staffing { restaffed, ..(*self.staffing).clone() })
        };
        [restaffed, Vec::new()].into_iter().map(play).find(|timetable| {
            timetable.is_sound
                && entries.len() == self.staffing.assignments.len()
                && entries.iter().zip(&timetable.visits).all(keeps)
        })
    }

    /// The booking whose place it takes, if there is to be one.
    fn replaced<'a>(&self, book: &'a Book) -> Result<Option<&'a Heading>, Status> {
        let (client, replaces) = (&self.client, &self.found.replaces);
        let is_rival = |Heading { booking: other, .. }: &Heading| {
            other.replaces == *replaces && has_name(client, &other.client)
        };
        let obstacle = match book.find(client, replaces) {
            None if !replaces.is_empty() => "has been released or replaced",
            Some(replaced) if replaced.booking.held => {
                "is only held; confirm or release that first"
            }
            Some(_) if book.headings.iter().any(is_rival) => {
                "has a successor that is held; confirm or release that first"
            }
            replaced => return Ok(replaced),
        };
        Err(Status::failed_precondition(format!(
            "booking {replaces}, which it was to replace, {obstacle}"
        )))
    }
}
