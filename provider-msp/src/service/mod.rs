//! The provider's gRPC services.

mod agreement;
mod alone;
mod audit;
mod baseline;
mod booking;
mod keeping;
mod log;
mod negotiation;
mod plan;
mod planning;
mod restaffing;
mod stations;
mod work;
mod workforce;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    provider::v1::{
        self as wire,
        baseline_service_server::{self, BaselineServiceServer},
        book_service_server::{self, BookServiceServer},
        booking_service_server::{self, BookingServiceServer},
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
        promise_service_server::{self, PromiseServiceServer},
        workforce_service_server::{self, WorkforceServiceServer},
    },
};
use tailpact_service_runtime::{Journal, Party, Server, Solving, Store};
use tonic::service::Routes;

use crate::{
    folder::{Folder, Validated},
    negotiation::Side,
};
pub(crate) use alone::{Solved, solve_alone};
pub(crate) use plan::costs;
use plan::plan;
pub(crate) use work::accounts;

pub(crate) const PARTY: &str = "provider";

impl Party for Side {
    type Case = wire::Case;
    type Problem = Validated;
    const HAS_CUSTOMERS: bool = true;
}

pub(crate) struct Service {
    journal: Journal<Side>,
    /// For its log, where the coordinator gives it none.
    name: Option<String>,
}

impl Service {
    pub(crate) fn new(folder: Option<Folder>, solving: Solving, store: Store) -> Self {
        let served = folder.as_ref().map(|folder| (folder.case(), folder.problem.clone()));
        Self {
            journal: Journal::new(store, solving, served),
            name: folder.and_then(|folder| folder.name),
        }
    }
}

pub(crate) fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    let service = Arc::new(Service::new(folder, solving, store));
    let baseline = BaselineServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let planning = PlanningServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let negotiation = NegotiationServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let names = [
        planning_service_server::SERVICE_NAME,
        negotiation_service_server::SERVICE_NAME,
        baseline_service_server::SERVICE_NAME,
        booking_service_server::SERVICE_NAME,
        book_service_server::SERVICE_NAME,
        promise_service_server::SERVICE_NAME,
        workforce_service_server::SERVICE_NAME,
    ];
    let routes = Routes::new(planning)
        .add_service(negotiation)
        .add_service(baseline)
        .add_service(BookingServiceServer::from_arc(service.clone()))
        .add_service(BookServiceServer::from_arc(service.clone()))
        .add_service(PromiseServiceServer::from_arc(service.clone()))
        .add_service(WorkforceServiceServer::from_arc(service.clone()));
    Server::new(routes, &names).with_books(service)
}
