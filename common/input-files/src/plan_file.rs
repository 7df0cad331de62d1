//! plan.json.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use serde::{Deserialize, Serialize};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{CostKind, Minute, PlannedDays, Proposal, WorkOrder, with_cost_kinds};

use crate::{
    InputError, PaymentRecord, PlanShift, Reading,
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
    /// On whose terms the providers' costs and prices are.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub customer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub airline: Option<AirlineCosts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<ProviderCosts>,
    /// Each one's own, where providers have names. `provider` is then their sum.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub providers: BTreeMap<String, ProviderCosts>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scenario_weights: Vec<f64>,
    /// Only under a payroll, and where it serves as a visits file.
    #[serde(skip_serializing_if = "Option::is_none")]
    planned_days: Option<PlannedDays>,
    /// For each shift that has `max_workers`.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<PlanShift>,
    /// They are no part of any cost.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub payments: Vec<PaymentRecord>,
    /// The flights that a partial plan leaves to nobody.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open_flights: Vec<String>,
    /// The minutes that each moved flight is later than the case states it, negative for earlier.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub retimed: BTreeMap<String, i32>,
    /// The departures that those minutes count from. A plan that was edited by hand may leave any out.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub stated_departures: BTreeMap<String, Minute>,
    /// The minutes that each held flight leaves late if nothing else goes wrong. It is there, if empty, wherever
    /// flights may be held. A re-plan without it connects flights by their scheduled times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub held: Option<BTreeMap<String, i32>>,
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
    /// For overtime and contractors.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra_cost: Option<f64>,
    /// What booked visits cost more, for making room.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub book_cost: Option<f64>,
    /// For rostered hours.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub payroll_cost: Option<f64>,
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
            extra_cost: if_any(costs.extra_cost),
            book_cost: if_any(costs.book_cost),
            payroll_cost: if_any(costs.payroll_cost),
            provider_cost: Some(costs.provider_cost),
            income: if_any(costs.income),
        }
    }
}

impl From<airline::Plan> for PlanFile {
    fn from(plan: airline::Plan) -> Self {
        let stated = |leg: &airline::Leg| {
            let minutes = plan.retimed.get(&leg.flight)? + plan.held.get(&leg.flight).unwrap_or(&0);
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
            held: plan.holding.then_some(plan.held),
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
    /// An earlier plan's decisions from now on, with no more changes than `left_alone` needs. `case` is what is left
    /// to plan, and `past` its history. A visit comes as much later as its aircraft.
    #[doc(hidden)]
    pub fn left_alone(
        earlier: &EarlierPlan,
        left_alone: &airline::LeftAlone,
        case: &airline::Case,
        past: &airline::Plan,
    ) -> Self {
        let mut plan = Self { open_flights: left_alone.open_flights.clone(), ..Self::default() };
        (plan.retimed, plan.ferries) = (earlier.retimed.clone(), earlier.ferries.clone());
        (plan.routes, plan.visits) = (earlier.routes.clone(), earlier.visits.clone());
        plan.shifts.clone_from(&earlier.shifts);
        let unflown = BTreeSet::from_iter(past.cancelled.iter().chain(&left_alone.open_flights));
        plan.visits
            .retain(|visit| visit.after.as_ref().is_none_or(|after| !unflown.contains(after)));
        let (mut times, held) = (BTreeMap::new(), &left_alone.held);
        for flight in &case.flights {
            let late = |time| {
                minute(time).unwrap_or_default() + held.get(&flight.flight).copied().unwrap_or(0)
            };
            times.insert(&flight.flight, [flight.departure, flight.arrival].map(late));
        }
        let planned = BTreeSet::from_iter(earlier.routes.iter().flat_map(|route| &route.flights));
        for route in &mut plan.routes {
            // Such as the leg on from a diversion.
            let added = case
                .flights
                .iter()
                .filter(|flight| flight.tail == route.tail && !planned.contains(&flight.flight));
            for name in added.map(|flight| &flight.flight) {
                let next = route.flights.iter().position(|other| {
                    times.get(other) > times.get(name) && !unflown.contains(other)
                });
                route.flights.insert(next.unwrap_or(route.flights.len()), name.clone());
            }
            route.flights.retain(|flight| !unflown.contains(flight));
            let aircraft = case.aircraft.iter().find(|aircraft| aircraft.tail == route.tail);
            let is_to_come = |visit: &&mut PlanVisit| {
                visit.tail == route.tail && past.past_visits.iter().all(|begun| !visit.is(begun))
            };
            for visit in plan.visits.iter_mut().filter(is_to_come) {
                let flown = route
                    .flights
                    .iter()
                    .position(|name| visit.after.as_ref() == Some(name))
                    .map_or(0, |last| last + 1);
                let landed = visit.after.as_ref().and_then(|after| Some(times.get(after)?[1]));
                let landed = landed.or_else(|| {
                    minute(aircraft?.available).filter(|_| {
                        route.flights[..flown].iter().all(|name| !times.contains_key(name))
                    })
                });
                let leaves = route.flights.get(flown).and_then(|next| Some(times.get(next)?[0]));
                visit.put_off(landed.unwrap_or_default(), leaves.unwrap_or(Minute::NEVER));
            }
        }
        Self { held: Some(held.clone()), ..plan }
    }

    /// Adds the provider's side of the same proposal.
    pub fn with_staffing(mut self, staffing: &provider::Plan) -> Self {
        for (visit, staffed) in self.visits.iter_mut().zip(&staffing.visits) {
            (visit.team, visit.handover_team, visit.extra) =
                (Some(staffed.team), staffed.handover_team, staffed.extra);
            // Its team and its times no longer tell.
            if !staffed.stints.is_empty() {
                visit.workload_hours = Some(staffed.workload_hours);
            }
            (visit.start, visit.end) = (minute(staffed.start), minute(staffed.end));
            visit.work = staffed.work.as_ref().map(Into::into);
        }
        self.provider = staffing.costs.map(Into::into);
        let days = staffing
            .planned_days
            .and_then(|days| Some(PlannedDays { start: minute(days.start)?, count: days.count }));
        self.planned_days = days.or(self.planned_days);
        self.shifts = staffing.shifts.iter().cloned().map(Into::into).collect();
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

    /// The rules that it says it does without, each with its tail.
    #[doc(hidden)]
    pub fn given_up(&self) -> impl Iterator<Item = (String, String)> {
        self.broken.iter().map(|broken| (broken.rule.clone(), broken.tail.clone()))
    }

    /// Says that it does without a rule of `tail`.
    #[doc(hidden)]
    pub fn give_up(&mut self, rule: &str, tail: &str) {
        self.broken.push(
            airline::BrokenRule {
                rule: rule.to_owned(),
                tail: tail.to_owned(),
                ..Default::default()
            }
            .into(),
        );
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
        self.planned_days = order.planned_days;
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
            planned_days: None,
            payments: file.optional("payments").unwrap_or_default(),
            shifts: file.any_objects("shifts", PlanShift::read),
            open_flights: file.optional("open_flights").unwrap_or_default(),
            retimed: file.optional("retimed").unwrap_or_default(),
            stated_departures: file.optional("stated_departures").unwrap_or_default(),
            held: file.optional("held"),
            now: file.optional("now"),
            customer: file.optional("customer"),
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
