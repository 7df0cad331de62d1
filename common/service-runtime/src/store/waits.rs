//! No wait on the database lasts for ever, at this replica or at one that shares its locks.

use std::{io, time::Duration};

use sqlx::{Connection, Executor, any::AnyPoolOptions};
use tokio::time::timeout;
use tonic::Status;
use tracing::error;

/// The server ends the transaction of a replica that has gone silent, well within a coordinator's patience. Until
/// then the others give up on its locks quickly, so that their pools stay free.
const SERVER_LIMITS: &str = "SET idle_in_transaction_session_timeout = '15s'; SET lock_timeout = '3s'; \
                             SET statement_timeout = '30s'";
/// Longer than the server's limits, so that it is reached only when the server is out of reach.
const OPERATION: Duration = Duration::from_secs(45);
const CONNECTION: Duration = Duration::from_secs(10);
const POSTGRES_CONNECTIONS: u32 = 8;

pub(super) fn pool(postgres: bool) -> AnyPoolOptions {
    let options = AnyPoolOptions::new().acquire_timeout(CONNECTION);
    if !postgres {
        // SQLite has one writer anyway, and a database in memory lives in its one connection.
        return options
            .max_connections(1)
            .idle_timeout(None)
            .max_lifetime(None)
            .test_before_acquire(false);
    }
    options
        .max_connections(POSTGRES_CONNECTIONS)
        .after_connect(|connection, _| {
            Box::pin(async { connection.execute(SERVER_LIMITS).await.map(drop) })
        })
        // sqlx's own ping has no limit, so a silent connection would keep its place in the pool.
        .after_release(|connection, _| {
            Box::pin(async { within(CONNECTION, connection.ping()).await.map(|()| true) })
        })
}

async fn within<T, E: From<io::Error>>(
    limit: Duration,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T, E> {
    let silence = || {
        io::Error::new(
            io::ErrorKind::TimedOut,
            format!("the database did not answer in {} s", limit.as_secs()),
        )
    };
    timeout(limit, work).await.unwrap_or_else(|_| Err(silence().into()))
}

pub(super) async fn in_time<T, E: From<io::Error>>(
    operation: impl Future<Output = Result<T, E>>,
) -> Result<T, E> {
    within(OPERATION, operation).await
}

/// Every query and transaction goes through here.
pub(super) async fn bounded<T>(
    operation: impl Future<Output = sqlx::Result<T>>,
) -> Result<T, Status> {
    in_time(operation).await.map_err(unavailable)
}

/// The caller may try again, and has no need to know why.
pub(super) fn unavailable(cause: sqlx::Error) -> Status {
    error!(cause = cause.to_string(), "state unavailable");
    Status::unavailable("the service cannot reach its state")
}
