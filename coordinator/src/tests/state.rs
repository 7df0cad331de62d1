//! What is stored, and what becomes of it.

use std::{fs, path::Path};

use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{
        self as coordinator, coordinator_service_client::CoordinatorServiceClient,
        watch_negotiation_response::Event,
    },
    exchange::v1::Outcome,
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    task::JoinSet,
};
use tonic::Status;

use super::{
    rig::{Rig, channel, new_database, run, solving},
    tap::Tap,
};
use crate::negotiation::PeerArgs;

const PARTIES: [&str; 3] = ["airline", "provider", "coordinator"];

async fn open(folder: &Path, party: &str) -> anyhow::Result<Store> {
    Store::open(folder.join(format!("{party}.sqlite")).to_str().unwrap(), party).await
}

/// Starts the negotiation "n", and returns when it is stuck in its third round.
async fn break_off(folder: &Path) {
    let mut rig = Rig::on(
        solving(),
        [open(folder, "airline").await.unwrap(), open(folder, "provider").await.unwrap()],
    )
    .await;
    let prepared = rig.prepare(&shuttles(1, 3, 3), &provider_at(&["HUB", "BASE"], 12)).await;
    let (reached, mut has_reached) = tokio::sync::watch::channel(false);
    let script =
        move |message: &mut dyn std::any::Any| match message
            .downcast_ref::<tailpact_proto::provider::v1::ReviewRequest>(
        ) {
            Some(review) if review.round == 3 => {
                reached.send_replace(true);
                Err(Status::unavailable("broken off"))
            }
            _ => Ok(()),
        };
    let peers = Tap::on(&rig, script).await.1;
    let server = crate::service::server(
        peers,
        Default::default(),
        50,
        open(folder, "coordinator").await.unwrap(),
    );
    let mut client =
        CoordinatorServiceClient::new(channel(&super::rig::spawn(server.await.unwrap()).await));
    let start = coordinator::StartNegotiationRequest {
        negotiation_id: "n".into(),
        airline_case_id: prepared.airline_case,
        provider_case_id: prepared.provider_case,
        ..Default::default()
    };
    client.start_negotiation(start).await.unwrap();
    has_reached.wait_for(|&reached| reached).await.unwrap();
}

async fn end_of(
    client: &mut CoordinatorServiceClient<tonic::transport::Channel>,
) -> Result<Option<Event>, Status> {
    let watch =
        coordinator::WatchNegotiationRequest { negotiation_id: "n".into(), after_round: u32::MAX };
    Ok(client
        .watch_negotiation(watch)
        .await?
        .into_inner()
        .message()
        .await?
        .and_then(|response| response.event))
}

/// Starts all three afresh on `folder`. The coordinator must take "n" up unasked, and finish it.
async fn finish(folder: &Path) {
    let mut rig = Rig::on(
        solving(),
        [open(folder, "airline").await.unwrap(), open(folder, "provider").await.unwrap()],
    )
    .await;
    let mut client = CoordinatorServiceClient::new(channel(
        &rig.coordinator(open(folder, "coordinator").await.unwrap()).await,
    ));
    let Some(Event::Agreement(agreement)) = end_of(&mut client).await.unwrap() else {
        panic!("no agreement")
    };
    assert_eq!(agreement.conclusion.unwrap().outcome(), Outcome::Equilibrium);
    rig.plans("n", &shuttles(1, 3, 3), &provider_at(&["HUB", "BASE"], 12)).await;
}

#[test]
fn a_negotiation_that_broke_off_is_taken_up_after_a_restart() {
    let (folder, process) = (TempDir::new().unwrap(), || tokio::runtime::Runtime::new().unwrap());
    process().block_on(break_off(folder.path()));
    // This is how the files of a new schema version are made.
    if let Ok(keep) = std::env::var("KEEP_STATE_IN") {
        for file in PARTIES.map(|party| format!("{party}.sqlite")) {
            fs::copy(folder.path().join(&file), Path::new(&keep).join(&file)).unwrap();
        }
    }
    process().block_on(finish(folder.path()));
}

#[tokio::test]
async fn the_state_of_every_released_schema_opens_and_goes_on() {
    let released: Vec<_> =
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released-state"))
            .unwrap()
            .collect();
    assert!(!released.is_empty());
    for version in released {
        let (version, folder) = (version.unwrap().path(), TempDir::new().unwrap());
        for file in PARTIES.map(|party| format!("{party}.sqlite")) {
            fs::write(folder.path().join(&file), fs::read(version.join(&file)).unwrap()).unwrap();
        }
        finish(folder.path()).await;
    }
}

