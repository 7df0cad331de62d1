//! Visits that are booked for other customers, and what they were promised.

use std::sync::Arc;

use tailpact_shared_model::{Minute, Scenarios, Visit, WorkPackage};

use crate::team::Makeup;

/// It is played with every staffing, and may be staffed anew.
#[derive(Clone)]
pub struct BookedVisit {
    pub visit: Visit,
    pub package: Option<WorkPackage>,
    pub scenarios: Arc<Scenarios>,
    pub late_cost_per_minute: f64,
    pub team: Makeup,
    pub start: Minute,
    /// Worker-minutes of it that are behind it by `start`.
    pub done: i32,
    pub promise: Readiness,
    /// It may be given no start before then.
    pub not_before: Minute,
    /// It keeps its team and its start.
    pub is_pinned: bool,
}

/// When a visit is ready, as means over the scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readiness {
    /// After its scheduled arrival.
    pub ready_minutes: f64,
    /// After its due time, where an early end counts as none.
    pub late_minutes: f64,
}

impl Readiness {
    /// Sums of floats differ by less than this.
    const ROUNDING: f64 = 1e-6;

    pub fn plus(self, tolerance: Self) -> Self {
        Self {
            ready_minutes: self.ready_minutes + tolerance.ready_minutes,
            late_minutes: self.late_minutes + tolerance.late_minutes,
        }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        Self {
            ready_minutes: self.ready_minutes.max(other.ready_minutes),
            late_minutes: self.late_minutes.max(other.late_minutes),
        }
    }

    #[inline]
    pub fn is_within(self, limit: Self) -> bool {
        self.ready_minutes <= limit.ready_minutes + Self::ROUNDING
            && self.late_minutes <= limit.late_minutes + Self::ROUNDING
    }

    #[inline]
    pub(crate) fn add(
        &mut self,
        ready: Minute,
        (arrival, due): (Minute, Minute),
        probability: f64,
    ) {
        self.ready_minutes += probability * f64::from(ready - arrival);
        self.late_minutes += probability * f64::from((ready - due).max(0));
    }
}
