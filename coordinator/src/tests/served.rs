//! The served coordinator's own books, and how it reaches its peers.

use std::{
    any::Any,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{self as wire, coordinator_service_client::CoordinatorServiceClient},
    exchange::v1::SolveOptions,
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    time::{sleep, timeout},
};
use tonic::{Code, Status, transport::Channel};

use super::{
    rig::{Rig, channel, new_database, run, solving, spawn},
    tap::Tap,
};
use crate::negotiation::{PeerArgs, Peers};

type Client = CoordinatorServiceClient<Channel>;

async fn serve(peers: &Peers, store: &Store) -> Client {
    let server = crate::service::server(peers.clone(), Default::default(), 2, store.clone());
    Client::new(channel(&spawn(server.await.unwrap()).await))
}

async fn request(rig: &mut Rig) -> wire::StartNegotiationRequest {
    let prepared = rig.prepare(&shuttles(1, 2, 3), &provider_at(&["HUB"], 12)).await;
    wire::StartNegotiationRequest {
        negotiation_id: "n".into(),
        airline_case_id: prepared.airline_case,
        provider_case_id: prepared.provider_case,
        ..Default::default()
    }
}

async fn end(client: &mut Client) -> Result<(), Status> {
    let watch = wire::WatchNegotiationRequest { negotiation_id: "n".into(), after_round: u32::MAX };
    client.watch_negotiation(watch).await?.into_inner().message().await.map(drop)
}

async fn delete(client: &mut Client) {
    client
        .delete_negotiation(wire::DeleteNegotiationRequest { negotiation_id: "n".into() })
        .await
        .unwrap();
}

async fn fail_restart_and_reuse(store: Store) {
    let (mut rig, broken) = (Rig::new().await, Arc::new(AtomicBool::new(true)));
    let (start, is_broken) = (request(&mut rig).await, broken.clone());
    let script = move |message: &mut dyn Any| match message.is::<airline::ReviewRequest>()
        && is_broken.load(Ordering::Relaxed)
    {
        true => Err(Status::internal("broken")),
        false => Ok(()),
    };
    let peers = Tap::on(&rig, script).await.1;
    let mut client = serve(&peers, &store).await;
    client.start_negotiation(start.clone()).await.unwrap();
    assert_eq!(end(&mut client).await.unwrap_err().code(), Code::Internal);

    // A restart leaves it failed, and starting it again does not.
    broken.store(false, Ordering::Relaxed);
    let mut client = serve(&peers, &store).await;
    assert!(end(&mut client).await.unwrap_err().message().contains("broken"));
    client.start_negotiation(start.clone()).await.unwrap();
    end(&mut client).await.unwrap();

    delete(&mut client).await;
    for _ in 0..2 {
        client.start_negotiation(start.clone()).await.unwrap();
        assert_eq!(end(&mut client).await.unwrap_err().code(), Code::AlreadyExists);
    }
}

#[tokio::test]
async fn a_failure_outlasts_a_restart_and_a_reused_id_gets_no_old_agreement() {
    fail_restart_and_reuse(Store::in_memory("coordinator").await.unwrap()).await;
}

#[tokio::test]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn the_coordinator_keeps_its_books_in_postgres() {
    fail_restart_and_reuse(
        Store::open(&new_database("coordinator").await, "coordinator").await.unwrap(),
    )
    .await;
}

#[tokio::test]
async fn one_that_is_deleted_while_it_runs_has_ended_before_its_id_is_free() {
    let mut rig = Rig::new().await;
    let mut start = request(&mut rig).await;
    start.options = Some(SolveOptions { time_limit_seconds: Some(1e6), ..Default::default() });
    let mut client = serve(&rig.peers(), &Store::in_memory("coordinator").await.unwrap()).await;
    client.start_negotiation(start).await.unwrap();
    delete(&mut client).await;
    let led = rig.airline.get_plan(airline::GetPlanRequest { negotiation_id: "n".into() }).await;
    assert!(led.unwrap().into_inner().conclusion.is_some());
}

#[tokio::test]
async fn a_request_that_is_too_large_is_told_the_coordinators_own_limit() {
    let mut client =
        serve(&Rig::new().await.peers(), &Store::in_memory("coordinator").await.unwrap()).await;
    let status = client
        .get_negotiation(wire::GetNegotiationRequest { negotiation_id: "x".repeat(5 << 20) })
        .await
        .unwrap_err();
    assert_eq!(
        (status.code(), status.message()),
        (Code::ResourceExhausted, "a message may have 4194304 bytes at most")
    );
}

#[tokio::test]
async fn two_replicas_share_the_calls() {
    let stores =
        [Store::in_memory("airline").await.unwrap(), Store::in_memory("provider").await.unwrap()];
    let (mut first, second) =
        (Rig::on(solving(), stores.clone()).await, Rig::on(solving(), stores).await);
    let taps = [Tap::serve(&first, |_| Ok(())).await, Tap::serve(&second, |_| Ok(())).await];
    let mut negotiation = first.prepare(&shuttles(1, 2, 3), &provider_at(&["HUB"], 12)).await;
    let both = |party: usize| format!("{},{}", taps[0].1[party], taps[1].1[party]);
    negotiation.peers = PeerArgs::local(&both(0), &both(1)).connect().unwrap();
    run(&negotiation).await.unwrap();
    let [one, other] = taps.map(|tap| tap.0.seen.lock().unwrap().len());
    assert!(one > 10 && one.abs_diff(other) <= 4, "{one} and {other}");
}

#[tokio::test]
async fn each_break_in_one_long_call_has_patience_of_its_own() {
    let mut rig = Rig::new().await;
    let mut negotiation = rig.prepare(&shuttles(1, 2, 3), &provider_at(&["HUB"], 12)).await;
    let relay = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (near, far) =
        (relay.local_addr().unwrap().to_string(), rig.airline_url.replace("http://", ""));
    tokio::spawn(async move {
        // Three times the call is taken, and the line then breaks with no answer.
        for _ in 0..3 {
            let _held = relay.accept().await.unwrap();
            sleep(Duration::from_millis(800)).await;
        }
        let mut ends = (relay.accept().await.unwrap().0, TcpStream::connect(far).await.unwrap());
        copy_bidirectional(&mut ends.0, &mut ends.1).await
    });
    negotiation.peers = PeerArgs::local(&near, &rig.provider_url).patient(1).connect().unwrap();
    negotiation.max_rounds = 1;
    assert_eq!(
        timeout(Duration::from_secs(600), run(&negotiation))
            .await
            .unwrap()
            .unwrap()
            .0
            .conclusion
            .rounds,
        1
    );
}
