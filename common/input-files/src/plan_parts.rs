//! The records of plan.json: routes, visits, ferries and broken preferences.

use serde::{Deserialize, Serialize};
use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::{MAX_HORIZON_MINUTES, Minute};

use crate::{json::Object, work_record::WorkRecord};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanRoute {
    pub tail: String,
    pub flights: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PlanVisit {
    pub tail: String,
    pub station: String,
    pub after: Option<String>,
    /// Who does it, where providers have names.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub provider: String,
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
    /// In shifts that start at another time of day than that of `start`.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handover_team: Option<i32>,
    /// It may draw on overtime and contractors.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub extra: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Minute>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) end: Option<Minute>,
    /// It had begun when the plan was made.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub past: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) workload_hours: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) work: Option<WorkRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) deadline: Option<Minute>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) landed_minutes: Vec<i32>,
}

/// A flight that is flown empty. A route lists it by name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanFerry {
    pub flight: String,
    pub origin: String,
    pub destination: String,
    pub departure: Minute,
    pub arrival: Minute,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct BrokenRule {
    pub(crate) rule: String,
    pub(crate) tail: String,
    should: String,
    cost: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    commitment: bool,
}

pub(crate) fn minute(time: Option<impl TryInto<Minute>>) -> Option<Minute> {
    time?.try_into().ok()
}

impl PlanRoute {
    pub(crate) fn read(route: &mut Object) -> Self {
        Self { tail: route.required("tail"), flights: route.required("flights") }
    }
}

impl PlanVisit {
    /// Its decisions.
    pub(crate) fn read(visit: &mut Object) -> Self {
        Self {
            tail: visit.required("tail"),
            station: visit.required("station"),
            after: visit.optional("after"),
            provider: visit.optional("provider").unwrap_or_default(),
            checks: visit.optional("checks").unwrap_or_default(),
            tasks: visit.optional("tasks").unwrap_or_default(),
            arrival: visit.optional("arrival"),
            due: visit.required("due"),
            team: visit.optional("team"),
            handover_team: visit.optional("handover_team"),
            extra: visit.optional("extra").unwrap_or_default(),
            start: visit.optional("start"),
            past: visit.optional("past").unwrap_or_default(),
            ..Self::default()
        }
    }

    /// The same, with what its work needs and when that ends, as far as the file tells.
    pub(crate) fn read_with_work(visit: &mut Object) -> Self {
        let plain = Self::read(visit);
        let minutes = |(hours, team): (f64, i32)| {
            (60.0 * hours / f64::from(team.max(1)) - 1e-9)
                .ceil()
                .clamp(1.0, MAX_HORIZON_MINUTES.into()) as i32
        };
        let worked_out = plain
            .start
            .zip(visit.optional("workload_hours").zip(plain.team).map(minutes))
            .map(|(start, minutes)| start + minutes);
        Self {
            end: visit.optional("end").or(worked_out),
            workload_hours: visit.optional("workload_hours"),
            work: visit.optional("work"),
            past: false,
            ..plain
        }
    }

    /// Moves it to an aircraft that has `landed` after it was to arrive, and that `leaves` then.
    pub(crate) fn put_off(&mut self, landed: Minute, leaves: Minute) {
        let late = self.arrival.map_or(0, |arrival| (landed - arrival).max(0));
        if late > 0 {
            (self.arrival, self.due) = (Some(landed), (self.due + late).min(leaves));
            self.start = self.start.map(|start| start + late);
        }
    }

    /// The most work that its team can do in its time.
    pub(crate) fn staffed_hours(&self) -> Option<f64> {
        Some(f64::from(self.team?.max(0)) * f64::from((self.end? - self.start?).max(0)) / 60.0)
    }

    #[doc(hidden)]
    pub fn is(&self, other: &airline::PlannedVisit) -> bool {
        (&self.tail, &self.after, Some(self.due)) == (&other.tail, &other.after, minute(other.due))
            && self.arrival.is_none_or(|arrival| Some(arrival) == minute(other.arrival))
    }
}

impl From<airline::PlannedVisit> for PlanVisit {
    fn from(visit: airline::PlannedVisit) -> Self {
        Self {
            tail: visit.tail,
            station: visit.station,
            after: visit.after,
            provider: visit.provider,
            checks: visit.checks,
            tasks: visit.tasks,
            arrival: minute(visit.arrival),
            due: minute(visit.due).unwrap_or_default(),
            start: minute(visit.start),
            end: minute(visit.start.and(visit.ready)),
            past: visit.start.is_some(),
            workload_hours: visit.workload_hours,
            ..Self::default()
        }
    }
}

impl PlanFerry {
    pub(crate) fn new(
        flight: String,
        [origin, destination]: [String; 2],
        times: [Option<Minute>; 2],
    ) -> Self {
        let [departure, arrival] = times.map(Option::unwrap_or_default);
        Self { flight, origin, destination, departure, arrival }
    }

    pub(crate) fn read(ferry: &mut Object) -> Self {
        Self::new(
            ferry.required("flight"),
            ["origin", "destination"].map(|key| ferry.required(key)),
            ["departure", "arrival"].map(|key| Some(ferry.required(key))),
        )
    }
}

impl From<&PlanFerry> for airline::Flight {
    fn from(ferry: &PlanFerry) -> Self {
        Self {
            flight: ferry.flight.clone(),
            origin: ferry.origin.clone(),
            destination: ferry.destination.clone(),
            departure: Some(ferry.departure.into()),
            arrival: Some(ferry.arrival.into()),
            ..Self::default()
        }
    }
}

impl From<airline::BrokenRule> for BrokenRule {
    fn from(broken: airline::BrokenRule) -> Self {
        Self {
            rule: broken.rule,
            tail: broken.tail,
            should: broken.description,
            cost: broken.cost,
            commitment: broken.commitment,
        }
    }
}
