//! Confirming and releasing, for the coordinator, and the whole book, for the provider's own tools.

use std::sync::Arc;

use tailpact_proto::provider::v1::{
    self as wire, book_service_server::BookService, booking_service_server::BookingService,
    promise_service_server::PromiseService,
};
use tailpact_service_runtime::{Reply, from_client, invalid, reply};
use tailpact_shared_model::{Faults, WorkOrder};
use tonic::{Request, Status};
use tracing::info;

use super::{
    PARTY, Service,
    agreement::{Agreement, ENDED},
};
use crate::{
    book::{Book, Entry, Purpose, Surroundings, Wanted},
    customers,
};

pub(super) fn check_customer(customer: &str, faults: &mut Faults) {
    if !customer.is_empty() {
        faults.name("customer", customer);
    }
}

impl Service {
    /// For a negotiation whose first proposal is `request`'s.
    pub(super) async fn surroundings(
        &self,
        client: &str,
        request: &wire::AnswerRequest,
        customer: String,
    ) -> Result<Surroundings, Status> {
        let mut faults = Faults::default();
        let now = faults.time_if_given("now", request.now);
        check_customer(&customer, &mut faults);
        let mut found = faults
            .or(Surroundings {
                now,
                replaces: request.replaces.clone(),
                other_providers: request.other_providers,
                ..Surroundings::default()
            })
            .map_err(invalid)?;
        let (problem, ..) = self
            .journal
            .read_opened(client, &request.negotiation_id, &request.negotiation_id)
            .await?;
        found.terms = customers::entitled(&problem.case, client, &customer)
            .map(|terms| terms.name.clone())
            .unwrap_or_default();
        found.customer = customer;
        // The step itself refuses a proposal that is not valid.
        let order =
            request.proposal.clone().and_then(|proposal| WorkOrder::try_from(proposal).ok());
        let horizon = order.map(|order| order.horizon).unwrap_or_default();
        let unchanged = |book: Book| std::future::ready(Ok((book.clone(), book)));
        let (book, replaces) =
            (self.change_book(&Wanted::around(horizon), unchanged).await?, &request.replaces);
        if let Some(attempt) = book.later_attempt(client, replaces) {
            found.replaces.clone_from(&attempt.booking.negotiation_id);
        // One that has ended may have been replaced by this very negotiation, which is now being resumed.
        } else if !replaces.is_empty()
            && book.find(client, replaces).is_none()
            && !book.has_ended(client, replaces)
        {
            if request.other_providers == 0 {
                let name: String = replaces.chars().take(80).collect();
                return Err(Status::not_found(format!("there is no booking {name:?} to replace")));
            }
            found.replaces.clear();
        }
        let had_terms = book
            .find(client, &found.replaces)
            .is_some_and(|replaced| customers::named(&problem.case, &replaced.terms).is_some());
        if had_terms && found.terms.is_empty() && found.customer.is_empty() {
            return Err(Status::failed_precondition(format!(
                "booking {} has a customer's own terms; give the same customer for a negotiation that replaces it",
                found.replaces
            )));
        }
        found.now = found.now.max(problem.now);
        Ok(book.surround(found, Purpose::Negotiation(client), &problem, horizon))
    }

