//! Runs solvers off the async runtime, and stops them when their call is dropped.

use std::{sync::Arc, time::Instant};

use rayon::ThreadPoolBuilder;
use tokio::{sync::Semaphore, task::spawn_blocking};
use tonic::Status;
use tracing::Span;

use crate::Budget;

/// Further solves wait their turn.
const CONCURRENT_SOLVES: usize = 16;

#[derive(Clone)]
pub struct Workers {
    turns: Arc<Semaphore>,
}

impl Default for Workers {
    fn default() -> Self {
        Self { turns: Arc::new(Semaphore::new(CONCURRENT_SOLVES)) }
    }
}

struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Workers {
    /// Runs `work` with a rayon pool of `threads` threads.
    pub async fn run<T: Send + 'static>(
        &self,
        threads: usize,
        deadline: Option<Instant>,
        work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
    ) -> Result<T, Status> {
        let budget = Budget::until(deadline);
        let _guard = CancelOnDrop(budget.clone());
        let turn = self.turns.clone().acquire_owned().await;
        let span = Span::current();
        let job = spawn_blocking(move || {
            let _turn = turn;
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool.map_err(|error| {
                Status::resource_exhausted(format!("cannot start {threads} threads: {error}"))
            })?;
            pool.install(|| span.in_scope(|| work(&budget)))
        });
        (job.await).map_err(|error| Status::internal(format!("the solver failed: {error}")))?
    }
}

#[cfg(test)]
mod tests {
    use tokio::sync::oneshot;

    use super::*;

    #[tokio::test]
    async fn dropping_the_call_stops_the_work() {
        let (started, has_started) = oneshot::channel();
        let (stopped, has_stopped) = oneshot::channel();
        let call = tokio::spawn(async {
            let work = |budget: &Budget| {
                started.send(()).unwrap();
                while !budget.spent() {
                    std::thread::yield_now();
                }
                stopped.send(budget.cancelled()).unwrap();
                Ok(())
            };
            Workers::default().run(1, None, work).await
        });
        has_started.await.unwrap();
        call.abort();
        assert!(has_stopped.await.unwrap());
    }
}
