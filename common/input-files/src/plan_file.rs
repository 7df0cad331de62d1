//! plan.json.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use serde::{Deserialize, Serialize};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{CostKind, Minute, Proposal, WorkOrder, with_cost_kinds};

use crate::{
    InputError, Reading,
    earlier_plan::EarlierPlan,
    json::FORMAT,
    plan_parts::{BrokenRule, PlanFerry, PlanRoute, PlanVisit, minute},
};

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PlanFile {
    format: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u32>,
    /// Of a re-plan. What left before then is history, and has no part in the costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now: Option<Minute>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub airline: Option<AirlineCosts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<ProviderCosts>,
    /// Each one's own, where providers have names. `provider` is then their sum.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub providers: BTreeMap<String, ProviderCosts>,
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
    /// The flights that are history and were not flown.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cancelled: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    broken: Vec<BrokenRule>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ferries: Vec<PlanFerry>,
    pub routes: Vec<PlanRoute>,
    /// Those that are past come last.
    pub visits: Vec<PlanVisit>,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous: Option<EarlierPlan>,
}

macro_rules! define_airline_costs {
    (
        always { $($(#[$always_doc:meta])* $always_kind:ident: $always_key:ident, $always_label:literal;)* }
        if_any { $($(#[$doc:meta])* $kind:ident: $key:ident, $label:literal;)* }
    ) => {
        /// It has a field for each [`CostKind`]. A plan that was edited by hand may leave any figure out.
        #[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
        #[non_exhaustive]
        pub struct AirlineCosts {
            $(
                $(#[$always_doc])*
                pub $always_key: Option<f64>,
            )*
            $(
                $(#[$doc])*
                #[serde(skip_serializing_if = "Option::is_none")]
                pub $key: Option<f64>,
            )*
            pub airline_cost: Option<f64>,
            pub propagated_minutes: Option<f64>,
            /// No plan of the airline alone that flies the same flights costs less.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub lower_bound: Option<f64>,
        }

        impl AirlineCosts {
            fn new(costs: airline::Costs) -> Self {
                Self {
                    $($always_key: CostKind::$always_kind.shown(costs),)*
                    $($key: CostKind::$kind.shown(costs),)*
                    airline_cost: Some(costs.airline_cost),
                    propagated_minutes: Some(costs.propagated_minutes),
                    lower_bound: costs.lower_bound,
                }
            }
        }
    };
}

with_cost_kinds!(define_airline_costs);

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProviderCosts {
    pub labour_cost: Option<f64>,
    pub late_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change_cost: Option<f64>,
    pub provider_cost: Option<f64>,
    /// What the airline pays it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub income: Option<f64>,
}

fn if_any(cost: f64) -> Option<f64> {
    (cost > 0.0).then_some(cost)
}

impl From<provider::Costs> for ProviderCosts {
    fn from(costs: provider::Costs) -> Self {
        Self {
            labour_cost: Some(costs.labour_cost),
            late_cost: Some(costs.late_cost),
            change_cost: if_any(costs.change_cost),
            provider_cost: Some(costs.provider_cost),
            income: if_any(costs.income),
        }
    }
}

impl From<airline::Plan> for PlanFile {
    fn from(plan: airline::Plan) -> Self {
        let stated = |leg: &airline::Leg| {
            let minutes = *plan.retimed.get(&leg.flight)?;
            Some((leg.flight.clone(), Minute::try_from(leg.departure?).ok()? - minutes))
        };
        let legs = || plan.routes.iter().flat_map(|route| &route.legs).chain(&plan.open_flights);
        let stated_departures = legs().filter(|leg| !leg.past).filter_map(stated).collect();
        let ferry = |leg: &airline::Leg| {
            PlanFerry::new(
                leg.flight.clone(),
                [leg.origin.clone(), leg.destination.clone()],
                [leg.departure, leg.arrival].map(minute),
            )
        };
        let ferries = legs().filter(|leg| leg.ferry).map(ferry).collect();
        let route = |route: airline::Route| PlanRoute { tail: route.tail, flights: route.flights };
        Self {
            format: FORMAT,
            airline: plan.costs.map(AirlineCosts::new),
            open_flights: plan.open_flights.into_iter().map(|leg| leg.flight).collect(),
            retimed: plan.retimed,
            stated_departures,
            routes: plan.routes.into_iter().map(route).collect(),
            visits: plan.visits.into_iter().chain(plan.past_visits).map(Into::into).collect(),
            ferries,
            cancelled: plan.cancelled,
            broken: plan.broken.into_iter().map(Into::into).collect(),
            now: plan.replan.as_ref().and_then(|replan| minute(replan.now)),
            previous: plan.replan.map(Into::into),
            ..Self::default()
        }
    }
}

impl PlanFile {
    /// An earlier plan's decisions as a plan of the same case, with nothing changed. Of the case's `flights`,
    /// those that it does not have are open, and those that are `cancelled` drop out.
    #[doc(hidden)]
    pub fn left_alone(
        earlier: &EarlierPlan,
        flights: impl Iterator<Item = String>,
        cancelled: &[String],
    ) -> Self {
        let mut plan = Self::default();
        (plan.retimed, plan.ferries) = (earlier.retimed.clone(), earlier.ferries.clone());
        (plan.routes, plan.visits) = (earlier.routes.clone(), earlier.visits.clone());
        plan.routes
            .iter_mut()
            .for_each(|route| route.flights.retain(|flight| !cancelled.contains(flight)));
        let flown = BTreeSet::from_iter(earlier.routes.iter().flat_map(|route| &route.flights));
        plan.open_flights = flights.filter(|flight| !flown.contains(flight)).collect();
        plan
    }

    /// Adds the provider's side of the same proposal.
    pub fn with_staffing(mut self, staffing: &provider::Plan) -> Self {
        for (visit, staffed) in self.visits.iter_mut().zip(&staffing.visits) {
            visit.team = Some(staffed.team);
            (visit.start, visit.end) = (minute(staffed.start), minute(staffed.end));
            visit.work = staffed.work.as_ref().map(Into::into);
        }
        self.provider = staffing.costs.map(Into::into);
        self
    }

    /// Adds the provider's side of the plan that it started from.
    #[doc(hidden)]
    pub fn with_earlier(mut self, earlier: Option<&EarlierPlan>) -> Self {
        if let Some(earlier) = earlier {
            self.visits
                .iter_mut()
                .filter(|visit| visit.past)
                .for_each(|visit| earlier.staff(visit));
            self.previous = Some(earlier.clone());
        }
        self
    }

    /// Whether it says that it does without a rule of `tail`.
    #[doc(hidden)]
    pub fn gives_up(&self, rule: &str, tail: &str) -> bool {
        self.broken.iter().any(|broken| broken.rule == rule && broken.tail == tail)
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
            providers: file.optional("providers").unwrap_or_default(),
            scenario_weights: Vec::new(),
            open_flights: file.optional("open_flights").unwrap_or_default(),
            retimed: file.optional("retimed").unwrap_or_default(),
            stated_departures: file.optional("stated_departures").unwrap_or_default(),
            now: file.optional("now"),
            cancelled: Vec::new(),
            broken: file.optional("broken").unwrap_or_default(),
            ferries: file.any_objects("ferries", PlanFerry::read),
            routes: file.objects("routes", PlanRoute::read),
            visits: file.objects("visits", PlanVisit::read),
            previous: file.optional("previous"),
        });
        reading.finish(Ok(plan))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(costs: airline::Costs) -> String {
        serde_json::to_string(&AirlineCosts::new(costs)).unwrap()
    }

    #[test]
    fn every_kind_of_cost_is_written_in_order_and_read_back() {
        let (mut costs, mut expected) = (airline::Costs::default(), String::from("{"));
        for (kind, amount) in CostKind::ALL.iter().zip(1..) {
            *kind.field(&mut costs) = f64::from(amount);
            expected += &format!(r#""{}":{amount}.0,"#, kind.key());
        }
        expected += r#""airline_cost":0.0,"propagated_minutes":0.0}"#;
        assert_eq!(written(costs), expected);
        let read: AirlineCosts = serde_json::from_str(&expected).unwrap();
        assert_eq!(serde_json::to_string(&read).unwrap(), expected);
    }

    #[test]
    fn only_delay_and_check_fees_are_written_if_zero() {
        assert_eq!(
            written(airline::Costs::default()),
            r#"{"delay_cost":0.0,"check_cost":0.0,"airline_cost":0.0,"propagated_minutes":0.0}"#
        );
    }
}
