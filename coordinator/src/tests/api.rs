//! What planning tools can do over gRPC.

use prost::Message;
use tailpact_proto::{
    airline::v1::{self as airline, negotiation_service_client::NegotiationServiceClient},
    coordinator::v1::{
        self as coordinator, coordinator_service_client::CoordinatorServiceClient,
        watch_negotiation_response::Event,
    },
    exchange::v1::{Outcome, SolveOptions},
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tokio_stream::StreamExt;
use tonic::{Code, transport::Channel};
use tonic_health::pb::{
    HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient,
};
use tonic_reflection::pb::v1::{
    ServerReflectionRequest, server_reflection_client::ServerReflectionClient,
    server_reflection_request::MessageRequest, server_reflection_response::MessageResponse,
};
use tonic_types::StatusExt;

use super::rig::{Rig, channel};

async fn serve_coordinator(rig: &Rig) -> String {
    rig.coordinator(Store::in_memory("coordinator").await.unwrap()).await
}

/// Starts the negotiation "n" of a small case, and returns a client and the request.
async fn start(
    rig: &mut Rig,
    options: SolveOptions,
) -> (CoordinatorServiceClient<Channel>, coordinator::StartNegotiationRequest) {
    let prepared = rig.prepare(&shuttles(1, 5, 5), &provider_at(&["HUB", "BASE"], 20)).await;
    let mut client = CoordinatorServiceClient::new(channel(&serve_coordinator(rig).await));
    let request = coordinator::StartNegotiationRequest {
        negotiation_id: "n".into(),
        airline_case_id: prepared.airline_case,
        provider_case_id: prepared.provider_case,
        options: Some(options),
        max_rounds: None,
        ..Default::default()
    };
    client.start_negotiation(request.clone()).await.unwrap();
    (client, request)
}

async fn watch(client: &mut CoordinatorServiceClient<Channel>, after_round: u32) -> Vec<Event> {
    let request = coordinator::WatchNegotiationRequest { negotiation_id: "n".into(), after_round };
    let stream = client.watch_negotiation(request).await.unwrap().into_inner();
    stream.map(|response| response.unwrap().event.unwrap()).collect().await
}

#[tokio::test]
async fn a_negotiation_is_started_followed_and_fetched() {
    let mut rig = Rig::new().await;
    let (mut client, mut request) = start(&mut rig, SolveOptions::default()).await;
    let events = watch(&mut client, 0).await;
    let Some(Event::Agreement(agreement)) = events.last() else { panic!("{events:?}") };
    let conclusion = agreement.conclusion.unwrap();
    assert_eq!(
        (conclusion.outcome(), conclusion.rounds as usize),
        (Outcome::Equilibrium, events.len() - 1)
    );
    assert_eq!(watch(&mut client, 2).await, events[2..]);
    let [_, plan] = rig.plans("n", &shuttles(1, 5, 5), &provider_at(&["HUB", "BASE"], 20)).await;
    assert_eq!(plan.visits.len(), agreement.answer.as_ref().unwrap().releases.len());

    client.start_negotiation(request.clone()).await.unwrap();
    request.max_rounds = Some(3);
    assert_eq!(client.start_negotiation(request).await.unwrap_err().code(), Code::AlreadyExists);
    client
        .delete_negotiation(coordinator::DeleteNegotiationRequest { negotiation_id: "n".into() })
        .await
        .unwrap();
    let gone = client
        .get_negotiation(coordinator::GetNegotiationRequest { negotiation_id: "n".into() })
        .await;
    assert_eq!(gone.unwrap_err().code(), Code::NotFound);
}

#[tokio::test]
async fn a_negotiation_that_would_take_days_is_cancelled() {
    let mut rig = Rig::new().await;
    let (mut client, _) =
        start(&mut rig, SolveOptions { time_limit_seconds: Some(1e6), ..Default::default() }).await;
    let cancelled = client
        .cancel_negotiation(coordinator::CancelNegotiationRequest { negotiation_id: "n".into() })
        .await;
    let agreement = cancelled.unwrap().into_inner().agreement.unwrap();
    assert_eq!(agreement.conclusion.unwrap().outcome(), Outcome::Cancelled);
    let led = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: "n".into() })
        .await
        .unwrap()
        .into_inner();
    assert_eq!((led.conclusion, led.plan), (agreement.conclusion, None));
}

