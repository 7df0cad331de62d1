//! From a case to what there is to plan in it, and from a plan to the next re-plan.

use tailpact_shared_model::{Enquiry, FaultKind, Faults, Minute};

use crate::{
    input::{Case, EarlierRoute, EarlierVisit, Flight, Replan},
    model::Problem,
    plan::{Breaches, Plan},
    replan::{self, History},
    rules::{closures, ferries},
};

/// A case that has been found valid.
#[derive(Clone)]
#[non_exhaustive]
pub struct Prepared {
    /// In a re-plan, of what is still to come.
    pub problem: Problem,
    /// The case that states `problem`, with a time for every ferry. None if that is the case as given.
    pub case: Option<Case>,
    /// In a re-plan.
    pub history: Option<History>,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
}

impl Case {
    /// Checks the case, and lists all that is wrong with it, each fault with the path of its field.
    pub fn prepare(&self) -> Result<Prepared, Faults> {
        let (mut faults, mut notes) = (Faults::default(), Vec::new());
        for (field, count) in
            [("actuals", self.actuals.len()), ("check_actuals", self.check_actuals.len())]
        {
            if self.replan.is_none() && count > 0 {
                let message = "count only in a re-plan, so `replan` is required";
                faults.add(FaultKind::Conflict, field, message);
            }
        }
        let whole = &*replan::with_delays_for_all(self, &mut notes);
        let (problem, may_ferry) =
            (faults.and(Problem::validated(whole, None))?, self.settings.ferry.is_some());
        closures::note_those_outside(&self.closures, &self.flights, &mut notes);
        let (mut case, history) = match &self.replan {
            Some(replan) => replan::split(whole, replan, &mut notes)
                .map(|(case, history)| (case, Some(history)))?,
            None if may_ferry => (self.clone(), None),
            None => return Ok(Prepared { problem, case: None, history: None, notes }),
        };
        if may_ferry {
            let airports = self.airports().chain(case.airports());
            case.ferry_times =
                ferries::times_between(airports, (&self.ferry_times, &self.flights), &mut notes);
        }
        let problem = Problem::validated(&case, Some(self)).map_err(without_rows)?;
        Ok(Prepared { problem, case: Some(case), history, notes })
    }
}

/// The rows of what is left to plan are not those that the user gave.
fn without_rows(found: Faults) -> Faults {
    let causes = Vec::from_iter(found.list().iter().map(|fault| {
        format!("{}: {}", fault.field.split('[').next().unwrap_or_default(), fault.message)
    }));
    let mut faults = Faults::default();
    let message = format!("in what is left to plan, {}", causes.join("; "));
    faults.add(FaultKind::Conflict, "replan", message);
    faults
}

impl Prepared {
    /// `plan` and the history before it, as the `replan` of the same case at a later time. The case keeps its
    /// `actuals`, but for those of ferries that were called off.
    pub fn replan(&self, plan: &Plan, now: Minute) -> Result<Replan, Breaches> {
        let (problem, history) = (&self.problem, self.history.clone().unwrap_or_default());
        let solution = problem.solution(&plan.rotations, [&plan.retimed, &plan.held])?;
        let mut replan = Replan {
            now: Some(now),
            visits: history.begun,
            retimed: history.retimed.into_iter().chain(plan.retimed.clone()).collect(),
            held: history.left_late.into_iter().chain(plan.held.clone()).collect(),
            ..Replan::default()
        };
        for (trip, names) in solution.trips(problem).zip(solution.leg_names(problem)) {
            let tail = &problem.aircraft[trip.aircraft].tail;
            let flown = history.flown.get(tail).map_or(&[][..], Vec::as_slice);
            let ferry = |name: &str, [origin, destination]: [&str; 2], times: [Minute; 2]| Flight {
                flight: name.to_owned(),
                origin: origin.to_owned(),
                destination: destination.to_owned(),
                departure: Some(times[0]),
                arrival: Some(times[1]),
                tail: tail.clone(),
                ..Flight::default()
            };
            replan.ferries.extend(flown.iter().filter(|leg| leg.is_ferry).map(|leg| {
                ferry(&leg.flight, [&leg.origin, &leg.destination], [leg.departure, leg.arrival])
            }));
            for (leg, name) in trip.legs.iter().zip(&names).filter(|(leg, _)| leg.flight.is_none())
            {
                let ends = [leg.origin, leg.destination].map(|airport| &*problem.airports[airport]);
                replan.ferries.push(ferry(name, ends, [leg.departure, leg.arrival]));
            }
            let flights = Vec::from_iter(flown.iter().map(|leg| leg.flight.clone()).chain(names));
            for visit in trip.visits {
                let Enquiry { work, workload_hours, .. } = visit.work(problem);
                let minutes = visit.slot.map_or(visit.standard_minutes(problem), |_| visit.window);
                replan.visits.push(EarlierVisit {
                    tail: tail.clone(),
                    station: problem.airports[visit.station].clone(),
                    after: flights[..flown.len() + visit.flown].last().cloned().unwrap_or_default(),
                    arrival: Some(visit.arrival),
                    due: Some(visit.arrival + minutes),
                    checks: work.checks,
                    tasks: work.tasks,
                    workload_hours: Some(workload_hours),
                    ..EarlierVisit::default()
                });
            }
            replan.routes.push(EarlierRoute { tail: tail.clone(), flights });
        }
        Ok(replan)
    }
}
