//! The airline's two gRPC services.

mod alone;
mod audit;
mod baseline;
mod market;
mod negotiation;
mod next_aircraft;
mod plan;
mod planning;
mod programme;
mod replan;
mod status;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        self as wire,
        baseline_service_server::{self, BaselineServiceServer},
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
    },
};
use tailpact_service_runtime::{Journal, Party, Server, Solving, Store};
use tonic::service::Routes;

use crate::{
    folder::{Folder, Validated},
    negotiation::StoredSide,
};
pub(crate) use alone::solve_alone;
use plan::costs;

pub(crate) const PARTY: &str = "airline";

impl Party for StoredSide {
    type Case = wire::Case;
    type Problem = Validated;
}

struct Service {
    journal: Journal<StoredSide>,
}

pub(crate) fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    let served = folder.as_ref().map(|folder| (folder.case(), folder.problem.clone()));
    let service = Arc::new(Service { journal: Journal::new(store, solving, served) });
    let planning = PlanningServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let negotiation = NegotiationServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let baseline = BaselineServiceServer::from_arc(service.clone())
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let names = [
        planning_service_server::SERVICE_NAME,
        negotiation_service_server::SERVICE_NAME,
        baseline_service_server::SERVICE_NAME,
    ];
    Server::new(Routes::new(planning).add_service(negotiation).add_service(baseline), &names)
        .with_books(service)
}
