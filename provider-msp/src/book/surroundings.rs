//! The part of the book that a staffing of some days must be played with.

use std::{borrow::Cow, collections::HashSet, sync::Arc};

use tailpact_proto::provider::v1::Absence;
use tailpact_shared_model::{Faults, MINUTES_PER_DAY, Minute, Scenarios, airport_key};
use tailpact_staffing::{
    Problem,
    internal::{BookedVisit, ChosenShift, Commitment, Outcome, Readiness},
};
use tonic::Status;

use super::{Book, Entry, Heading, Key, Wanted, is};
use crate::folder::Validated;

/// Before and after the days that are staffed, the book is played for so long. Late landings and queues reach that far.
const PLAYED: [i32; 2] = [2 * MINUTES_PER_DAY, 3 * MINUTES_PER_DAY];
/// Work may wait for two weeks, so the book's planned times count for so long after those days.
const HEEDED: i32 = 16 * MINUTES_PER_DAY;

/// The book as a negotiation found it.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    /// The visits that are played along, and where the book has each.
    pub(crate) booked: Arc<[BookedVisit]>,
    pub(crate) keys: Vec<Key>,
    pub(crate) commitments: Vec<Commitment>,
    /// The heads that confirmed agreements have chosen, each for one date.
    pub(crate) shifts: Vec<ChosenShift>,
    /// Those that the last restaffing was told of.
    pub(crate) absences: Vec<Absence>,
    /// The booking whose place it is to take; empty for none.
    pub(crate) replaces: String,
    pub(crate) now: Option<Minute>,
    /// How many others take part.
    pub(crate) other_providers: u32,
    /// What the airline calls itself, and the customer whose terms it gets.
    pub(crate) customer: String,
    pub(crate) terms: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// Of this client.
    Negotiation(&'a str),
    Restaffing,
}

impl Surroundings {
    /// On its customer's terms, and without the people who are absent.
    pub(crate) fn case<'a>(&self, case: &'a Validated) -> Result<Cow<'a, Validated>, Status> {
        // The faults would name people to whoever is negotiating.
        let unusable = |_| {
            Status::failed_precondition(
                "the provider's book no longer suits its case; it must restaff",
            )
        };
        case.amended(&self.terms, &self.absences).map_err(unusable)
    }

    pub(crate) fn around<'a>(&self, problem: &'a Problem) -> Cow<'a, Problem> {
        let mut around = problem.around(&self.booked, &self.commitments, self.now);
        if !self.shifts.is_empty() {
            around.to_mut().kept_shifts.extend_from_slice(&self.shifts);
        }
        around
    }
}

impl Wanted {
    /// All that a staffing of `horizon` must heed.
    pub(crate) fn around((first, last): (Minute, Minute)) -> Self {
        Self::between(first - PLAYED[0], last + HEEDED)
    }

    /// The days of `horizon`, as a report shows them.
    pub(crate) fn beside((first, last): (Minute, Minute)) -> Self {
        Self::between(first - MINUTES_PER_DAY, last + MINUTES_PER_DAY)
    }
}

impl Book {
    /// Work that began before then has begun.
    pub(crate) fn now_for(&self, found: &Surroundings) -> Minute {
        found.now.max(self.now).unwrap_or_default()
    }

    /// `found`, with the book around `horizon`. Of a booking that is to be replaced only the work that has begun counts.
    /// Work that `case` itself has as begun is left out, so that it does not count twice.
    pub(crate) fn surround(
        &self,
        found: Surroundings,
        purpose: Purpose,
        case: &Validated,
        horizon: (Minute, Minute),
    ) -> Surroundings {
        let mut known = HashSet::<_>::from_iter(
            case.begun().map(|work| (&work.tail, airport_key(&work.station), work.arrival)),
        );
        let (now, (first, last)) = (self.now_for(&found), horizon);
        let (mut booked, mut keys, mut commitments, mut scenarios) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        // While a replacement is only held, both keep their room as it is, and nobody is moved into it.
        let held = Vec::from_iter(
            self.headings
                .iter()
                .map(|heading| &heading.booking)
                .filter(|booking| !booking.replaces.is_empty()),
        );
        let is_in_flux = |Heading { booking, .. }: &Heading| {
            !booking.replaces.is_empty()
                || held.iter().any(|successor| is(booking, &successor.client, &successor.replaces))
        };
        let may_restaff = found.replaces.is_empty() || found.other_providers == 0;
        for (heading, entry) in self.visits() {
            let is_replaced = matches!(purpose, Purpose::Negotiation(client) if is(&heading.booking, client, &found.replaces));
            let (visit, (arrival, end)) = (&entry.visit, entry.span());
            if end < first - PLAYED[0]
                || arrival > last + HEEDED
                || (is_replaced && !entry.has_begun(found.now))
                || known.remove(&(&visit.tail, airport_key(&visit.station), visit.arrival))
            {
                continue;
            } else if is_replaced {
                commitments.extend(entry.commitments(Minute::NEVER));
                continue;
            }
            let is_played = arrival <= last + PLAYED[1]
                && !is_in_flux(heading)
                && (entry.expected.is_some()
                    || (matches!(purpose, Purpose::Restaffing) && entry.is_left_at(now)));
            let left = is_played
                .then(|| entry.left_at(now, shared(&mut scenarios, entry), case))
                .flatten();
            commitments.extend(
                entry
                    .commitments(if left.is_some() { now } else { Minute::NEVER })
                    .into_iter()
                    .filter(|_| entry.expected.is_some()),
            );
            let Some(left) = left else { continue };
            let is_free = (first..=last + MINUTES_PER_DAY).contains(&left.start)
                && may_restaff
                && (matches!(purpose, Purpose::Restaffing) || !entry.is_under_way(now));
            booked.push(BookedVisit {
                is_pinned: !is_free,
                not_before: left.not_before.max(first.min(left.start)),
                ..left
            });
            keys.push((heading.serial, entry.position));
        }
        Surroundings {
            booked: booked.into(),
            keys,
            commitments,
            shifts: self.shifts_between(first - PLAYED[0], last + HEEDED),
            absences: self.absences.clone(),
            ..found
        }
    }

    /// Takes over the teams and times that a staffing of `horizon` gave the visits that it `found`.
    pub(crate) fn take_outcomes(
        &mut self,
        found: &Surroundings,
        outcomes: &[Option<Outcome>],
        ((first, last), tolerance): ((Minute, Minute), Readiness),
    ) {
        let now = self.now_for(found);
        for ((key, booked), outcome) in found.keys.iter().zip(found.booked.iter()).zip(outcomes) {
            let Some(entry) = self.entries.get_mut(key) else { continue };
            outcome.iter().for_each(|outcome| entry.restaff(outcome, now));
            // Those at the edges were played without their neighbours.
            if (first - MINUTES_PER_DAY..=last + 2 * MINUTES_PER_DAY).contains(&booked.start) {
                entry.expect(outcome.as_ref(), tolerance);
            }
        }
    }
}

/// Its scenarios, which all visits with the same ones share.
fn shared(known: &mut Vec<Arc<Scenarios>>, entry: &Entry) -> Arc<Scenarios> {
    let own =
        Scenarios::new(entry.landed.len(), &entry.scenario_weights, "", &mut Faults::default());
    match known.iter().find(|other| ***other == own) {
        Some(same) => same.clone(),
        None => known.push_mut(Arc::new(own)).clone(),
    }
}
