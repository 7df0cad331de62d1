//! What the airline asks of the provider.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use crate::{FaultKind, Faults, MAX_HORIZON_MINUTES, Minute, Scenarios};

pub const MAX_WORKLOAD_HOURS: f64 = 10_000.0;
pub(crate) const MAX_VISITS: usize = 50_000;

/// The latest that an aircraft may land or be ready after its scheduled arrival: ten years.
pub(crate) const MAX_LATE_MINUTES: i32 = 5_256_000;

/// A maintenance check. Tail and arrival identify it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visit {
    pub tail: String,
    pub station: String,
    /// As scheduled.
    pub arrival: Minute,
    pub due: Minute,
    pub workload_hours: f64,
    /// For each scenario, the minutes after `arrival` at which the aircraft lands; 0 if early.
    pub landed: Vec<i32>,
    /// The work may not be planned to end after this.
    pub deadline: Option<Minute>,
}

impl Visit {
    /// Whether both ask for the same work in the same window, however late the aircraft lands.
    pub fn same_request(&self, other: &Self) -> bool {
        (self.arrival, self.due, self.deadline, self.workload_hours)
            == (other.arrival, other.due, other.deadline, other.workload_hours)
            && (&self.tail, &self.station) == (&other.tail, &other.station)
    }

    fn check(&self, scenarios: usize, at: &str, faults: &mut Faults) {
        faults.name(format_args!("{at}.tail"), &self.tail);
        faults.name(format_args!("{at}.station"), &self.station);
        let hours = Some(self.workload_hours);
        faults.number(format_args!("{at}.workload_hours"), hours, 0.01..=MAX_WORKLOAD_HOURS);
        check_minutes(&self.landed, scenarios, &format!("{at}.landed_minutes"), faults);
        faults.moment(format_args!("{at}.arrival"), Some(self.arrival));
        faults.moment(format_args!("{at}.due"), Some(self.due));
        self.deadline.and_then(|_| faults.moment(format_args!("{at}.deadline"), self.deadline));
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub visits: Vec<Visit>,
    pub scenarios: Scenarios,
    /// The span that the airline wants an outlook for.
    pub horizon: (Minute, Minute),
}

impl Proposal {
    /// Checks the visits, and spans the horizon over them.
    pub fn new(visits: Vec<Visit>, scenarios: Scenarios) -> Result<Self, Faults> {
        let count = scenarios.count();
        Self::checked(visits, (count, scenarios), &[], Faults::default())
    }

    /// The horizon also holds `times`. `count` is the number of scenarios as it was stated.
    pub(crate) fn checked(
        visits: Vec<Visit>,
        (count, scenarios): (usize, Scenarios),
        times: &[Minute],
        mut faults: Faults,
    ) -> Result<Self, Faults> {
        if visits.len() > MAX_VISITS {
            let message = format!("there are more than {MAX_VISITS}");
            faults.add(FaultKind::OutOfRange, "visits", message);
        }
        let (mut seen, mut times) = (HashSet::new(), times.to_vec());
        for (index, visit) in visits.iter().enumerate().take(MAX_VISITS) {
            let (at, Visit { tail, arrival, due, .. }) = (format!("visits[{index}]"), visit);
            visit.check(count, &at, &mut faults);
            if ["arrival", "due"].iter().any(|time| faults.covers(format_args!("{at}.{time}"))) {
                continue;
            }
            if due < arrival {
                let message = format!("{due} is before the arrival at {arrival}");
                faults.add(FaultKind::Conflict, format_args!("{at}.due"), message);
            }
            if !seen.insert((tail, arrival)) {
                let message = format!("{tail:?} has two visits at {arrival}");
                faults.add(FaultKind::Duplicate, format_args!("{at}.arrival"), message);
            }
            times.extend([arrival, due]);
        }
        let first = times.iter().copied().min().unwrap_or_default();
        let last = times.iter().copied().max().unwrap_or_default();
        if last - first > MAX_HORIZON_MINUTES {
            let message = format!("the times run from {first} to {last}, which is over 400 days");
            faults.add(FaultKind::OutOfRange, "visits", message);
        }
        faults.or(Self { visits, scenarios, horizon: (first, last) })
    }

    pub fn same_requests(&self, other: &Self) -> bool {
        let mut pairs = self.visits.iter().zip(&other.visits);
        self.visits.len() == other.visits.len()
            && self.scenarios == other.scenarios
            && pairs.all(|(ours, theirs)| ours.same_request(theirs))
    }
}

/// Checks minutes after a scheduled arrival, one for each scenario.
pub(crate) fn check_minutes(minutes: &[i32], scenarios: usize, field: &str, faults: &mut Faults) {
    if minutes.len() != scenarios {
        let message = format!("has {} values for {scenarios} scenarios", minutes.len());
        faults.add(FaultKind::Conflict, field, message);
    }
    let range = 0..=MAX_LATE_MINUTES;
    if let Some(&absurd) = minutes.iter().find(|value| !range.contains(value)) {
        faults.number(field, Some(absurd), range);
    }
}
