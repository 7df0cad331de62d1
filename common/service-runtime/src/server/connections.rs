//! Accepts connections, learns who is on each, and lets calls finish at the end.

use std::{sync::Arc, time::Duration};

use axum::{Extension, Router};
use hyper_util::{
    rt::{TokioExecutor, TokioIo, TokioTimer},
    server::conn::auto::Builder,
    service::TowerToHyperService,
};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    net::{TcpListener, TcpStream},
    time::{sleep, timeout},
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use tower::Layer;
use tracing::warn;

use crate::access::{Authorities, Caller};

/// How long calls under way may take to finish after a stop signal.
const DRAIN: Duration = Duration::from_secs(5);
const HANDSHAKE: Duration = Duration::from_secs(10);
/// A client that does not answer a ping within this long again is gone, and its solves are stopped.
const KEEP_ALIVE: Duration = Duration::from_secs(15);

pub(super) async fn accept(
    listener: TcpListener,
    authorities: Option<Arc<Authorities>>,
    router: Router,
    stopping: CancellationToken,
) {
    let connections = TaskTracker::new();
    while let Some(accepted) = stopping.run_until_cancelled(listener.accept()).await {
        match accepted {
            Ok((stream, _)) => drop(connections.spawn(greet(
                stream,
                authorities.clone(),
                router.clone(),
                stopping.clone(),
            ))),
            Err(error) => {
                // Most likely out of file descriptors, which takes a moment to pass.
                warn!(cause = error.to_string(), "cannot accept a connection");
                sleep(Duration::from_millis(200)).await;
            }
        }
    }
    drop(listener);
    connections.close();
    let _ = timeout(DRAIN, connections.wait()).await;
}

async fn greet(
    stream: TcpStream,
    authorities: Option<Arc<Authorities>>,
    router: Router,
    stopping: CancellationToken,
) {
    let _ = stream.set_nodelay(true);
    let Some(authorities) = authorities else {
        return converse(stream, Caller::Unchecked, router, stopping).await;
    };
    let peer = stream.peer_addr().map(|peer| peer.to_string()).unwrap_or_default();
    match timeout(HANDSHAKE, authorities.acceptor.accept(stream)).await {
        Ok(Ok(stream)) => {
            let caller = authorities.identify(stream.get_ref().1.peer_certificates());
            converse(stream, caller, router, stopping).await;
        }
        // Port checks connect and leave; only a handshake that went wrong is worth a line.
        Ok(Err(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
            warn!(peer, cause = error.to_string(), "TLS refused")
        }
        _ => {}
    }
}

async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    caller: Caller,
    router: Router,
    stopping: CancellationToken,
) {
    let mut builder = Builder::new(TokioExecutor::new());
    builder.http1().timer(TokioTimer::new());
    builder
        .http2()
        .timer(TokioTimer::new())
        .keep_alive_interval(KEEP_ALIVE)
        .keep_alive_timeout(KEEP_ALIVE);
    let service = TowerToHyperService::new(Extension(caller).layer(router));
    let mut connection = std::pin::pin!(builder.serve_connection(TokioIo::new(stream), service));
    // A connection that breaks is its client's concern.
    if stopping.run_until_cancelled(connection.as_mut()).await.is_none() {
        connection.as_mut().graceful_shutdown();
        let _ = connection.await;
    }
}
