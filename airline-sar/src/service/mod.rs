//! The airline's two gRPC services.

mod alone;
mod negotiation;
mod next_aircraft;
mod plan;
mod planning;
mod programme;

use std::sync::Arc;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        self as wire,
        negotiation_service_server::{self, NegotiationServiceServer},
        planning_service_server::{self, PlanningServiceServer},
    },
};
use tailpact_routing::{NoPlan, Reason};
use tailpact_service_runtime::{Journal, Party, Server, Solving, Store};

use tonic::{Status, service::Routes};

use crate::{
    folder::{Folder, Validated},
    negotiation::{Failure, Side},
};
pub(crate) use alone::solve_alone;
use plan::{costs, plan};

pub(crate) const PARTY: &str = "airline";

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
    let names = [planning_service_server::SERVICE_NAME, negotiation_service_server::SERVICE_NAME];
    Server::new(Routes::new(planning).add_service(negotiation), &names).with_books(service)
}

/// Names flights and counters, and so is for the airline's own tools only.
pub(crate) fn no_plan(no_plan: NoPlan) -> Status {
    match no_plan.reason {
        Reason::Impossible => Status::failed_precondition(no_plan.to_string()),
        Reason::Unsupported => Status::unimplemented(no_plan.to_string()),
        _ => Status::not_found(no_plan.to_string()),
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::OutOfOrder(message) => Self::failed_precondition(message),
            Failure::NoPlan(why) => no_plan(why),
        }
    }
}
