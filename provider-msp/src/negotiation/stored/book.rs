//! The days of the book that a negotiation keeps.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Minute, Scenarios, Visit, WorkPackage};
use tailpact_staffing::internal::{self, Makeup, Readiness};

use super::shifts::Shift;
use crate::{book::Surroundings, message::minute};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Booked {
    visits: Vec<BookedVisit>,
    scenarios: Vec<Arc<Scenarios>>,
    absences: Vec<Absence>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    shifts: Vec<Shift>,
}

#[derive(Serialize, Deserialize)]
struct BookedVisit {
    key: (i64, u32),
    visit: Visit,
    package: Option<WorkPackage>,
    /// An index into the scenarios.
    scenarios: usize,
    late_cost: f64,
    team: (i32, i32, bool),
    start: Minute,
    done: i32,
    promise: (f64, f64),
    not_before: Minute,
    pinned: bool,
}

#[derive(Serialize, Deserialize)]
struct Absence {
    name: String,
    dates: (String, String),
    times: (Option<Minute>, Option<Minute>),
}

impl From<&Surroundings> for Booked {
    fn from(live: &Surroundings) -> Self {
        let mut scenarios = Vec::new();
        let visit = |(booked, &key): (&internal::BookedVisit, _)| BookedVisit {
            key,
            visit: booked.visit.clone(),
            package: booked.package.clone(),
            scenarios: scenarios
                .iter()
                .position(|known| *known == booked.scenarios)
                .unwrap_or_else(|| {
                    scenarios.push(booked.scenarios.clone());
                    scenarios.len() - 1
                }),
            late_cost: booked.late_cost_per_minute,
            team: (booked.team.size, booked.team.handover_size, booked.team.extra),
            start: booked.start,
            done: booked.done,
            promise: (booked.promise.ready_minutes, booked.promise.late_minutes),
            not_before: booked.not_before,
            pinned: booked.is_pinned,
        };
        let visits = live.booked.iter().zip(&live.keys).map(visit).collect();
        let absence = |wire::Absence { name, date, last_date, start, end }| Absence {
            name,
            dates: (date, last_date),
            times: (minute(start), minute(end)),
        };
        Self {
            visits,
            scenarios,
            shifts: live.shifts.iter().map(Into::into).collect(),
            absences: live.absences.iter().cloned().map(absence).collect(),
        }
    }
}

impl From<Booked> for Surroundings {
    fn from(Booked { visits, scenarios, absences, shifts }: Booked) -> Self {
        let keys = visits.iter().map(|stored| stored.key).collect();
        let visit = |stored: BookedVisit| internal::BookedVisit {
            visit: stored.visit,
            package: stored.package,
            scenarios: scenarios[stored.scenarios].clone(),
            late_cost_per_minute: stored.late_cost,
            team: Makeup {
                size: stored.team.0,
                handover_size: stored.team.1,
                extra: stored.team.2,
            },
            start: stored.start,
            done: stored.done,
            promise: Readiness { ready_minutes: stored.promise.0, late_minutes: stored.promise.1 },
            not_before: stored.not_before,
            is_pinned: stored.pinned,
        };
        let absence =
            |Absence { name, dates: (date, last_date), times: (start, end) }| wire::Absence {
                name,
                date,
                last_date,
                start: start.map(Into::into),
                end: end.map(Into::into),
            };
        Self {
            booked: visits.into_iter().map(visit).collect(),
            keys,
            absences: absences.into_iter().map(absence).collect(),
            shifts: shifts.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Commitment {
    station: String,
    start: Minute,
    end: Minute,
    team: i32,
    hangar: bool,
    licences: std::collections::BTreeMap<String, i32>,
}

impl From<internal::Commitment> for Commitment {
    fn from(live: internal::Commitment) -> Self {
        let internal::Commitment { station, start, end, team, hangar, licences } = live;
        Self { station, start, end, team, hangar, licences }
    }
}

impl From<Commitment> for internal::Commitment {
    fn from(Commitment { station, start, end, team, hangar, licences }: Commitment) -> Self {
        Self { station, start, end, team, hangar, licences }
    }
}
