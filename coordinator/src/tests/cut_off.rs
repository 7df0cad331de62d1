//! A replica that loses PostgreSQL in the middle of a write holds nobody up for long.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use tailpact_service_runtime::{Record, Store};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt, copy},
    net::{TcpListener, TcpStream},
    sync::Notify,
};
use tonic::Code;

use super::rig::new_database;

/// Stands before the database. Once `armed`, it passes no COMMIT on, and stays silent with both connections open.
struct Link {
    url: String,
    armed: Arc<AtomicBool>,
    cut: Arc<Notify>,
}

impl Link {
    async fn to(url: &str) -> Self {
        let server = url.split(['@', '/']).nth(3).unwrap().to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = url.replace(&server, &listener.local_addr().unwrap().to_string());
        let link = Self { url, armed: Arc::default(), cut: Arc::default() };
        let (armed, cut) = (link.armed.clone(), link.cut.clone());
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                let database = TcpStream::connect(&server).await.unwrap();
                tokio::spawn(relay(client, database, armed.clone(), cut.clone()));
            }
        });
        link
    }
}

async fn relay(
    mut client: TcpStream,
    mut database: TcpStream,
    armed: Arc<AtomicBool>,
    cut: Arc<Notify>,
) {
    let ((mut requests, mut to_client), (mut replies, mut to_database)) =
        (client.split(), database.split());
    let until_commit = async {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = requests.read(&mut buffer).await {
            let commits = buffer[..length].windows(6).any(|word| word == b"COMMIT");
            if commits && armed.load(Ordering::SeqCst) {
                return true;
            }
            to_database.write_all(&buffer[..length]).await.unwrap();
        }
        false
    };
    tokio::select! {
        true = until_commit => cut.notify_one(),
        _ = copy(&mut replies, &mut to_client) => return,
    }
    std::future::pending().await
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn a_replica_that_is_cut_off_from_postgres_before_it_commits_holds_no_lock_for_long() {
    let url = new_database("cut_off").await;
    let link = Link::to(&url).await;
    let healthy = Store::open(&url, "provider").await.unwrap();
    let doomed = Store::open(&link.url, "provider").await.unwrap();
    link.armed.store(true, Ordering::SeqCst);

    // The book is written without a transaction that waits for its replica.
    assert!(doomed.write_ledger(0, b"first").await.unwrap());
    assert!(healthy.write_ledger(1, b"second").await.unwrap());

    let mut record = Record::default();
    record.id = "week".to_owned();
    let lost = doomed.insert(&record, Some(b"case"));
    let taken_over = async {
        link.cut.notified().await;
        let mut refusals = 0;
        while let Err(status) = healthy.insert(&record, Some(b"case")).await {
            assert_eq!(status.code(), Code::Unavailable);
            assert_eq!(healthy.ledger().await.unwrap().0, 2);
            refusals += 1;
        }
        refusals
    };
    let (lost, refusals) = tokio::join!(lost, taken_over);
    assert!(refusals > 0 && lost.is_err_and(|status| status.code() == Code::Unavailable));
}
