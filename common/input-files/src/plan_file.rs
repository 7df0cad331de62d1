//! plan.json.

use std::{collections::BTreeMap, path::Path};

use serde::{Deserialize, Serialize};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, Proposal, WorkOrder};

use crate::{InputError, Reading, json::FORMAT, work_record::WorkRecord};

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PlanFile {
    format: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub airline: Option<AirlineCosts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<ProviderCosts>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scenario_weights: Vec<f64>,
    /// The flights that a partial plan leaves to nobody.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open_flights: Vec<String>,
    /// The minutes that each moved flight is later than the case states it, negative for earlier.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub retimed: BTreeMap<String, i32>,
    /// The departures that those minutes count from. A plan that was edited by hand may leave any out.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub stated_departures: BTreeMap<String, Minute>,
    pub routes: Vec<PlanRoute>,
    pub visits: Vec<PlanVisit>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PlanRoute {
    pub tail: String,
    pub flights: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PlanVisit {
    pub tail: String,
    pub station: String,
    pub after: Option<String>,
    /// Under a programme, what it is for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tasks: Vec<String>,
    /// Under a programme it is a decision, and may be later than the landing. Otherwise it is only told.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arrival: Option<Minute>,
    pub due: Minute,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub team: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Minute>,
    #[serde(skip_serializing_if = "Option::is_none")]
    workload_hours: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    work: Option<WorkRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline: Option<Minute>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    landed_minutes: Vec<i32>,
}

/// A plan that was edited by hand may leave any figure out.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AirlineCosts {
    pub delay_cost: Option<f64>,
    pub check_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retiming_cost: Option<f64>,
    pub airline_cost: Option<f64>,
    pub propagated_minutes: Option<f64>,
    /// No plan of the airline alone that flies the same flights costs less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProviderCosts {
    pub labour_cost: Option<f64>,
    pub late_cost: Option<f64>,
    pub provider_cost: Option<f64>,
}

impl From<provider::Costs> for ProviderCosts {
    fn from(costs: provider::Costs) -> Self {
        Self {
            labour_cost: Some(costs.labour_cost),
            late_cost: Some(costs.late_cost),
            provider_cost: Some(costs.provider_cost),
        }
    }
}

impl From<airline::Plan> for PlanFile {
    fn from(plan: airline::Plan) -> Self {
        let stated = |leg: &airline::Leg| {
            let minutes = *plan.retimed.get(&leg.flight)?;
            Some((leg.flight.clone(), Minute::try_from(leg.departure?).ok()? - minutes))
        };
        let legs = plan.routes.iter().flat_map(|route| &route.legs).chain(&plan.open_flights);
        let stated_departures = legs.filter_map(stated).collect();
        let route = |route: airline::Route| PlanRoute { tail: route.tail, flights: route.flights };
        let visit = |visit: airline::PlannedVisit| PlanVisit {
            tail: visit.tail,
            station: visit.station,
            after: visit.after,
            checks: visit.checks,
            tasks: visit.tasks,
            arrival: visit.arrival.and_then(|time| time.try_into().ok()),
            due: visit.due.and_then(|time| time.try_into().ok()).unwrap_or_default(),
            ..PlanVisit::default()
        };
        Self {
            format: FORMAT,
            airline: plan.costs.map(|costs| AirlineCosts {
                delay_cost: Some(costs.delay_cost),
                check_cost: Some(costs.check_cost),
                change_cost: Some(costs.change_cost).filter(|&cost| cost > 0.0),
                interval_cost: Some(costs.interval_cost).filter(|&cost| cost > 0.0),
                retiming_cost: Some(costs.retiming_cost).filter(|&cost| cost > 0.0),
                airline_cost: Some(costs.airline_cost),
                propagated_minutes: Some(costs.propagated_minutes),
                lower_bound: costs.lower_bound,
            }),
            open_flights: plan.open_flights.into_iter().map(|leg| leg.flight).collect(),
            retimed: plan.retimed,
            stated_departures,
            routes: plan.routes.into_iter().map(route).collect(),
            visits: plan.visits.into_iter().map(visit).collect(),
            ..Self::default()
        }
    }
}

impl PlanFile {
    /// Adds the provider's side of the same proposal.
    pub fn with_staffing(mut self, staffing: &provider::Plan) -> Self {
        for (visit, staffed) in self.visits.iter_mut().zip(&staffing.visits) {
            visit.team = Some(staffed.team);
            visit.start = staffed.start.and_then(|time| time.try_into().ok());
        }
        self.provider = staffing.costs.map(Into::into);
        self
    }

    /// Adds what a provider needs to know, so that the plan can serve as a visits file.
    pub fn with_proposal(mut self, proposal: &Proposal) -> Self {
        for (visit, proposed) in self.visits.iter_mut().zip(&proposal.visits) {
            visit.workload_hours = Some(proposed.workload_hours);
            visit.deadline = proposed.deadline;
            visit.landed_minutes.clone_from(&proposed.landed);
        }
        self.scenario_weights = proposal.scenarios.stated_weights();
        self
    }

    /// The same, with what each visit's work needs.
    pub fn with_order(mut self, order: &WorkOrder) -> Self {
        for (visit, work) in self.visits.iter_mut().zip(&order.packages) {
            visit.work = work.as_ref().map(Into::into);
        }
        self.with_proposal(order)
    }

    /// Reads the decisions and the stated costs.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let mut reading = Reading::default();
        let plan = reading.json(path, FORMAT, |file| Self {
            format: FORMAT,
            status: file.optional("status"),
            rounds: file.optional("rounds"),
            airline: file.optional("airline"),
            provider: file.optional("provider"),
            scenario_weights: Vec::new(),
            open_flights: file.optional("open_flights").unwrap_or_default(),
            retimed: file.optional("retimed").unwrap_or_default(),
            stated_departures: file.optional("stated_departures").unwrap_or_default(),
            routes: file.objects("routes", |route| PlanRoute {
                tail: route.required("tail"),
                flights: route.required("flights"),
            }),
            visits: file.objects("visits", |visit| PlanVisit {
                tail: visit.required("tail"),
                station: visit.required("station"),
                after: visit.optional("after"),
                checks: visit.optional("checks").unwrap_or_default(),
                tasks: visit.optional("tasks").unwrap_or_default(),
                arrival: visit.optional("arrival"),
                due: visit.required("due"),
                team: visit.optional("team"),
                start: visit.optional("start"),
                ..PlanVisit::default()
            }),
        });
        reading.finish(Ok(plan))
    }
}