    /// Holds an agreement's room, and unless there are `other_providers` to wait for, confirms it in the same step.
    /// Returns why not, if it does neither.
    async fn take_room(
        &self,
        (client, id): (&str, &str),
        customer: String,
        other_providers: Option<u32>,
    ) -> Result<Option<&'static str>, Status> {
        let mut faults = Faults::default();
        check_customer(&customer, &mut faults);
        faults.or(()).map_err(invalid)?;
        let mut record = self.journal.opened(client, id).await?;
        let (case, stored, conclusion) = self.journal.decoded(&mut record).await?;
        let Some(staffing) = stored.side.standing.filter(|_| conclusion.is_some()) else {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} has not ended with an agreement"
            )));
        };
        let mut found = stored.side.surroundings;
        found.now = found.now.max(case.now);
        if found.other_providers != other_providers.unwrap_or(0) {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} had {} providers, and is confirmed with all of them or none; \
                 to go on without one, negotiate again",
                u64::from(found.other_providers) + 1
            )));
        }
        let present_case =
            self.journal.present_folder(&record).await?.unwrap_or_else(|| case.clone());
        let booking = wire::Booking {
            negotiation_id: id.to_owned(),
            customer,
            client: record.opener,
            ..Default::default()
        };
        let wanted = Wanted::around(staffing.proposal.horizon)
            .and_booking(client, id)
            .and_booking(client, &found.replaces);
        let agreed = Arc::new(Agreement {
            client: client.to_owned(),
            booking,
            case,
            present_case,
            staffing,
            found,
        });
        self.change_book(&wanted, |mut book| {
            let agreed = agreed.clone();
            self.journal.workers.briefly(move |_| {
                let (client, id, refusal) =
                    (&agreed.client, &agreed.booking.negotiation_id, agreed.hold(&mut book)?);
                match (other_providers, refusal) {
                    (None, None) => book.confirm(client, id),
                    (Some(_), Some(_)) => book.end(client, id),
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
        let book = self.headings().await?;
        if book.find(client, id).is_none() && !book.has_ended(client, id) {
            self.journal.opened(client, id).await?;
        }
        self.change_book(&Wanted::default(), |mut book| {
            change(&mut book);
            std::future::ready(Ok((book, ())))
        })
        .await
    }

    async fn headings(&self) -> Result<Book, Status> {
        Ok(Book::read(&self.journal.store, &Wanted::default()).await?.1)
    }

    async fn booking(&self, client: &str, id: &str) -> Result<Option<wire::Booking>, Status> {
        Ok(self.headings().await?.find(client, id).map(|heading| heading.booking.clone()))
    }

    /// A `refusal` of `id`, with the attempt that was booked in its place if there is one.
    async fn explain(&self, client: &str, id: &str, refusal: &str) -> Result<String, Status> {
        Ok(match self.headings().await?.later_attempt(client, id) {
            Some(attempt) => {
                format!("{refusal}, and {} is booked in its place", attempt.booking.negotiation_id)
            }
            None => refusal.to_owned(),
        })
    }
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
                .take_room((client, id), request.customer, Some(request.other_providers))
                .await?;
            info!(
                party = PARTY,
                provider = self.name,
                negotiation = id,
                held = refusal.is_none(),
                reason = refusal,
                "hold"
            );
            refusal
        };
        reply(match self.booking(client, id).await? {
            Some(booking) => wire::HoldResponse {
                held: true,
                confirmed: !booking.held,
                reason: String::new(),
                other_providers: booking.other_providers,
            },
            None => wire::HoldResponse {
                reason: self.explain(client, id, refusal.unwrap_or(ENDED)).await?,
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
        let book = self.headings().await?;
        let refusal = match request.after_hold {
            // The negotiation may have been deleted since.
            true if book.find(client, id).is_some() || book.has_ended(client, id) => {
                self.change_own(client, id, |book| book.confirm(client, id)).await?;
                self.booking(client, id).await?.is_none().then_some(ENDED)
            }
            true => return Err(Status::failed_precondition("it is not held")),
            false => self.take_room((client, id), request.customer, None).await?,
        };
        info!(
            party = PARTY,
            provider = self.name,
            negotiation = id,
            confirmed = refusal.is_none(),
            reason = refusal,
            "confirm"
        );
        reply(wire::ConfirmResponse {
            confirmed: refusal.is_none(),
            reason: match refusal {
                Some(refusal) => self.explain(client, id, refusal).await?,
                None => String::new(),
            },
        })
    }

    async fn release(
        &self,
        request: Request<wire::ReleaseRequest>,
    ) -> Reply<wire::ReleaseResponse> {
        let (client, wire::ReleaseRequest { negotiation_id: id }) = from_client(request);
        self.change_own(&client, &id, |book| book.end(&client, &id)).await?;
        info!(party = PARTY, provider = self.name, negotiation = id, "released");
        reply(wire::ReleaseResponse {})
    }
}

#[tonic::async_trait]
impl PromiseService for Service {
    async fn get_promises(
        &self,
        request: Request<wire::GetPromisesRequest>,
    ) -> Reply<wire::GetPromisesResponse> {
        let (client, wire::GetPromisesRequest { negotiation_id: id }) = from_client(request);
        let book = self.book(&Wanted::default().and_booking(&client, &id)).await?;
        let Some(heading) = book.find(&client, &id).or_else(|| book.later_attempt(&client, &id))
        else {
            let name: String = id.chars().take(80).collect();
            return Err(Status::not_found(format!(
                "there is no booking {name:?}, so nothing is promised"
            )));
        };
        reply(wire::GetPromisesResponse {
            promises: book.entries_of(heading).map(Entry::promise).collect(),
        })
    }
}

#[tonic::async_trait]
impl BookService for Service {
    async fn list_bookings(
        &self,
        _: Request<wire::ListBookingsRequest>,
    ) -> Reply<wire::ListBookingsResponse> {
        reply(wire::ListBookingsResponse { bookings: self.book(&Wanted::all()).await?.bookings() })
    }

    async fn delete_booking(
        &self,
        request: Request<wire::DeleteBookingRequest>,
    ) -> Reply<wire::DeleteBookingResponse> {
        let wire::DeleteBookingRequest { negotiation_id: id, client } = request.get_ref();
        self.change_book(&Wanted::default(), |mut book| async move {
            let is_meant = |booking: &&wire::Booking| {
                booking.negotiation_id == *id
                    && client.as_ref().is_none_or(|client| *client == booking.client)
            };
            let client = match Vec::from_iter(
                book.headings.iter().map(|heading| &heading.booking).filter(is_meant),
            )[..]
            {
                [] => return Err(Status::not_found("there is no such booking")),
                [booking] => booking.client.clone(),
                _ => {
                    return Err(Status::failed_precondition(
                        "several clients have a booking with this id; give `client`",
                    ));
                }
            };
            book.end(&client, id);
            Ok((book, ()))
        })
        .await?;
        reply(wire::DeleteBookingResponse {})
    }
}
