//! Confirming and releasing, for the coordinator, and the whole book, for the provider's own tools.

use std::sync::Arc;

use tailpact_proto::provider::v1::{
    self as wire, book_service_server::BookService, booking_service_server::BookingService,
};
use tailpact_service_runtime::{Reply, from_client, invalid, reply};
use tailpact_shared_model::{Faults, MINUTES_PER_DAY, Minute};
use tailpact_staffing::{Problem, internal::Staffing};
use tonic::{Request, Status};
use tracing::info;

use super::{PARTY, Service, plan::staffed_visits};
use crate::book::{Book, Surroundings, has_begun};

const NO_ROOM: &str = "the room has gone to work that was confirmed meanwhile";
const ENDED: &str = "it has been released or replaced";

impl Service {
    /// For a negotiation whose first proposal is `request`'s.
    pub(super) async fn surroundings(
        &self,
        client: &str,
        request: &wire::AnswerRequest,
    ) -> Result<Surroundings, Status> {
        let mut faults = Faults::default();
        let now = faults.time_if_given("now", request.now);
        let mut found = faults
            .or(Surroundings { now, replaces: request.replaces.clone(), commitments: Vec::new() })
            .map_err(invalid)?;
        let (problem, ..) = self
            .journal
            .read_opened(client, &request.negotiation_id, &request.negotiation_id)
            .await?;
        let (book, replaces) = (Book::read(&self.journal.store).await?.1, &request.replaces);
        // One that has ended may have been replaced by this very negotiation, which is now being resumed.
        if !replaces.is_empty()
            && book.find(client, replaces).is_none()
            && !book.has_ended(client, replaces)
        {
            return Err(Status::not_found(format!(
                "there is no booking {:?} to replace",
                replaces.chars().take(80).collect::<String>()
            )));
        }
        let first =
            request.proposal.as_ref().and_then(|own| Minute::try_from(own.horizon_start?).ok());
        found.commitments = book.commitments(client, replaces, found.free_from(problem.now));
        found.commitments.retain(|own| Some(own.end + MINUTES_PER_DAY) > first);
        Ok(found)
    }
}

/// Returns why not, if it is not booked.
fn confirm(
    book: &mut Book,
    mut booking: wire::Booking,
    problem: &Problem,
    staffing: &Staffing,
    found: &Surroundings,
) -> Result<Option<&'static str>, Status> {
    let (client, id, replaces) = (&booking.client, &booking.negotiation_id, &found.replaces);
    booking.visits = staffed_visits(problem, staffing);
    if let Some(held) = book.find(client, id) {
        let taken = || {
            Status::already_exists(format!("an earlier negotiation {id} is booked with other work"))
        };
        return held.visits.ends_with(&booking.visits).then_some(None).ok_or_else(taken);
    } else if book.has_ended(client, id) {
        return Ok(Some(ENDED));
    }
    let replaced = book.find(client, replaces);
    if !replaces.is_empty() && replaced.is_none() {
        return Err(Status::failed_precondition(format!(
            "booking {replaces}, which it was to replace, has been released or replaced"
        )));
    } else if !problem
        .around(&book.commitments(client, replaces, found.free_from(problem.now)), found.now)
        .has_room_for(staffing)
    {
        return Ok(Some(NO_ROOM));
    }
    if booking.customer.is_empty() {
        booking.customer = replaced.map_or(id, |own| &own.customer).clone();
    }
    if let Some(replaced) = replaced {
        let begun =
            replaced.visits.iter().filter(|visit| has_begun(visit, problem.now.or(found.now)));
        booking.visits.splice(..0, begun.cloned());
        book.end(client, replaces);
    }
    book.add(booking).map(|()| None)
}

#[tonic::async_trait]
impl BookingService for Service {
    async fn confirm(
        &self,
        request: Request<wire::ConfirmRequest>,
    ) -> Reply<wire::ConfirmResponse> {
        let (client, wire::ConfirmRequest { negotiation_id: id, customer }) = from_client(request);
        let mut faults = Faults::default();
        if !customer.is_empty() {
            faults.name("customer", &customer);
        }
        faults.or(()).map_err(invalid)?;
        let (problem, stored, conclusion) = self.journal.read_opened(&client, &id, &id).await?;
        let Some(staffing) = stored.side.standing.filter(|_| conclusion.is_some()) else {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} has not ended with an agreement"
            )));
        };
        let booking =
            wire::Booking { negotiation_id: id.clone(), customer, client, visits: Vec::new() };
        let agreed = Arc::new((booking, problem, staffing, stored.side.surroundings));
        let refusal = Book::change(&self.journal.store, |mut book| {
            let agreed = agreed.clone();
            self.journal.workers.briefly(move |_| {
                let (booking, problem, staffing, found) = &*agreed;
                confirm(&mut book, booking.clone(), problem, staffing, found)
                    .map(|refusal| (book, refusal))
            })
        });
        let refusal = refusal.await?;
        info!(
            party = PARTY,
            negotiation = id,
            confirmed = refusal.is_none(),
            reason = refusal,
            "confirm"
        );
        reply(wire::ConfirmResponse {
            confirmed: refusal.is_none(),
            reason: refusal.unwrap_or_default().to_owned(),
        })
    }

    async fn release(
        &self,
        request: Request<wire::ReleaseRequest>,
    ) -> Reply<wire::ReleaseResponse> {
        let (client, wire::ReleaseRequest { negotiation_id: id }) = from_client(request);
        let (store, client, id) = (&self.journal.store, &client, &id);
        let book = Book::read(store).await?.1;
        if book.find(client, id).is_none() && !book.has_ended(client, id) {
            self.journal.read_opened(client, id, id).await?;
        }
        Book::change(store, |mut book| async move {
            book.end(client, id);
            Ok((book, ()))
        })
        .await?;
        info!(party = PARTY, negotiation = id, "released");
        reply(wire::ReleaseResponse {})
    }
}

#[tonic::async_trait]
impl BookService for Service {
    async fn list_bookings(
        &self,
        _: Request<wire::ListBookingsRequest>,
    ) -> Reply<wire::ListBookingsResponse> {
        reply(wire::ListBookingsResponse {
            bookings: Book::read(&self.journal.store).await?.1.bookings,
        })
    }

    async fn delete_booking(
        &self,
        request: Request<wire::DeleteBookingRequest>,
    ) -> Reply<wire::DeleteBookingResponse> {
        let id = &request.get_ref().negotiation_id;
        Book::change(&self.journal.store, |mut book| async move {
            let held = book.bookings.iter().find(|own| own.negotiation_id == *id);
            let client =
                held.ok_or_else(|| Status::not_found("there is no such booking"))?.client.clone();
            book.end(&client, id);
            Ok((book, ()))
        })
        .await?;
        reply(wire::DeleteBookingResponse {})
    }
}