#[tokio::test]
async fn a_newer_schema_or_another_partys_state_is_refused_untouched() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("airline.sqlite");
    let refusal = async |party| {
        format!("{:#}", Store::open(file.to_str().unwrap(), party).await.err().unwrap())
    };
    open(folder.path(), "airline").await.unwrap();
    assert!(refusal("provider").await.contains("belongs to the airline"));
    let pool =
        sqlx::SqlitePool::connect_with(sqlx::sqlite::SqliteConnectOptions::new().filename(&file))
            .await
            .unwrap();
    sqlx::query("UPDATE tailpact_schema SET version = 99").execute(&pool).await.unwrap();
    let before = fs::read(&file).unwrap();
    assert!(refusal("airline").await.contains("schema version 99"));
    assert!(fs::read(&file).unwrap() == before);
}

#[tokio::test]
async fn a_negotiation_that_was_closed_early_ends_the_same_way_again() {
    let mut rig = Rig::new().await;
    let mut negotiation = rig.prepare(&shuttles(1, 3, 3), &provider_at(&["HUB", "BASE"], 12)).await;
    negotiation.max_rounds = 2;
    let first = run(&negotiation).await.unwrap().0;
    (negotiation.max_rounds, negotiation.peers) =
        (50, PeerArgs::local(&rig.airline_url, &rig.provider_url).connect().unwrap());
    let again = run(&negotiation).await.unwrap().0;
    assert!(again.conclusion == first.conclusion && again.agreed == first.agreed);
}

#[tokio::test]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn two_replicas_on_one_postgres_take_turns_within_a_negotiation() {
    let server = std::env::var("TEST_POSTGRES_URL").unwrap();
    let pool = sqlx::PgPool::connect(&format!("{server}/postgres")).await.unwrap();
    sqlx::query("CREATE DATABASE airline").execute(&pool).await.unwrap();
    sqlx::query("CREATE DATABASE provider").execute(&pool).await.unwrap();
    let store = async |party| Store::open(&format!("{server}/{party}"), party).await.unwrap();
    let replica =
        async || Rig::on(solving(), [store("airline").await, store("provider").await]).await;
    let (mut first, mut second) = tokio::join!(replica(), replica());

    let (airline, provider) = (shuttles(1, 4, 5), provider_at(&["HUB", "BASE"], 15));
    let mut negotiation = first.prepare(&airline, &provider).await;
    let both = |url: fn(&Rig) -> &String| format!("{},{}", url(&first), url(&second));
    negotiation.peers =
        PeerArgs::local(&both(|rig| &rig.airline_url), &both(|rig| &rig.provider_url))
            .connect()
            .unwrap();
    // Two coordinators race through the same calls, as after a retry.
    let (one, other) = tokio::join!(run(&negotiation), run(&negotiation));
    second.plans(&negotiation.id, &airline, &provider).await;
    let undisturbed = run(&Rig::new().await.prepare(&airline, &provider).await).await.unwrap().0;
    assert!(
        one.unwrap().0.agreed == undisturbed.agreed
            && other.unwrap().0.agreed == undisturbed.agreed
    );
    let request =
        tailpact_proto::airline::v1::DeleteNegotiationRequest { negotiation_id: negotiation.id };
    second.airline.delete_negotiation(request).await.unwrap();
    assert!(
        first
            .airline
            .list_negotiations(tailpact_proto::airline::v1::ListNegotiationsRequest {})
            .await
            .unwrap()
            .into_inner()
            .negotiations
            .is_empty()
    );
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn in_postgres_one_case_is_submitted_and_deleted_by_many_at_once() {
    let url = new_database("crowded").await;
    let rig = Rig::on(
        solving(),
        [Store::open(&url, "airline").await.unwrap(), Store::in_memory("provider").await.unwrap()],
    )
    .await;
    let client = |_| {
        let mut airline = rig.airline.clone();
        async move {
            for _ in 0..60 {
                let request = airline::SubmitCaseRequest { case: Some(shuttles(1, 1, 1)) };
                let case_id = airline.submit_case(request).await.unwrap().into_inner().case_id;
                airline.delete_case(airline::DeleteCaseRequest { case_id }).await.unwrap();
            }
        }
    };
    JoinSet::from_iter((0..3).map(client)).join_all().await;
    let pool = sqlx::PgPool::connect(&url).await.unwrap();
    let left: i64 =
        sqlx::query_scalar("SELECT COUNT(*) FROM case_contents").fetch_one(&pool).await.unwrap();
    assert_eq!(left, 0);
}

#[tokio::test]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn a_postgres_that_is_read_only_is_not_ready() {
    let url = new_database("frozen").await;
    for (parameters, status) in
        [("", "200"), ("?options=-c%20default_transaction_read_only%3Don", "503")]
    {
        let store = Store::open(&format!("{url}{parameters}"), "airline").await.unwrap();
        let address =
            airline_sar::server(None, solving(), store).spawn_on_loopback().await.unwrap();
        let (mut stream, mut response) =
            (TcpStream::connect(address).await.unwrap(), String::new());
        stream.write_all(b"GET /readyz HTTP/1.0\r\n\r\n").await.unwrap();
        stream.read_to_string(&mut response).await.unwrap();
        assert_eq!(response.split(' ').nth(1), Some(status));
    }
}
