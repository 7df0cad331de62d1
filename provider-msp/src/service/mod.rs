//! The provider's two gRPC services.

mod negotiation;
mod plan;
mod planning;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    provider::v1::{
        self as wire,
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
    },
};
use tailpact_service_runtime::{Journal, Server, Solving, Store};
use tonic::service::Routes;

use crate::{Folder, negotiation::Side, staffing::Costs};
pub(crate) use plan::plan;

pub(crate) const PARTY: &str = "provider";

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
    let names = [planning_service_server::SERVICE_NAME, negotiation_service_server::SERVICE_NAME];
    Server::new(Routes::new(planning).add_service(negotiation), &names).with_books(service)
}

impl From<Costs> for wire::Costs {
    fn from(costs: Costs) -> Self {
        Self {
            labour_cost: costs.labour.to_the_cent(),
            late_cost: costs.late.to_the_cent(),
            provider_cost: costs.total().to_the_cent(),
        }
    }
}
