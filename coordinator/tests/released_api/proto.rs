//! What `buf breaking` cannot see: the handwritten items, and how the rest is generated.

use std::collections::BTreeMap;

use tailpact_proto::{
    DESCRIPTORS, MAX_MESSAGE_BYTES, airline::v1 as airline, coordinator::v1 as coordinator,
    exchange::v1 as exchange, provider::v1 as provider,
};
use tonic::transport::Channel;

const _: &[u8] = DESCRIPTORS;
const _: usize = MAX_MESSAGE_BYTES;

fn messages_have_names(it: exchange::Proposal) -> impl prost::Name + Clone + Default + PartialEq {
    it
}

fn maps_are_ordered(it: provider::Case) -> BTreeMap<i32, f64> {
    it.team_cost
}

macro_rules! generated {
    ($($package:ident::$module:ident::$item:ident),+ $(,)?) => {
        $(const _: Option<$package::$module::$item<Channel>> = None;)+
    };
}

generated!(
    airline::negotiation_service_client::NegotiationServiceClient,
    airline::negotiation_service_server::NegotiationServiceServer,
    airline::planning_service_client::PlanningServiceClient,
    airline::planning_service_server::PlanningServiceServer,
    coordinator::coordinator_service_client::CoordinatorServiceClient,
    coordinator::coordinator_service_server::CoordinatorServiceServer,
    coordinator::confirmation_service_client::ConfirmationServiceClient,
    coordinator::confirmation_service_server::ConfirmationServiceServer,
    provider::book_service_client::BookServiceClient,
    provider::book_service_server::BookServiceServer,
    provider::booking_service_client::BookingServiceClient,
    provider::booking_service_server::BookingServiceServer,
    provider::negotiation_service_client::NegotiationServiceClient,
    provider::negotiation_service_server::NegotiationServiceServer,
    provider::planning_service_client::PlanningServiceClient,
    provider::planning_service_server::PlanningServiceServer,
);
