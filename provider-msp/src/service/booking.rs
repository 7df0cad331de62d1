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
            .or(Surroundings {
                now,
                replaces: request.replaces.clone(),
                other_providers: request.other_providers,
                commitments: Vec::new(),
            })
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
            if request.other_providers == 0 {
                let name: String = replaces.chars().take(80).collect();
                return Err(Status::not_found(format!("there is no booking {name:?} to replace")));
            }
            found.replaces.clear();
        }
        let first =
            request.proposal.as_ref().and_then(|own| Minute::try_from(own.horizon_start?).ok());
        found.commitments = book.commitments(client, replaces, found.free_from(problem.now));
        found.commitments.retain(|own| Some(own.end + MINUTES_PER_DAY) > first);
        Ok(found)
    }

    /// Holds an agreement's room, and unless there are `other_providers` to wait for, confirms it in the same step.
    /// Returns why not, if it does neither.
    async fn take_room(
        &self,
        booking: wire::Booking,
        other_providers: Option<u32>,
    ) -> Result<Option<&'static str>, Status> {
        let mut faults = Faults::default();
        if !booking.customer.is_empty() {
            faults.name("customer", &booking.customer);
        }
        faults.or(()).map_err(invalid)?;
        let (client, id) = (&booking.client, &booking.negotiation_id);
        let (problem, stored, conclusion) = self.journal.read_opened(client, id, id).await?;
        let Some(staffing) = stored.side.standing.filter(|_| conclusion.is_some()) else {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} has not ended with an agreement"
            )));
        };
        let found = stored.side.surroundings;
        if found.other_providers != other_providers.unwrap_or(0) {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} had {} providers, and is confirmed with all of them or none; \
                 to go on without one, negotiate again",
                u64::from(found.other_providers) + 1
            )));
        }
        let agreed = Arc::new((booking, problem, staffing, found));
        Book::change(&self.journal.store, |mut book| {
            let agreed = agreed.clone();
            self.journal.workers.briefly(move |_| {
                let (booking, problem, staffing, found) = &*agreed;
                let refusal = hold(&mut book, booking.clone(), problem, staffing, found)?;
                match (other_providers, refusal) {
                    (None, None) => book.confirm(&booking.client, &booking.negotiation_id),
                    (Some(_), Some(_)) => book.end(&booking.client, &booking.negotiation_id),
                    _ => {}
                }
                Ok((book, refusal))
            })
        })
        .await
    }

    /// Changes the book as to a negotiation that the client has booked or opened.
    async fn change_own(
        &self,
        client: &str,
        id: &str,
        change: impl Fn(&mut Book),
    ) -> Result<(), Status> {
        let book = Book::read(&self.journal.store).await?.1;
        if book.find(client, id).is_none() && !book.has_ended(client, id) {
            self.journal.read_opened(client, id, id).await?;
        }
        Book::change(&self.journal.store, |mut book| {
            change(&mut book);
            std::future::ready(Ok((book, ())))
        })
        .await
    }

    async fn booking(&self, client: &str, id: &str) -> Result<Option<wire::Booking>, Status> {
        Ok(Book::read(&self.journal.store).await?.1.find(client, id).cloned())
    }
}

fn blank(client: &str, id: &str, customer: String) -> wire::Booking {
    wire::Booking {
        negotiation_id: id.to_owned(),
        customer,
        client: client.to_owned(),
        ..Default::default()
    }
}

/// Returns why not, if it is not held.
fn hold(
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
    let is_rival = |own: &wire::Booking| own.client == *client && own.replaces == *replaces;
    let obstacle = match replaced {
        None if !replaces.is_empty() => Some("has been released or replaced"),
        Some(own) if own.held => Some("is only held; confirm or release that first"),
        Some(_) if book.bookings.iter().any(is_rival) => {
            Some("has a successor that is held; confirm or release that first")
        }
        _ => None,
    };
    if let Some(obstacle) = obstacle {
        return Err(Status::failed_precondition(format!(
            "booking {replaces}, which it was to replace, {obstacle}"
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
    let earlier = replaced.into_iter().flat_map(|own| &own.visits);
    let begun = earlier.filter(|visit| has_begun(visit, problem.now.or(found.now)));
    booking.visits.splice(..0, begun.cloned());
    (booking.held, booking.replaces, booking.other_providers) =
        (true, replaces.clone(), found.other_providers);
    book.add(booking).map(|()| None)
}

#[tonic::async_trait]
impl BookingService for Service {
    async fn hold(&self, request: Request<wire::HoldRequest>) -> Reply<wire::HoldResponse> {
        let (client, request) = from_client(request);
        let (client, id) = (&client, &request.negotiation_id);
        let refusal = if request.only_ask {
            let end_unless_held = |book: &mut Book| {
                if book.find(client, id).is_none() {
                    book.end(client, id);
                }
            };
            self.change_own(client, id, end_unless_held).await?;
            None
        } else {
            let refusal = self
                .take_room(blank(client, id, request.customer), Some(request.other_providers))
                .await?;
            info!(
                party = PARTY,
                negotiation = id,
                held = refusal.is_none(),
                reason = refusal,
                "hold"
            );
            refusal
        };
        reply(match self.booking(client, id).await? {
            Some(own) => wire::HoldResponse {
                held: true,
                confirmed: !own.held,
                reason: String::new(),
                other_providers: own.other_providers,
            },
            None => wire::HoldResponse {
                reason: refusal.unwrap_or(ENDED).to_owned(),
                ..Default::default()
            },
        })
    }

    async fn confirm(
        &self,
        request: Request<wire::ConfirmRequest>,
    ) -> Reply<wire::ConfirmResponse> {
        let (client, request) = from_client(request);
        let (client, id) = (&client, &request.negotiation_id);
        let book = Book::read(&self.journal.store).await?.1;
        let refusal = match request.after_hold {
            // The negotiation may have been deleted since.
            true if book.find(client, id).is_some() || book.has_ended(client, id) => {
                self.change_own(client, id, |book| book.confirm(client, id)).await?;
                self.booking(client, id).await?.is_none().then_some(ENDED)
            }
            true => return Err(Status::failed_precondition("it is not held")),
            false => self.take_room(blank(client, id, request.customer), None).await?,
        };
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
        self.change_own(&client, &id, |book| book.end(&client, &id)).await?;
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
