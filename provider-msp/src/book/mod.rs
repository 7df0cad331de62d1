//! The book of confirmed work. It is stored as this message, so its tags never change.

use std::collections::HashSet;

use prost::Message;
use tailpact_proto::provider::v1::{Booking, StaffedVisit};
use tailpact_service_runtime::{MOST_ATTEMPTS, Store, attempt_id, client_name, has_name};
use tailpact_shared_model::{Minute, airport_key};
use tailpact_staffing::internal::Commitment;
use tonic::Status;

use crate::{folder::Validated, message::minute};

/// Every negotiation keeps a copy of those in its time.
const MAX_VISITS: usize = 200_000;
/// So many ended ones are remembered, so that a call that comes late does not book one again.
const MAX_ENDED: usize = 10_000;

#[derive(Clone, PartialEq, Message)]
pub(crate) struct Book {
    /// The oldest first.
    #[prost(message, repeated, tag = "1")]
    pub(crate) bookings: Vec<Booking>,
    /// Those that were released or replaced, with no visits.
    #[prost(message, repeated, tag = "2")]
    ended: Vec<Booking>,
}

/// The book as a negotiation found it.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub(crate) commitments: Vec<Commitment>,
    /// The booking whose place it is to take; empty for none.
    pub(crate) replaces: String,
    pub(crate) now: Option<Minute>,
    /// How many others take part.
    pub(crate) other_providers: u32,
}

pub(crate) fn is(booking: &Booking, client: &str, id: &str) -> bool {
    has_name(client, &booking.client) && booking.negotiation_id == id
}

pub(crate) fn has_begun(visit: &StaffedVisit, now: Option<Minute>) -> bool {
    Some(commitment(visit).start) < now
}

fn commitment(visit: &StaffedVisit) -> Commitment {
    let [start, end] = [visit.start, visit.end].map(|time| minute(time).unwrap_or_default());
    let (hangar, licences) = visit
        .work
        .as_ref()
        .map_or((true, Default::default()), |work| (work.hangar, work.licences.clone()));
    Commitment { station: visit.station.clone(), start, end, team: visit.team, hangar, licences }
}

impl Book {
    /// With its version.
    pub(crate) async fn read(store: &Store) -> Result<(i64, Self), Status> {
        let (version, content) = store.ledger().await?;
        Ok((
            version,
            Self::decode(content.as_slice())
                .map_err(|_| Status::data_loss("the stored book cannot be read"))?,
        ))
    }

    /// `change` is given the book until it has changed one that nobody else did meanwhile, or has left one alone.
    pub(crate) async fn change<T, F>(store: &Store, change: impl Fn(Self) -> F) -> Result<T, Status>
    where
        F: Future<Output = Result<(Self, T), Status>>,
    {
        loop {
            let (version, before) = Self::read(store).await?;
            let (after, outcome) = change(before.clone()).await?;
            if after == before || store.write_ledger(version, &after.encode_to_vec()).await? {
                return Ok(outcome);
            }
        }
    }

    pub(crate) fn find(&self, client: &str, id: &str) -> Option<&Booking> {
        self.bookings.iter().find(|booking| is(booking, client, id))
    }

    /// The booking that `--confirm` made in place of `id`, after that found no room.
    pub(crate) fn later_attempt(&self, client: &str, id: &str) -> Option<&Booking> {
        let mut attempts = (2..=MOST_ATTEMPTS).filter(|_| self.has_ended(client, id));
        attempts.find_map(|attempt| self.find(client, &attempt_id(id, attempt)))
    }

    pub(crate) fn has_ended(&self, client: &str, id: &str) -> bool {
        self.ended.iter().any(|ended| is(ended, client, id))
    }

    pub(crate) fn add(&mut self, booking: Booking) -> Result<(), Status> {
        self.bookings.push(booking);
        match self.bookings.iter().map(|booking| booking.visits.len().max(1)).sum::<usize>() {
            ..=MAX_VISITS => Ok(()),
            _ => Err(Status::resource_exhausted(
                "the provider's book is full; it must delete bookings that are past",
            )),
        }
    }

    /// Confirms one that is held, in place of the booking that it replaces.
    pub(crate) fn confirm(&mut self, client: &str, id: &str) {
        let Some(booking) = self.bookings.iter_mut().find(|booking| is(booking, client, id)) else {
            return;
        };
        let replaced = std::mem::take(&mut booking.replaces);
        (booking.held, booking.other_providers) = (false, 0);
        if !replaced.is_empty() {
            self.end(client, &replaced);
        }
    }

    /// Whether or not it is booked.
    pub(crate) fn end(&mut self, client: &str, id: &str) {
        self.bookings.retain(|booking| !is(booking, client, id));
        if !self.has_ended(client, id) {
            self.ended.push(Booking {
                negotiation_id: id.to_owned(),
                client: client_name(client).to_owned(),
                ..Booking::default()
            });
            self.ended.drain(..self.ended.len().saturating_sub(MAX_ENDED));
        }
    }

    /// The work that `case` must plan around: all, but of the client's booking that is to be replaced only what has
    /// begun. Work that the case itself has as begun is left out, so that it does not count twice.
    pub(crate) fn commitments(
        &self,
        client: &str,
        found: &Surroundings,
        case: &Validated,
    ) -> Vec<Commitment> {
        let mut known = HashSet::<_>::from_iter(
            case.begun().map(|work| (&work.tail, airport_key(&work.station), work.arrival)),
        );
        let kept = self.bookings.iter().flat_map(|booking| {
            let is_replaced = is(booking, client, &found.replaces);
            booking.visits.iter().filter(move |visit| !is_replaced || has_begun(visit, found.now))
        });
        kept.filter(|visit| {
            !known.remove(&(&visit.tail, airport_key(&visit.station), visit.arrival))
        })
        .map(commitment)
        .collect()
    }
}