#[tokio::test]
async fn a_bad_case_is_refused_with_every_field() {
    let mut case = shuttles(1, 2, 2);
    case.flights[3].arrival = case.flights[3].departure;
    case.aircraft[1].takeoffs = -1;
    check(&mut case).max_days = Some(f64::NAN);
    case.delays[0].minutes[1] = i32::MIN;
    let status = Rig::new().await.route(&case, SolveOptions::default()).await.unwrap_err();
    assert_eq!(status.code(), Code::InvalidArgument);
    let violations = status.get_details_bad_request().unwrap().field_violations;
    let fields: Vec<_> = violations
        .iter()
        .map(|violation| (violation.field.as_str(), violation.reason.as_str()))
        .collect();
    let expected = [
        ("case.settings.check.max_days", "OUT_OF_RANGE"),
        ("case.aircraft[1].takeoffs", "OUT_OF_RANGE"),
        ("case.flights[3].arrival", "CONFLICT"),
        ("case.delays[0].minutes[1]", "OUT_OF_RANGE"),
    ];
    assert_eq!(fields, expected);
}

#[tokio::test]
async fn a_case_full_of_faults_still_fits_in_a_status() {
    let mut case = shuttles(1, 100, 1);
    case.flights.iter_mut().for_each(|flight| flight.departure = None);
    let status = Rig::new().await.route(&case, SolveOptions::default()).await.unwrap_err();
    assert!(
        status.code() == Code::InvalidArgument && status.message().ends_with(" more"),
        "{status}"
    );
}

#[tokio::test]
async fn messages_may_be_larger_than_four_megabytes() {
    let mut case = shuttles(1, 40, 1);
    case.delays.iter_mut().for_each(|row| row.minutes = vec![200; 5000]);
    assert!(case.encoded_len() > 4 << 20);
    let mut rig = Rig::new().await;
    rig.airline.submit_case(airline::SubmitCaseRequest { case: Some(case) }).await.unwrap();

    let (_, mut proposal) = rig.route(&shuttles(1, 1, 1), SolveOptions::default()).await.unwrap();
    proposal.scenarios = 10_000;
    let mut visit = proposal.visits[0].clone();
    (visit.landed_minutes, visit.station) = (vec![200; 10_000], "NOWHERE".into());
    proposal.visits = (0..220)
        .map(|index| tailpact_proto::exchange::v1::Visit {
            tail: index.to_string(),
            ..visit.clone()
        })
        .collect();
    assert!(proposal.encoded_len() > 4 << 20);
    assert_eq!(
        rig.staff(&provider_at(&["HUB"], 10), proposal)
            .await
            .unwrap()
            .answer
            .unwrap()
            .refusals
            .len(),
        220
    );
}

#[tokio::test]
async fn calls_out_of_order_or_with_other_content_are_refused() {
    let mut rig = Rig::new().await;
    let case_id = rig.prepare(&shuttles(1, 2, 2), &provider_at(&["HUB"], 10)).await.airline_case;
    let mut client = NegotiationServiceClient::new(channel(&rig.airline_url));
    let propose =
        |round| airline::ProposeRequest { negotiation_id: "n".into(), round, ..Default::default() };
    assert_eq!(client.propose(propose(1)).await.unwrap_err().code(), Code::NotFound);
    let mut open = airline::OpenRequest { negotiation_id: "n".into(), case_id, options: None };
    client.open(open.clone()).await.unwrap();
    assert_eq!(client.propose(propose(2)).await.unwrap_err().code(), Code::FailedPrecondition);
    let first = client.propose(propose(1)).await.unwrap().into_inner();
    assert_eq!(client.propose(propose(1)).await.unwrap().into_inner(), first);
    open.options = Some(SolveOptions { seed: Some(9), ..Default::default() });
    assert_eq!(client.open(open).await.unwrap_err().code(), Code::AlreadyExists);
}

#[tokio::test]
async fn every_service_that_reflection_lists_is_healthy() {
    let rig = Rig::new().await;
    for (url, count) in
        [(&serve_coordinator(&rig).await, 3), (&rig.airline_url, 3), (&rig.provider_url, 7)]
    {
        let request = ServerReflectionRequest {
            message_request: Some(MessageRequest::ListServices(String::new())),
            ..Default::default()
        };
        let mut reflection = ServerReflectionClient::new(channel(url));
        let mut replies = reflection
            .server_reflection_info(tokio_stream::once(request))
            .await
            .unwrap()
            .into_inner();
        let Some(MessageResponse::ListServicesResponse(mut listed)) =
            replies.message().await.unwrap().unwrap().message_response
        else {
            panic!("no list of services");
        };
        listed.service.retain(|service| service.name.starts_with("tailpact."));
        assert_eq!(listed.service.len(), count);
        for service in listed.service {
            let health = HealthClient::new(channel(url))
                .check(HealthCheckRequest { service: service.name })
                .await;
            assert_eq!(health.unwrap().into_inner().status(), ServingStatus::Serving);
        }
    }
}
