//! Services under more load than they allow.

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1 as airline,
    coordinator::v1::{
        self as coordinator, coordinator_service_client::CoordinatorServiceClient,
        watch_negotiation_response::Event,
    },
    exchange::v1::SolveOptions,
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tokio::task::JoinSet;
use tokio_stream::StreamExt;
use tonic::{Code, Status};
use tonic_health::pb::{
    HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient,
};

use super::rig::{Rig, channel, solving};

async fn rig_that_allows(max_solves: usize) -> Rig {
    let mut solving = solving();
    solving.max_solves = max_solves;
    Rig::on(
        solving,
        [Store::in_memory("airline").await.unwrap(), Store::in_memory("provider").await.unwrap()],
    )
    .await
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_negotiations_at_once_wait_for_their_turns_and_each_end_as_one_does_alone() {
    let mut rig = rig_that_allows(8).await;
    let (airline, provider) = (shuttles(1, 2, 3), provider_at(&["HUB"], 12));
    let prepared = rig.prepare(&airline, &provider).await;
    let client = CoordinatorServiceClient::new(channel(
        &rig.coordinator(Store::in_memory("coordinator").await.unwrap()).await,
    ));
    let negotiate = |id: String| {
        let (mut client, airline_case_id, provider_case_id) =
            (client.clone(), prepared.airline_case.clone(), prepared.provider_case.clone());
        async move {
            let start = coordinator::StartNegotiationRequest {
                negotiation_id: id.clone(),
                airline_case_id,
                provider_case_id,
                max_rounds: Some(2),
                options: None,
                ..Default::default()
            };
            client.start_negotiation(start).await?;
            let watch =
                coordinator::WatchNegotiationRequest { negotiation_id: id, after_round: u32::MAX };
            let last = client.watch_negotiation(watch).await?.into_inner().next().await.unwrap()?;
            Ok::<Option<Event>, Status>(last.event)
        }
    };
    let alone = negotiate("alone".into()).await.unwrap();
    rig.plans("alone", &airline, &provider).await;
    let ends =
        JoinSet::from_iter((0..50).map(|index| negotiate(format!("n{index}")))).join_all().await;
    ends.into_iter().for_each(|end| assert_eq!(end.unwrap(), alone));
}

#[tokio::test]
async fn a_service_that_is_solving_all_it_may_refuses_more_and_stays_healthy() {
    let rig = rig_that_allows(1).await;
    let request = airline::SolveRequest {
        source: Some(airline::solve_request::Source::Case(shuttles(1, 4, 4))),
        options: Some(SolveOptions { time_limit_seconds: Some(1e6), ..Default::default() }),
        bound: false,
    };
    let mut solves = JoinSet::from_iter([(); 2].map(|()| {
        let (mut client, request) = (rig.airline.clone(), request.clone());
        async move { client.solve(request).await }
    }));
    assert_eq!(
        solves.join_next().await.unwrap().unwrap().unwrap_err().code(),
        Code::ResourceExhausted
    );
    let health =
        HealthClient::new(channel(&rig.airline_url)).check(HealthCheckRequest::default()).await;
    assert_eq!(health.unwrap().into_inner().status(), ServingStatus::Serving);
}

#[tokio::test]
async fn what_is_beyond_a_limit_is_refused() {
    let mut rig = Rig::new().await;
    let huge = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: "x".repeat(MAX_MESSAGE_BYTES) })
        .await;
    assert_eq!(huge.unwrap_err().code(), Code::ResourceExhausted);
    let mut long = shuttles(1, 1, 1);
    add_flight(&mut long, "LATE", ("HUB", 401 * 1440), ("HUB", 402 * 1440), &[0]);
    for (case, cause) in [(shuttles(1, 1, 10_001), "needs 1 to 10000"), (long, "over 400 days")] {
        let status = rig.route(&case, SolveOptions::default()).await.unwrap_err();
        assert!(
            status.code() == Code::InvalidArgument && status.message().contains(cause),
            "{status}"
        );
    }
}
