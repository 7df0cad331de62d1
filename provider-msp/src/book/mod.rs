//! The book of confirmed work, as far as it has been read.

mod entry;
mod first_format;
mod people;
mod shifts;
mod storage;
mod stored;
mod surroundings;

use std::collections::BTreeMap;

use tailpact_proto::provider::v1::{Absence, Booking};
use tailpact_service_runtime::{MOST_ATTEMPTS, attempt_id, client_name, has_name};
use tailpact_shared_model::Minute;
use tonic::Status;

pub(crate) use entry::planned;
pub(crate) use storage::Wanted;
pub(crate) use stored::{Entry, Heading};
pub(crate) use surroundings::{Purpose, Surroundings};

const MAX_VISITS: usize = 200_000;
/// So many ended ones are remembered, so that a call that comes late does not book one again.
const MAX_ENDED: usize = 10_000;

/// A booking's serial number, and a visit's position in it.
pub(crate) type Key = (i64, u32);

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Book {
    /// All of them, the oldest first.
    pub(crate) headings: Vec<Heading>,
    /// Those that were released or replaced, with no visits.
    ended: Vec<Booking>,
    last_serial: i64,
    /// Only those that were wanted, and others of the same days.
    pub(crate) entries: BTreeMap<Key, Entry>,
    /// Of the last restaffing.
    pub(crate) now: Option<Minute>,
    pub(crate) absences: Vec<Absence>,
    /// It was read from schema 2, whole, and has no scenarios yet.
    pub(crate) is_in_first_format: bool,
}

fn is(booking: &Booking, client: &str, id: &str) -> bool {
    has_name(client, &booking.client) && booking.negotiation_id == id
}

impl Book {
    pub(crate) fn find(&self, client: &str, id: &str) -> Option<&Heading> {
        self.headings.iter().find(|heading| is(&heading.booking, client, id))
    }

    /// The booking that `--confirm` made in place of `id`, after that found no room.
    pub(crate) fn later_attempt(&self, client: &str, id: &str) -> Option<&Heading> {
        let mut attempts = (2..=MOST_ATTEMPTS).filter(|_| self.has_ended(client, id));
        attempts.find_map(|attempt| self.find(client, &attempt_id(id, attempt)))
    }

    pub(crate) fn has_ended(&self, client: &str, id: &str) -> bool {
        self.ended.iter().any(|ended| is(ended, client, id))
    }

    pub(crate) fn entries_of(&self, heading: &Heading) -> impl Iterator<Item = &Entry> {
        self.entries.range((heading.serial, 0)..(heading.serial + 1, 0)).map(|(_, entry)| entry)
    }

    /// The oldest booking's first.
    pub(crate) fn visits(&self) -> impl Iterator<Item = (&Heading, &Entry)> {
        self.headings
            .iter()
            .flat_map(|heading| self.entries_of(heading).map(move |entry| (heading, entry)))
    }

    /// Those of which anything has been read, with those visits.
    pub(crate) fn bookings(&self) -> Vec<Booking> {
        let booking = |heading: &Heading| {
            let visits = Vec::from_iter(self.entries_of(heading).map(|entry| entry.shown(heading)));
            (heading.visits == 0 || !visits.is_empty())
                .then(|| Booking { visits, ..heading.booking.clone() })
        };
        self.headings.iter().filter_map(booking).collect()
    }

    pub(crate) fn add(
        &mut self,
        booking: Booking,
        terms: String,
        entries: Vec<Entry>,
    ) -> Result<(), Status> {
        self.last_serial += 1;
        let serial = self.last_serial;
        self.headings.push(Heading {
            booking,
            terms,
            serial,
            visits: entries.len() as u32,
            ..Heading::default()
        });
        self.entries.extend(
            entries
                .into_iter()
                .zip(0..)
                .map(|(entry, position)| ((serial, position), Entry { position, ..entry })),
        );
        match self.headings.iter().map(|heading| heading.visits.max(1) as usize).sum::<usize>() {
            ..=MAX_VISITS => Ok(()),
            _ => Err(Status::resource_exhausted(
                "the provider's book is full; it must delete bookings that are past",
            )),
        }
    }

    /// Confirms one that is held, in place of the booking that it replaces.
    pub(crate) fn confirm(&mut self, client: &str, id: &str) {
        let mut bookings = self.headings.iter_mut().map(|heading| &mut heading.booking);
        let Some(booking) = bookings.find(|booking| is(booking, client, id)) else { return };
        let replaced = std::mem::take(&mut booking.replaces);
        (booking.held, booking.other_providers) = (false, 0);
        if !replaced.is_empty() {
            self.end(client, &replaced);
        }
    }

    /// Whether or not it is booked.
    pub(crate) fn end(&mut self, client: &str, id: &str) {
        for gone in self.headings.extract_if(.., |heading| is(&heading.booking, client, id)) {
            self.entries.retain(|&(serial, _), _| serial != gone.serial);
        }
        if !self.has_ended(client, id) {
            self.ended.push(Booking {
                negotiation_id: id.to_owned(),
                client: client_name(client).to_owned(),
                ..Booking::default()
            });
            self.ended.drain(..self.ended.len().saturating_sub(MAX_ENDED));
        }
    }
}
