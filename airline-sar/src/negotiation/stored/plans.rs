//! Plans. Flights and aircraft go by their position when sorted by departure and name, and by tail.
//! In rotations that is the departure after any shift.

use serde::{Deserialize, Serialize};
use tailpact_routing::{
    self as routing,
    internal::{LeverCosts, Rotation as LiveRotation, Routing},
};
use tailpact_shared_model::{Answer, Enquiry, Money, Proposal, WorkOrder, WorkPackage, filled};

use crate::candidate;

#[derive(Serialize, Deserialize)]
pub(super) struct Candidate {
    alone: bool,
    /// For each flight, by its stated departure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    shifts: Vec<i32>,
    routing: Vec<Rotation>,
    asks: Vec<Ask>,
    proposal: Proposal,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    packages: Vec<Option<WorkPackage>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    enquiries: Vec<Enquiry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    providers: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    quoted_workloads: Vec<f64>,
    answer: Option<Answer>,
    figures: Figures,
    convergence: Vec<f64>,
}

impl From<&candidate::Candidate> for Candidate {
    fn from(live: &candidate::Candidate) -> Self {
        Self {
            alone: live.alone,
            shifts: live.shifts.clone(),
            routing: live.routing.0.iter().map(Into::into).collect(),
            asks: live.asks.iter().map(Into::into).collect(),
            proposal: live.proposal.proposal.clone(),
            packages: live.proposal.packages.clone(),
            enquiries: live.proposal.enquiries.clone(),
            providers: live.proposal.providers.clone(),
            quoted_workloads: live.proposal.quoted_workloads.clone(),
            answer: live.answer.clone(),
            figures: (&live.figures).into(),
            convergence: live.convergence.clone(),
        }
    }
}

impl From<Candidate> for candidate::Candidate {
    fn from(stored: Candidate) -> Self {
        let mut proposal = WorkOrder::from(stored.proposal);
        (proposal.packages, proposal.enquiries) = (stored.packages, stored.enquiries);
        (proposal.providers, proposal.quoted_workloads) =
            (stored.providers, stored.quoted_workloads);
        Self {
            alone: stored.alone,
            shifts: stored.shifts,
            routing: Routing(stored.routing.into_iter().map(Into::into).collect()),
            asks: stored.asks.into_iter().map(Into::into).collect(),
            proposal,
            answer: stored.answer,
            figures: stored.figures.into(),
            convergence: stored.convergence,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Rotation {
    flights: Vec<usize>,
    /// For each check, how many of the flights come before it.
    checks: Vec<usize>,
    /// The same for each item of a programme, and its position among its tail's. Check types come first: those that
    /// include the most, then by name. Tasks follow by name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    work: Vec<(usize, usize)>,
}

impl From<&LiveRotation> for Rotation {
    fn from(live: &LiveRotation) -> Self {
        Self {
            flights: live.flights().collect(),
            checks: live.check_positions().collect(),
            work: live.work().collect(),
        }
    }
}

impl From<Rotation> for LiveRotation {
    fn from(stored: Rotation) -> Self {
        let mut rotation = Self::new(stored.flights, stored.checks);
        rotation.add_work(stored.work);
        rotation
    }
}

#[derive(Serialize, Deserialize)]
struct Ask {
    due: i32,
    turnaround: i32,
}

impl From<&candidate::Ask> for Ask {
    fn from(live: &candidate::Ask) -> Self {
        Self { due: live.due, turnaround: live.turnaround }
    }
}

impl From<Ask> for candidate::Ask {
    fn from(stored: Ask) -> Self {
        Self { due: stored.due, turnaround: stored.turnaround }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Figures {
    delay_cost: Money,
    check_cost: Money,
    #[serde(default)]
    change_cost: Money,
    #[serde(default)]
    interval_cost: Money,
    #[serde(default)]
    retiming_cost: Money,
    /// For flying, ferries, other fleets, cancellations and broken preferences.
    #[serde(default)]
    lever_costs: [Money; 5],
    #[serde(default)]
    price_cost: Money,
    propagated_minutes: f64,
    visits: usize,
}

impl From<&routing::Figures> for Figures {
    fn from(live: &routing::Figures) -> Self {
        Self {
            delay_cost: live.delay_cost,
            check_cost: live.check_cost,
            change_cost: live.change_cost,
            interval_cost: live.interval_cost,
            retiming_cost: live.retiming_cost,
            lever_costs: live.levers.parts(),
            price_cost: live.price_cost,
            propagated_minutes: live.propagated_minutes,
            visits: live.visits,
        }
    }
}

impl From<Figures> for routing::Figures {
    fn from(stored: Figures) -> Self {
        filled!(Self {
            delay_cost: stored.delay_cost,
            check_cost: stored.check_cost,
            change_cost: stored.change_cost,
            interval_cost: stored.interval_cost,
            retiming_cost: stored.retiming_cost,
            levers: LeverCosts::from_parts(stored.lever_costs),
            price_cost: stored.price_cost,
            propagated_minutes: stored.propagated_minutes,
            visits: stored.visits,
        })
    }
}
