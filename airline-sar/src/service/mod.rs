//! The airline's two gRPC services.

mod negotiation;
mod next_aircraft;
mod plan;
mod planning;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        self as wire,
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
    },
};
use tailpact_service_runtime::{Journal, Server, Solving, Store};
use tailpact_shared_model::two_decimals;
use tonic::{Status, service::Routes};

use crate::{
    Folder,
    flyability::NoPlan,
    negotiation::{Failure, Side},
    playback::Figures,
};
pub(crate) use plan::plan;

pub(crate) const PARTY: &str = "airline";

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

/// Names flights and counters, and so is for the airline's own tools only.
impl From<NoPlan> for Status {
    fn from(no_plan: NoPlan) -> Self {
        match no_plan {
            NoPlan::Exists(_) => Self::failed_precondition(no_plan.to_string()),
            NoPlan::Unsupported(_) => Self::unimplemented(no_plan.to_string()),
            NoPlan::Found(..) => Self::not_found(no_plan.to_string()),
        }
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::OutOfOrder(message) => Self::failed_precondition(message),
            Failure::NoPlan(no_plan) => no_plan.into(),
        }
    }
}

impl From<Figures> for wire::Costs {
    fn from(figures: Figures) -> Self {
        Self {
            delay_cost: figures.delay_cost.to_the_cent(),
            check_cost: figures.check_cost.to_the_cent(),
            change_cost: figures.change_cost.to_the_cent(),
            airline_cost: figures.cost().to_the_cent(),
            propagated_minutes: two_decimals(figures.propagated_minutes),
        }
    }
}
