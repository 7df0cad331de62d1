//! How long a solver may go on.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

/// The default has no deadline, and is never cancelled.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    cut_short: Arc<AtomicBool>,
    watcher: Option<fn(f64)>,
}

impl Budget {
    pub fn until(deadline: Option<Instant>) -> Self {
        Self { deadline, ..Self::default() }
    }

    /// `watcher` is told the best cost so far, whenever a solver has one.
    pub fn watched_by(self, watcher: fn(f64)) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// `None` if there is no time limit.
    pub fn remaining(&self) -> Option<Duration> {
        (self.deadline).map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A budget for `fraction` of the time that is left, cancelled along with this one.
    pub fn share(&self, fraction: f64) -> Self {
        let part = |left: Duration| Instant::now() + left.mul_f64(fraction.clamp(0.0, 1.0));
        Self { deadline: self.remaining().map(part), ..self.clone() }
    }

    pub fn cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Cancelled, or out of time.
    pub fn spent(&self) -> bool {
        self.cancelled() || self.remaining() == Some(Duration::ZERO)
    }

    /// Whether a search with this budget, or a share of it, had to stop below its default effort.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short.load(Ordering::Relaxed)
    }

    /// For a solver to say so.
    pub fn note_cut_short(&self) {
        self.cut_short.store(true, Ordering::Relaxed);
    }

    /// Tells whoever is watching of the best cost so far.
    pub fn note_best(&self, cost: f64) {
        self.watcher.inspect(|watcher| watcher(cost));
    }

    /// Stops the solvers that have this budget or a clone of it. Each gives its best so far.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}
