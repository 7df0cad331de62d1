//! What there is to plan in a case, as the library prepares it and as messages state it.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{FlownLeg, History, Prepared, Problem, input::EarlierVisit};
use tailpact_shared_model::Faults;

use crate::message::{self, Field};

pub struct Planned {
    pub problem: Problem,
    /// The case that states it, if that is not the one given.
    pub case: Option<wire::Case>,
    pub history: Option<History>,
    /// The history as a plan, in which only `routes`, `past_visits`, `cancelled`, `retimed`, `held` and `replan` are set.
    pub past: Option<wire::Plan>,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
}

/// The problem that a message states, or all that is wrong with it.
pub fn problem(given: &wire::Case) -> Result<Problem, Faults> {
    Planned::of(given).map(|planned| planned.problem)
}

impl Planned {
    pub fn of(given: &wire::Case) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let mut case = message::read(given, &mut faults);
        // A time that could not be read would split off the wrong history, and bring false faults.
        if !faults.list().is_empty() {
            (case.replan, case.actuals, case.check_actuals) = (None, Vec::new(), Vec::new());
        }
        let Prepared { problem, case, history, notes, .. } = faults.and(case.prepare())?;
        let case = case.map(|case| message::write(&case, given));
        let past = history.as_ref().map(|history| past(history, given));
        Ok(Self { problem, case, history, past, notes })
    }
}

fn past(history: &History, given: &wire::Case) -> wire::Plan {
    let route = |aircraft: &wire::Aircraft| {
        let flown = history.flown.get(&aircraft.tail).into_iter().flatten();
        let legs = flown.map(|leg| flown_leg(leg, &aircraft.fleet)).collect();
        wire::Route { tail: aircraft.tail.clone(), legs, ..wire::Route::default() }
    };
    wire::Plan {
        routes: given.aircraft.iter().map(route).collect(),
        past_visits: history.begun.iter().map(begun_visit).collect(),
        cancelled: history.cancelled.clone(),
        retimed: history.retimed.clone(),
        held: history.left_late.clone(),
        replan: given.replan.clone(),
        ..wire::Plan::default()
    }
}

fn flown_leg(leg: &FlownLeg, fleet: &str) -> wire::Leg {
    wire::Leg {
        flight: leg.flight.clone(),
        origin: leg.origin.clone(),
        destination: leg.destination.clone(),
        departure: Some(leg.departure.into()),
        arrival: Some(leg.arrival.into()),
        fleet: fleet.to_owned(),
        ferry: leg.is_ferry,
        past: true,
        ..wire::Leg::default()
    }
}

fn begun_visit(visit: &EarlierVisit) -> wire::PlannedVisit {
    let wire::EarlierVisit {
        tail,
        station,
        after,
        arrival,
        due,
        checks,
        tasks,
        start,
        end,
        provider,
        workload_hours,
    } = visit.write();
    wire::PlannedVisit {
        tail,
        station,
        after: Some(after).filter(|after| !after.is_empty()),
        arrival,
        due,
        start,
        ready: end,
        checks,
        tasks,
        provider,
        workload_hours,
        ..wire::PlannedVisit::default()
    }
}
