//! The provider's gRPC services.

mod alone;
mod booking;
mod negotiation;
mod plan;
mod planning;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    provider::v1::{
        self as wire,
        book_service_server::{self, BookServiceServer},
        booking_service_server::{self, BookingServiceServer},
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
    },
};
use tailpact_service_runtime::{Journal, Party, Server, Solving, Store};
use tonic::service::Routes;

use crate::{
    folder::{Folder, Validated},
    negotiation::Side,
};
pub(crate) use alone::solve_alone;
pub(crate) use plan::costs;
use plan::plan;

pub(crate) const PARTY: &str = "provider";

impl Party for Side {
    type Case = wire::Case;
    type Problem = Validated;
}

struct Service {
    journal: Journal<Side>,
}

pub(crate) fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    let served = folder.as_ref().map(|folder| (&folder.case, folder.problem.clone()));
    let service = Arc::new(Service { journal: Journal::new(store, solving, served) });
    let planning = PlanningServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let negotiation = NegotiationServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let names = [
        planning_service_server::SERVICE_NAME,
        negotiation_service_server::SERVICE_NAME,
        booking_service_server::SERVICE_NAME,
        book_service_server::SERVICE_NAME,
    ];
    let routes = Routes::new(planning)
        .add_service(negotiation)
        .add_service(BookingServiceServer::from_arc(service.clone()))
        .add_service(BookServiceServer::from_arc(service.clone()));
    Server::new(routes, &names).with_books(service)
}
