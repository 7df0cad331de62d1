//! A list of visits as JSON, with whatever has been answered for them. `provider-msp solve` reads
//! and writes this, and agreement.json is one.

use std::{collections::HashSet, path::Path};

use serde::Serialize;
use tailpact_proto::{exchange::v1 as wire, provider::v1 as provider};
use tailpact_shared_model::{
    Answer, Faults, Minute, PlannedDays, Proposal, Reply, WorkOrder, two_decimals,
};

use crate::{
    InputError, PaymentRecord, PlanShift, Reading,
    json::{FORMAT, FORMAT_WITH_PACKAGES},
    plan_file::ProviderCosts,
    plan_parts::minute,
    work_record::{self, WorkRecord},
};

#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct VisitsFile {
    format: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scenario_weights: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    planned_days: Option<PlannedDays>,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<PlanShift>,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub payments: Vec<PaymentRecord>,
    pub visits: Vec<VisitRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<ProviderCosts>,
}

#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct VisitRecord {
    tail: String,
    station: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    provider: String,
    arrival: Minute,
    due: Minute,
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline: Option<Minute>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tasks: Vec<String>,
    workload_hours: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    work: Option<WorkRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub team: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    handover_team: Option<i32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    extra: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Minute>,
    /// Only for work that is `past`, pauses or changes its team.
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<Minute>,
    /// Its work had begun when the staffing was made.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    past: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    refused: Option<String>,
    /// The mean over the scenarios.
    #[serde(skip_serializing_if = "Option::is_none")]
    ready: Option<Minute>,
    landed_minutes: Vec<i32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ready_minutes: Vec<i32>,
}

impl VisitsFile {
    pub fn new(proposal: &Proposal, answer: Option<&Answer>) -> Self {
        let mut visits: Vec<_> = (proposal.visits.iter())
            .map(|visit| VisitRecord {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                arrival: visit.arrival,
                due: visit.due,
                deadline: visit.deadline,
                workload_hours: visit.workload_hours,
                landed_minutes: visit.landed.clone(),
                ..VisitRecord::default()
            })
            .collect();
        for (record, reply) in visits.iter_mut().zip(answer.iter().flat_map(|answer| &answer.0)) {
            match reply {
                Reply::Ready(minutes) => {
                    record.ready = Some(proposal.scenarios.mean_time(record.arrival, minutes));
                    record.ready_minutes.clone_from(minutes);
                }
                Reply::Refused(reason) => record.refused = Some(reason.clone()),
            }
        }
        Self {
            format: FORMAT,
            scenario_weights: proposal.scenarios.stated_weights(),
            visits,
            ..Self::default()
        }
    }

    /// The same, with the work that each visit is for.
    pub fn of_order(order: &WorkOrder, answer: Option<&Answer>) -> Self {
        let mut file = Self { planned_days: order.planned_days, ..Self::new(order, answer) };
        for (record, work) in file.visits.iter_mut().zip(&order.packages) {
            let Some(work) = work else { continue };
            (record.checks, record.tasks, record.work) =
                (work.checks.clone(), work.tasks.clone(), Some(work.into()));
        }
        for (record, provider) in file.visits.iter_mut().zip(&order.providers) {
            record.provider.clone_from(provider);
        }
        if !order.is_plain() {
            file.format = FORMAT_WITH_PACKAGES;
        }
        file
    }

    /// Gives each visit its team and start. Work that has `begun` and is not among them is added, so that the next
    /// re-plan knows of it too.
    #[doc(hidden)]
    pub fn with_staffing<'a>(
        mut self,
        staffed: &[Option<provider::StaffedVisit>],
        begun: impl Iterator<Item = &'a provider::EarlierWork>,
    ) -> Self {
        for (record, visit) in self.visits.iter_mut().zip(staffed) {
            let Some(visit) = visit else { continue };
            (record.team, record.start, record.past) =
                (Some(visit.team), minute(visit.start), visit.past);
            (record.handover_team, record.extra) = (visit.handover_team, visit.extra);
            record.end = minute(visit.end).filter(|_| visit.past || !visit.stints.is_empty());
        }
        let listed = HashSet::<_>::from_iter(
            self.visits.iter().map(|record| (record.tail.clone(), record.arrival)),
        );
        for work in begun {
            let [arrival, start, end] =
                [work.arrival, work.start, work.end].map(|time| minute(time).unwrap_or_default());
            self.visits.extend((!listed.contains(&(work.tail.clone(), arrival))).then(|| {
                VisitRecord {
                    tail: work.tail.clone(),
                    station: work.station.clone(),
                    arrival,
                    due: end,
                    workload_hours: two_decimals(
                        f64::from(work.team) * f64::from(end - start) / 60.0,
                    ),
                    work: work.work.as_ref().map(Into::into),
                    team: Some(work.team),
                    handover_team: work.handover_team,
                    extra: work.extra,
                    start: Some(start),
                    end: Some(end),
                    past: true,
                    ready: Some(end),
                    ..VisitRecord::default()
                }
            }));
        }
        self
    }

    /// Reads what is asked of the provider, and passes over any answers. The visits must be plain checks.
    pub fn read_proposal(path: &Path) -> Result<Proposal, InputError> {
        Self::read(path)
    }

    /// The same, for any visits.
    pub fn read_order(path: &Path) -> Result<WorkOrder, InputError> {
        Self::read(path)
    }

    fn read<T: TryFrom<wire::Proposal, Error = Faults>>(path: &Path) -> Result<T, InputError> {
        let mut reading = Reading::default();
        let mut proposal = reading.json(path, FORMAT_WITH_PACKAGES, |file| wire::Proposal {
            scenario_weights: file.optional("scenario_weights").unwrap_or_default(),
            planned_days: file.optional::<PlannedDays>("planned_days").map(Into::into),
            // A re-plan also lists those that have begun.
            visits: file
                .objects("visits", |visit| {
                    (visit.optional("past") != Some(true)).then(|| wire::Visit {
                        tail: visit.required("tail"),
                        station: visit.required("station"),
                        arrival: visit.optional::<Minute>("arrival").map(Into::into),
                        due: visit.optional::<Minute>("due").map(Into::into),
                        deadline: visit.optional::<Minute>("deadline").map(Into::into),
                        workload_hours: visit.required("workload_hours"),
                        landed_minutes: visit.required("landed_minutes"),
                        work: work_record::read(visit),
                        provider: visit.optional("provider").unwrap_or_default(),
                    })
                })
                .into_iter()
                .flatten()
                .collect(),
            ..wire::Proposal::default()
        });
        let counts = proposal.visits.iter().map(|visit| visit.landed_minutes.len());
        let count = counts.chain([proposal.scenario_weights.len()]).find(|&count| count > 0);
        proposal.scenarios = count.unwrap_or(1) as u32;
        reading.finish(T::try_from(proposal))
    }
}
