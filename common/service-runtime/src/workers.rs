//! Runs solvers off the async runtime, and stops them when their call is dropped.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use rayon::ThreadPoolBuilder;
use tokio::{sync::Semaphore, task::spawn_blocking};
use tonic::Status;
use tracing::Span;

use crate::{Budget, Progress, Solving, metrics::METRICS, status::busy, stop_signal};

#[derive(Clone)]
pub struct Workers {
    turns: Arc<Semaphore>,
}

struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Workers {
    pub fn new(max_solves: usize) -> Self {
        Self { turns: Arc::new(Semaphore::new(max_solves)) }
    }

    /// Runs `work` with a rayon pool of `threads` threads, or refuses at once if too many others run.
    pub async fn solve<T: Send + 'static>(
        &self,
        threads: usize,
        deadline: Option<Instant>,
        work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
    ) -> Result<T, Status> {
        let turn = self.turns.clone().try_acquire_owned();
        let turn = turn.map_err(|_| {
            busy("as many solves are running as this service allows", Duration::from_millis(500))
        })?;
        let in_pool = move |budget: &Budget| {
            let (_turn, span) = (turn, Span::current());
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool.map_err(|error| {
                Status::resource_exhausted(format!("cannot start {threads} threads: {error}"))
            })?;
            METRICS.solves.inc();
            let result = pool.install(|| span.in_scope(|| work(budget)));
            METRICS.solves.dec();
            result
        };
        off_the_runtime(Budget::until(deadline).watched_by(Progress::note_cost), in_pool).await
    }

    /// For work that is too long for the async runtime, but is no search.
    pub async fn briefly<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
    ) -> Result<T, Status> {
        off_the_runtime(Budget::default(), work).await
    }
}

/// Runs a command's one solve, with progress on a terminal. Ctrl-C ends it with the best so far.
pub async fn solve_in_foreground<T: Send + 'static>(
    solving: Solving,
    began: Instant,
    work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    let (_progress, runtime) = (Progress::show(), tokio::runtime::Handle::current());
    let interruptible = move |budget: &Budget| {
        let interrupted = budget.clone();
        runtime.spawn(async move {
            stop_signal().await;
            tracing::warn!("interrupted; the result is the best so far");
            interrupted.cancel();
        });
        work(budget)
    };
    Workers::new(1).solve(solving.threads, solving.deadline(began), interruptible).await
}

async fn off_the_runtime<T: Send + 'static>(
    budget: Budget,
    work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    let (_guard, span) = (CancelOnDrop(budget.clone()), Span::current());
    let job = spawn_blocking(move || span.in_scope(|| work(&budget)));
    job.await.map_err(|_| Status::internal("the solver failed; the service's log says why"))?
}

#[cfg(test)]
mod tests {
    use tokio::sync::oneshot;

    use super::*;

    #[tokio::test]
    async fn a_solve_holds_its_turn_until_its_call_is_dropped() {
        let (started, has_started) = oneshot::channel();
        let (stopped, has_stopped) = oneshot::channel();
        let workers = Workers::new(1);
        let first = workers.clone();
        let call = tokio::spawn(async move {
            let work = |budget: &Budget| {
                started.send(()).unwrap();
                while !budget.spent() {
                    std::thread::yield_now();
                }
                stopped.send(budget.cancelled()).unwrap();
                Ok(())
            };
            first.solve(1, None, work).await
        });
        has_started.await.unwrap();
        let second = workers.solve(1, None, |_| Ok(())).await;
        assert_eq!(second.unwrap_err().code(), tonic::Code::ResourceExhausted);
        call.abort();
        assert!(has_stopped.await.unwrap());
    }
}
