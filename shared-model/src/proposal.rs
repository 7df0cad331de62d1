//! What the airline asks of the provider.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use tailpact_proto::exchange::v1 as wire;

use crate::{FaultKind, Faults, MAX_HORIZON_MINUTES, Minute, Scenarios};

pub const MAX_WORKLOAD_HOURS: f64 = 10_000.0;
const MAX_VISITS: usize = 50_000;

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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub visits: Vec<Visit>,
    pub scenarios: Scenarios,
    /// The span that the airline wants an outlook for.
    pub horizon: (Minute, Minute),
}

impl Proposal {
    pub fn same_requests(&self, other: &Self) -> bool {
        let mut pairs = self.visits.iter().zip(&other.visits);
        self.visits.len() == other.visits.len()
            && self.scenarios == other.scenarios
            && pairs.all(|(ours, theirs)| ours.same_request(theirs))
    }
}

impl From<&Proposal> for wire::Proposal {
    fn from(proposal: &Proposal) -> Self {
        let visit = |visit: &Visit| wire::Visit {
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            arrival: Some(visit.arrival.into()),
            due: Some(visit.due.into()),
            workload_hours: visit.workload_hours,
            landed_minutes: visit.landed.clone(),
            deadline: visit.deadline.map(Into::into),
        };
        Self {
            visits: proposal.visits.iter().map(visit).collect(),
            scenarios: proposal.scenarios.count() as u32,
            scenario_weights: proposal.scenarios.stated_weights(),
            horizon_start: Some(proposal.horizon.0.into()),
            horizon_end: Some(proposal.horizon.1.into()),
        }
    }
}

impl TryFrom<wire::Proposal> for Proposal {
    type Error = Faults;

    fn try_from(wire: wire::Proposal) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let count = wire.scenarios as usize;
        faults.number("scenarios", Some(count), 1..=Scenarios::MAX);
        let weights = &wire.scenario_weights;
        let scenarios = Scenarios::new(count, weights, "scenario_weights", &mut faults);
        if wire.visits.len() > MAX_VISITS {
            let message = format!("there are more than {MAX_VISITS}");
            faults.add(FaultKind::OutOfRange, "visits", message);
        }
        let mut seen = HashSet::new();
        let mut visits = Vec::new();
        for (index, visit) in wire.visits.into_iter().enumerate().take(MAX_VISITS) {
            let at = format!("visits[{index}]");
            let Some(visit) = read_visit(visit, count, &at, &mut faults) else {
                continue;
            };
            if !seen.insert((visit.tail.clone(), visit.arrival)) {
                let message = format!("{:?} has two visits at {}", visit.tail, visit.arrival);
                faults.add(FaultKind::Duplicate, format_args!("{at}.arrival"), message);
            }
            visits.push(visit);
        }
        let mut stated = |field, time: Option<_>| time.and_then(|_| faults.time(field, time));
        let ends =
            [stated("horizon_start", wire.horizon_start), stated("horizon_end", wire.horizon_end)];
        let times = visits.iter().flat_map(|visit| [visit.arrival, visit.due]);
        let times = times.chain(ends.into_iter().flatten());
        let first = times.clone().min().unwrap_or_default();
        let last = times.max().unwrap_or_default();
        if last - first > MAX_HORIZON_MINUTES {
            let message = format!("the times run from {first} to {last}, which is over 400 days");
            faults.add(FaultKind::OutOfRange, "visits", message);
        }
        faults.or(Self { visits, scenarios, horizon: (first, last) })
    }
}

fn read_visit(wire: wire::Visit, scenarios: usize, at: &str, faults: &mut Faults) -> Option<Visit> {
    faults.name(format_args!("{at}.tail"), &wire.tail);
    faults.name(format_args!("{at}.station"), &wire.station);
    let workload_hours = faults.number(
        format_args!("{at}.workload_hours"),
        Some(wire.workload_hours),
        0.01..=MAX_WORKLOAD_HOURS,
    );
    let field = format!("{at}.landed_minutes");
    check_minutes(&wire.landed_minutes, scenarios, &field, faults);
    let arrival = faults.time(format_args!("{at}.arrival"), wire.arrival);
    let due = faults.time(format_args!("{at}.due"), wire.due);
    let deadline =
        wire.deadline.and_then(|_| faults.time(format_args!("{at}.deadline"), wire.deadline));
    let (arrival, due) = arrival.zip(due)?;
    if due < arrival {
        let message = format!("{due} is before the arrival at {arrival}");
        faults.add(FaultKind::Conflict, format_args!("{at}.due"), message);
    }
    Some(Visit {
        tail: wire.tail,
        station: wire.station,
        arrival,
        due,
        workload_hours,
        landed: wire.landed_minutes,
        deadline,
    })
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
