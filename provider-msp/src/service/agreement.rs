//! Whether an agreement can still be booked, and the booking that it makes.

use std::sync::Arc;

use tailpact_proto::provider::v1 as wire;
use tailpact_service_runtime::has_name;
use tailpact_shared_model::same_airport;
use tailpact_staffing::internal::Staffing;
use tonic::Status;

use super::plan::staffed_visits;
use crate::{
    book::{Book, Surroundings, has_begun},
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

impl Agreement {
    /// Returns why not, if it is not held.
    pub(super) fn hold(&self, book: &mut Book) -> Result<Option<&'static str>, Status> {
        let (client, id, replaces) =
            (&self.client, &self.booking.negotiation_id, &self.found.replaces);
        let visits = staffed_visits(&self.case, &self.staffing);
        if let Some(held) = book.find(client, id) {
            let taken = || {
                Status::already_exists(format!(
                    "an earlier negotiation {id} is booked with other work"
                ))
            };
            return held.visits.ends_with(&visits).then_some(None).ok_or_else(taken);
        } else if book.has_ended(client, id) {
            return Ok(Some(ENDED));
        }
        let replaced = self.replaced(book)?;
        let has_room = |commitments| {
            self.present_case.around(commitments, self.found.now).has_room_for(&self.staffing)
        };
        let commitments = book.commitments(client, &self.found, &self.present_case);
        if !has_room(&commitments) {
            return Ok(Some(if has_room(&[]) { NO_ROOM } else { CHANGED }));
        }
        let mut booking = self.booking.clone();
        if booking.customer.is_empty() {
            booking.customer = replaced.map_or(id, |replaced| &replaced.customer).clone();
        }
        // Work on an aircraft that is late has not begun as it was booked, and is agreed anew.
        let is_agreed_anew = |old: &wire::StaffedVisit| {
            visits.iter().any(|new| {
                (&new.tail, new.arrival) == (&old.tail, old.arrival)
                    && same_airport(&new.station, &old.station)
            })
        };
        let earlier = replaced.into_iter().flat_map(|replaced| &replaced.visits);
        booking.visits.extend(
            earlier.filter(|old| has_begun(old, self.found.now) && !is_agreed_anew(old)).cloned(),
        );
        booking.visits.extend(visits);
        (booking.held, booking.replaces, booking.other_providers) =
            (true, replaces.clone(), self.found.other_providers);
        book.add(booking).map(|()| None)
    }

    /// The booking whose place it takes, if there is to be one.
    fn replaced<'a>(&self, book: &'a Book) -> Result<Option<&'a wire::Booking>, Status> {
        let (client, replaces) = (&self.client, &self.found.replaces);
        let is_rival =
            |other: &wire::Booking| other.replaces == *replaces && has_name(client, &other.client);
        let obstacle = match book.find(client, replaces) {
            None if !replaces.is_empty() => "has been released or replaced",
            Some(replaced) if replaced.held => "is only held; confirm or release that first",
            Some(_) if book.bookings.iter().any(is_rival) => {
                "has a successor that is held; confirm or release that first"
            }
            replaced => return Ok(replaced),
        };
        Err(Status::failed_precondition(format!(
            "booking {replaces}, which it was to replace, {obstacle}"
        )))
    }
}
