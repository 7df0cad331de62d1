//! The plan that a re-plan starts from. A new plan.json carries it along, so that it can be checked.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use serde::{Deserialize, Serialize};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, PlannedDays};

use crate::{
    InputError, PlanShift, Reading,
    json::{FORMAT_WITH_PACKAGES, Object},
    plan_parts::{PlanFerry, PlanRoute, PlanVisit, minute},
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct EarlierPlan {
    /// The provider's, where the airline was told it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handover_minutes: Option<i32>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) retimed: BTreeMap<String, i32>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) held: BTreeMap<String, i32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) ferries: Vec<PlanFerry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) shifts: Vec<PlanShift>,
    #[serde(skip)]
    planned_days: Option<PlannedDays>,
    pub(crate) routes: Vec<PlanRoute>,
    pub(crate) visits: Vec<PlanVisit>,
}

impl EarlierPlan {
    /// What `--previous` and `--now` ask for, if anything. `path` is a plan.json, or the folder that has one.
    pub fn for_airline(
        path: Option<&Path>,
        now: Option<Minute>,
    ) -> Result<Option<Self>, InputError> {
        Self::read(path, now, |file| file.objects("routes", PlanRoute::read))
    }

    /// The same, where `path` may also be a staffing.
    pub fn for_provider(
        path: Option<&Path>,
        now: Option<Minute>,
    ) -> Result<Option<Self>, InputError> {
        Self::read(path, now, |_| Vec::new())
    }

    fn read(
        path: Option<&Path>,
        now: Option<Minute>,
        routes: impl FnOnce(&mut Object) -> Vec<PlanRoute>,
    ) -> Result<Option<Self>, InputError> {
        let Some(path) = path else { return Ok(now.map(|_| Self::default())) };
        let (mut reading, path) =
            (Reading::default(), if path.is_dir() { &path.join("plan.json") } else { path });
        let plan = reading.json(path, FORMAT_WITH_PACKAGES, |file| Self {
            handover_minutes: None,
            retimed: file.optional("retimed").unwrap_or_default(),
            held: file.optional("held").unwrap_or_default(),
            ferries: file.any_objects("ferries", PlanFerry::read),
            shifts: file.any_objects("shifts", PlanShift::read),
            planned_days: file.optional("planned_days"),
            routes: routes(file),
            visits: file.objects("visits", PlanVisit::read_with_work),
        });
        reading.finish(Ok(Some(plan)))
    }

    pub fn airline(&self, now: Option<Minute>) -> airline::Replan {
        let visit = |visit: &PlanVisit| airline::EarlierVisit {
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            after: visit.after.clone().unwrap_or_default(),
            arrival: visit.arrival.map(Into::into),
            due: Some(visit.due.into()),
            checks: visit.checks.clone(),
            tasks: visit.tasks.clone(),
            start: visit.start.map(Into::into),
            end: visit.end.map(Into::into),
            provider: visit.provider.clone(),
            workload_hours: visit.workload_hours.or_else(|| visit.staffed_hours()),
        };
        airline::Replan {
            now: now.map(Into::into),
            routes: self
                .routes
                .iter()
                .map(|route| airline::EarlierRoute {
                    tail: route.tail.clone(),
                    flights: route.flights.clone(),
                })
                .collect(),
            visits: self.visits.iter().map(visit).collect(),
            retimed: self.retimed.clone(),
            held: self.held.clone(),
            ferries: self.ferries.iter().map(Into::into).collect(),
            handover_minutes: self.handover_minutes,
        }
    }

    /// None unless it states them, within the range that they may have.
    pub fn planned_days(&self) -> Option<PlannedDays> {
        self.planned_days.filter(|days| (1..=PlannedDays::MOST).contains(&days.count))
    }

    /// The providers that its visits and shifts name.
    pub fn providers(&self) -> BTreeSet<&str> {
        self.visits
            .iter()
            .map(|visit| visit.provider.as_str())
            .chain(self.shifts.iter().map(|shift| shift.provider.as_str()))
            .filter(|name| !name.is_empty())
            .collect()
    }

    /// For the provider `name`. `begun` are the visits that the airline knows to have begun. Without them, all
    /// work began as planned.
    pub fn provider(
        &self,
        name: &str,
        now: Option<Minute>,
        begun: Option<&[airline::PlannedVisit]>,
    ) -> provider::Replan {
        let work = |visit: &PlanVisit| {
            let (team, start) = visit.team.zip(visit.start)?;
            let past = begun.and_then(|begun| begun.iter().find(|past| visit.is(past)));
            let (start, end) = match past {
                Some(past) => (past.start, past.ready),
                None if begun.is_some() && Some(start) < now => return None,
                None => {
                    (Some(start.into()), Some(visit.end.unwrap_or(visit.due.max(start + 1)).into()))
                }
            };
            let (tail, station, work) =
                (visit.tail.clone(), visit.station.clone(), visit.work.clone().map(Into::into));
            Some(provider::EarlierWork {
                tail,
                station,
                arrival: visit.arrival.map(Into::into).or(start),
                team,
                handover_team: visit.handover_team,
                extra: visit.extra,
                start,
                end,
                work,
            })
        };
        let own = self.shifts.iter().filter(|shift| [name, ""].contains(&&*shift.provider));
        provider::Replan {
            now: now.map(Into::into),
            shifts: own.cloned().map(Into::into).collect(),
            visits: self
                .visits
                .iter()
                .filter(|visit| [name, ""].contains(&&*visit.provider))
                .filter_map(work)
                .collect(),
        }
    }

    /// Gives `past` the team that it had.
    pub(crate) fn staff(&self, past: &mut PlanVisit) {
        // One ground time may hold several visits with one due time.
        let is_it = |visit: &&PlanVisit| {
            (&visit.tail, &visit.after, visit.due) == (&past.tail, &past.after, past.due)
                && visit.arrival.is_none_or(|arrival| Some(arrival) == past.arrival)
        };
        if let Some(planned) = self.visits.iter().find(is_it) {
            (past.team, past.work) = (planned.team, planned.work.clone());
            (past.handover_team, past.extra) = (planned.handover_team, planned.extra);
        }
    }
}

impl From<airline::Replan> for EarlierPlan {
    fn from(replan: airline::Replan) -> Self {
        let visit = |visit: airline::EarlierVisit| PlanVisit {
            tail: visit.tail,
            station: visit.station,
            after: Some(visit.after).filter(|after| !after.is_empty()),
            checks: visit.checks,
            tasks: visit.tasks,
            arrival: minute(visit.arrival),
            due: minute(visit.due).unwrap_or_default(),
            start: minute(visit.start),
            end: minute(visit.end),
            provider: visit.provider,
            workload_hours: visit.workload_hours,
            ..PlanVisit::default()
        };
        let ferry = |flight: airline::Flight| {
            PlanFerry::new(
                flight.flight,
                [flight.origin, flight.destination],
                [flight.departure, flight.arrival].map(minute),
            )
        };
        Self {
            handover_minutes: replan.handover_minutes,
            shifts: Vec::new(),
            planned_days: None,
            retimed: replan.retimed,
            held: replan.held,
            ferries: replan.ferries.into_iter().map(ferry).collect(),
            routes: replan
                .routes
                .into_iter()
                .map(|route| PlanRoute { tail: route.tail, flights: route.flights })
                .collect(),
            visits: replan.visits.into_iter().map(visit).collect(),
        }
    }
}
