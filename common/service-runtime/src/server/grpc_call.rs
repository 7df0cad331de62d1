//! A gRPC call from its request to its last message: its deadline, its status, and its metrics.

use std::{
    pin::Pin,
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{
    body::{Body, Bytes},
    extract::Request,
    http::HeaderMap,
    response::Response,
};
use http_body::Frame;
use tokio::time::{Instant, Sleep, sleep_until};
use tonic::{Code, Status};

use super::http::DESCRIPTOR_POOL;
use crate::{metrics::METRICS, status::shorten};

const STANDARD_METHODS: [&str; 4] = [
    "/grpc.health.v1.Health/Check",
    "/grpc.health.v1.Health/Watch",
    "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
];
/// A client's clock starts before this one's, so it may leave this long before the deadline here.
const CLOCK_LEAD: Duration = Duration::from_millis(100);

/// It is counted when it is dropped, however it ends.
pub(super) struct GrpcCall {
    method: String,
    began: Instant,
    deadline: Option<Pin<Box<Sleep>>>,
    first_reply: Option<Duration>,
    code: Option<Code>,
}

impl GrpcCall {
    pub(super) fn begin(request: &Request, allowed: bool) -> Self {
        let (path, began) = (request.uri().path(), Instant::now());
        let timeout =
            request.headers().get("grpc-timeout").and_then(|header| timeout(header.to_str().ok()?));
        Self {
            // Paths that callers make up must not become labels.
            method: if allowed && is_method(path) { path } else { "other" }.to_owned(),
            began,
            deadline: timeout
                .and_then(|timeout| began.checked_add(timeout))
                .map(|at| Box::pin(sleep_until(at))),
            first_reply: None,
            code: None,
        }
    }

    /// At the deadline the work is dropped, which stops its solver.
    pub(super) async fn follow(mut self, work: impl Future<Output = Response>) -> Response {
        let mut response = match &mut self.deadline {
            Some(deadline) => tokio::select! {
                response = work => response,
                () = deadline => too_late().into_http(),
            },
            None => work.await,
        };
        self.first_reply = Some(self.began.elapsed());
        self.note_status(response.headers_mut());
        match self.code {
            Some(_) => response,
            None => response.map(|body| Body::new(Replies { call: self, body })),
        }
    }

    fn note_status(&mut self, headers: &mut HeaderMap) {
        self.code = headers.get("grpc-status").map(|code| Code::from_bytes(code.as_bytes()));
        // That is tonic's word for a message that is too large; the other gRPC libraries agree on this one.
        if self.code == Some(Code::OutOfRange)
            && let Some(status) = Status::from_header_map(headers)
            && let Some((_, limit)) = status.message().split_once("the limit is: ")
        {
            self.code = Some(Code::ResourceExhausted);
            let _ = Status::resource_exhausted(format!("a message may have {limit} at most"))
                .add_header(headers);
        }
        shorten(headers);
    }
}

impl Drop for GrpcCall {
    fn drop(&mut self) {
        let overdue = self
            .deadline
            .as_ref()
            .is_some_and(|sleep| sleep.deadline() <= Instant::now() + CLOCK_LEAD);
        let code =
            self.code.unwrap_or(if overdue { Code::DeadlineExceeded } else { Code::Cancelled });
        let method = ("method", std::mem::take(&mut self.method));
        let seconds = self.first_reply.unwrap_or_else(|| self.began.elapsed()).as_secs_f64();
        METRICS.call_seconds.get_or_create(&vec![method.clone()]).observe(seconds);
        METRICS.calls.get_or_create(&vec![method, ("code", format!("{code:?}"))]).inc();
    }
}

/// A response's messages. Its status comes after them.
struct Replies {
    call: GrpcCall,
    body: Body,
}

impl http_body::Body for Replies {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<Result<Frame<Bytes>, Self::Error>>> {
        let Self { call, body } = &mut *self;
        if call.code.is_some() {
            return Poll::Ready(None);
        }
        let mut frame = match (Pin::new(body).poll_frame(context), &mut call.deadline) {
            (Poll::Ready(frame), _) => frame,
            (Poll::Pending, None) => return Poll::Pending,
            (Poll::Pending, Some(deadline)) => {
                ready!(deadline.as_mut().poll(context));
                let mut trailers = HeaderMap::new();
                let _ = too_late().add_header(&mut trailers);
                Some(Ok(Frame::trailers(trailers)))
            }
        };
        match &mut frame {
            Some(Ok(frame)) => {
                frame.trailers_mut().into_iter().for_each(|trailers| call.note_status(trailers))
            }
            Some(Err(_)) | None => call.code = Some(Code::Unknown),
        }
        Poll::Ready(frame)
    }
}

fn too_late() -> Status {
    Status::deadline_exceeded("the call's deadline has passed")
}

fn is_method(path: &str) -> bool {
    let described = || {
        let (service, method) = path.strip_prefix('/')?.split_once('/')?;
        DESCRIPTOR_POOL
            .as_ref()?
            .get_service_by_name(service)?
            .methods()
            .find(|known| known.name() == method)
    };
    STANDARD_METHODS.contains(&path) || described().is_some()
}

/// Up to eight digits and a unit.
fn timeout(header: &str) -> Option<Duration> {
    let (digits, unit) = header.split_at_checked(header.len().checked_sub(1)?)?;
    let count: u32 = digits.parse().ok().filter(|_| digits.len() <= 8)?;
    let unit = match unit {
        "H" => Duration::from_secs(3600),
        "M" => Duration::from_secs(60),
        "S" => Duration::from_secs(1),
        "m" => Duration::from_millis(1),
        "u" => Duration::from_micros(1),
        "n" => Duration::from_nanos(1),
        _ => return None,
    };
    Some(unit * count)
}

#[cfg(test)]
mod tests {
    use std::future::{pending, poll_fn};

    use http_body::Body as _;

    use super::*;

    fn call(method: &str) -> GrpcCall {
        let request =
            Request::builder().uri(format!("/tailpact.coordinator.v1.CoordinatorService/{method}"));
        GrpcCall::begin(&request.header("grpc-timeout", "5m").body(Body::empty()).unwrap(), true)
    }

    fn is_counted(method: &str, code: &str) -> bool {
        METRICS.text().contains(&format!("{method}\",code=\"{code}\"}} 1"))
    }

    struct Silent;

    impl http_body::Body for Silent {
        type Data = Bytes;
        type Error = axum::Error;

        fn poll_frame(
            self: Pin<&mut Self>,
            _: &mut Context,
        ) -> Poll<Option<Result<Frame<Bytes>, Self::Error>>> {
            Poll::Pending
        }
    }

    #[tokio::test]
    async fn a_call_and_a_stream_end_at_their_deadline_and_are_counted_so() {
        let response = call("GetNegotiation").follow(pending()).await;
        assert_eq!(
            Status::from_header_map(response.headers()).unwrap().code(),
            Code::DeadlineExceeded
        );
        assert!(is_counted("GetNegotiation", "DeadlineExceeded"));

        let mut body = call("WatchNegotiation")
            .follow(async { Response::new(Body::new(Silent)) })
            .await
            .into_body();
        let last =
            poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await.unwrap().unwrap();
        assert_eq!(
            Status::from_header_map(last.trailers_ref().unwrap()).unwrap().code(),
            Code::DeadlineExceeded
        );
        drop(body);
        assert!(is_counted("WatchNegotiation", "DeadlineExceeded"));
    }

    #[test]
    fn any_header_is_a_timeout_or_none() {
        assert_eq!(
            ["2H", "15m"].map(timeout),
            [Some(Duration::from_secs(7200)), Some(Duration::from_millis(15))]
        );
        assert_eq!(["", "S", "5", "-1S", "123456789S", "5é"].map(timeout), [None; 6]);
        assert!(
            timeout("99999999H").is_some()
                && !is_method("/tailpact.airline.v1.PlanningService/Made")
        );
    }
}
