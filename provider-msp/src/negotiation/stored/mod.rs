//! The provider's side of a negotiation, as state schema 1 holds it.
//!
//! These types are the format. Values are stored by field name, so a field may be added with
//! `#[serde(default)]`; any other change needs a new schema version and a migration.

mod book;
mod shifts;

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tailpact_shared_model::{
    Answer, Enquiry, Minute, Money, PaymentTerms, PlannedDays, Proposal, Stake, WorkOrder,
    WorkPackage, filled,
};
use tailpact_staffing::{self as staffing, internal};

use book::{Booked, Commitment};
use shifts::Shift;

impl Serialize for super::Side {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Side::from(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for super::Side {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Side::deserialize(deserializer).map(Into::into)
    }
}

fn shared(stored: Staffing) -> Arc<internal::Staffing> {
    Arc::new(stored.into())
}

#[derive(Serialize, Deserialize)]
struct Side {
    /// The work that was confirmed when it began, and what it is to replace from when.
    #[serde(default)]
    commitments: Vec<Commitment>,
    #[serde(default)]
    booked: Booked,
    #[serde(default)]
    customer: String,
    #[serde(default)]
    terms: String,
    #[serde(default)]
    replaces: String,
    #[serde(default)]
    now: Option<Minute>,
    #[serde(default)]
    other_providers: u32,
    rounds: Vec<Completed>,
    convergence: Vec<f64>,
    non_joint: Option<Staffing>,
    #[serde(default)]
    told_once: Option<(Staffing, bool)>,
    standing: Option<Staffing>,
    standing_round: u32,
    #[serde(default)]
    payment: Money,
    last: Option<(Staffing, bool)>,
    /// Where payments were allowed: the gain that was told of it, and the provider's limit.
    #[serde(default)]
    last_stake: Option<(Money, Money)>,
    current: Option<(Staffing, u32)>,
}

impl From<&super::Side> for Side {
    fn from(live: &super::Side) -> Self {
        Self {
            commitments: live.surroundings.commitments.iter().cloned().map(Into::into).collect(),
            booked: (&live.surroundings).into(),
            customer: live.surroundings.customer.clone(),
            terms: live.surroundings.terms.clone(),
            replaces: live.surroundings.replaces.clone(),
            now: live.surroundings.now,
            other_providers: live.surroundings.other_providers,
            rounds: live.rounds.iter().map(Into::into).collect(),
            convergence: live.convergence.clone(),
            non_joint: live.non_joint.as_deref().map(Into::into),
            told_once: live
                .told_once
                .as_ref()
                .map(|(staffing, settled)| ((&**staffing).into(), *settled)),
            standing: live.standing.as_deref().map(Into::into),
            standing_round: live.standing_round,
            payment: live.payment,
            last_stake: live.last_stake.gain.zip(live.last_stake.payments.map(|terms| terms.limit)),
            last: live.last.as_ref().map(|last| ((&*last.0).into(), last.1)),
            current: live.current.as_ref().map(|now| ((&*now.0).into(), now.1)),
        }
    }
}

impl From<Side> for super::Side {
    fn from(stored: Side) -> Self {
        Self {
            surroundings: crate::book::Surroundings {
                commitments: stored.commitments.into_iter().map(Into::into).collect(),
                replaces: stored.replaces,
                now: stored.now,
                other_providers: stored.other_providers,
                customer: stored.customer,
                terms: stored.terms,
                ..stored.booked.into()
            },
            rounds: stored.rounds.into_iter().map(Into::into).collect(),
            convergence: stored.convergence,
            non_joint: stored.non_joint.map(shared),
            told_once: stored.told_once.map(|(staffing, settled)| (shared(staffing), settled)),
            standing: stored.standing.map(shared),
            standing_round: stored.standing_round,
            payment: stored.payment,
            last_stake: Stake {
                gain: stored.last_stake.map(|(gain, _)| gain),
                payments: stored.last_stake.map(|(_, limit)| PaymentTerms { limit, share: 0.0 }),
                ..Stake::default()
            },
            last: stored.last.map(|last| (shared(last.0), last.1)),
            current: stored.current.map(|now| (shared(now.0), now.1)),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Completed {
    costs: Option<Costs>,
    #[serde(default)]
    income: Money,
    convergence: Vec<f64>,
    visits: usize,
    visits_changed: usize,
    accepted: bool,
}

impl From<&super::Completed> for Completed {
    fn from(live: &super::Completed) -> Self {
        Self {
            costs: live.costs.as_ref().map(Into::into),
            income: live.income,
            convergence: live.convergence.clone(),
            visits: live.visits,
            visits_changed: live.visits_changed,
            accepted: live.accepted,
        }
    }
}

impl From<Completed> for super::Completed {
    fn from(stored: Completed) -> Self {
        Self {
            costs: stored.costs.map(Into::into),
            income: stored.income,
            convergence: stored.convergence,
            visits: stored.visits,
            visits_changed: stored.visits_changed,
            accepted: stored.accepted,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Staffing {
    proposal: Proposal,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    packages: Vec<Option<WorkPackage>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    enquiries: Vec<Enquiry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    quoted_workloads: Vec<f64>,
    #[serde(default)]
    planned_days: Option<PlannedDays>,
    #[serde(default)]
    late_price: f64,
    #[serde(default)]
    shifts: Option<Vec<Shift>>,
    assignments: Vec<Option<Assignment>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    restaffed: Vec<(usize, Assignment)>,
    answer: Answer,
    costs: Costs,
    convergence: Vec<f64>,
}

impl From<&internal::Staffing> for Staffing {
    fn from(live: &internal::Staffing) -> Self {
        Self {
            proposal: live.proposal.proposal.clone(),
            packages: live.proposal.packages.clone(),
            enquiries: live.proposal.enquiries.clone(),
            quoted_workloads: live.proposal.quoted_workloads.clone(),
            planned_days: live.proposal.planned_days,
            late_price: live.proposal.late_price,
            shifts: live.shifts.as_ref().map(|shifts| shifts.iter().map(Into::into).collect()),
            assignments: live
                .assignments
                .iter()
                .map(|assigned| assigned.as_ref().map(Into::into))
                .collect(),
            restaffed: live.restaffed.iter().map(|(at, assigned)| (*at, assigned.into())).collect(),
            answer: live.answer.clone(),
            costs: (&live.costs).into(),
            convergence: live.convergence.clone(),
        }
    }
}

impl From<Staffing> for internal::Staffing {
    fn from(stored: Staffing) -> Self {
        let mut proposal = WorkOrder::from(stored.proposal);
        (proposal.packages, proposal.enquiries) = (stored.packages, stored.enquiries);
        (proposal.quoted_workloads, proposal.planned_days) =
            (stored.quoted_workloads, stored.planned_days);
        proposal.late_price = stored.late_price;
        Self {
            proposal,
            shifts: stored.shifts.map(|shifts| shifts.into_iter().map(Into::into).collect()),
            assignments: stored
                .assignments
                .into_iter()
                .map(|assigned| assigned.map(Into::into))
                .collect(),
            restaffed: stored
                .restaffed
                .into_iter()
                .map(|(at, assigned)| (at, assigned.into()))
                .collect(),
            answer: stored.answer,
            costs: stored.costs.into(),
            convergence: stored.convergence,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Assignment {
    crew: TeamOption,
    start: Minute,
}

impl From<&internal::Assignment> for Assignment {
    fn from(live: &internal::Assignment) -> Self {
        Self { crew: (&live.team).into(), start: live.start }
    }
}

impl From<Assignment> for internal::Assignment {
    fn from(stored: Assignment) -> Self {
        Self { team: stored.crew.into(), start: stored.start }
    }
}

#[derive(Serialize, Deserialize)]
struct TeamOption {
    team: i32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    handover_team: Option<i32>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    extra: bool,
    minutes: i32,
    labour: f64,
}

impl From<&internal::TeamOption> for TeamOption {
    fn from(live: &internal::TeamOption) -> Self {
        let (handover_team, extra) = (live.makeup().handover_team(), live.makeup().extra);
        Self { team: live.size, handover_team, extra, minutes: live.minutes, labour: live.labour }
    }
}

impl From<TeamOption> for internal::TeamOption {
    fn from(stored: TeamOption) -> Self {
        Self::stored(
            internal::Makeup::new(stored.team, stored.handover_team, stored.extra),
            stored.minutes,
            stored.labour,
        )
    }
}

#[derive(Serialize, Deserialize)]
struct Costs {
    labour: Money,
    late: Money,
    #[serde(default)]
    change: Money,
    #[serde(default)]
    extra: Money,
    #[serde(default)]
    book: Money,
    #[serde(default)]
    payroll: Money,
}

impl From<&staffing::Costs> for Costs {
    fn from(live: &staffing::Costs) -> Self {
        Self {
            labour: live.labour,
            late: live.late,
            change: live.change,
            extra: live.extra,
            book: live.book,
            payroll: live.payroll,
        }
    }
}

impl From<Costs> for staffing::Costs {
    fn from(stored: Costs) -> Self {
        let Costs { labour, late, change, extra, book, payroll } = stored;
        filled!(Self { labour, late, change, extra, book, payroll })
    }
}
