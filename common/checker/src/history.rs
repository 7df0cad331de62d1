//! A re-plan keeps what is history, and is judged on the rest.

use std::collections::HashSet;

use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1::Plan, provider::v1::EarlierWork};

use super::{Findings, minute};

/// The part of `plan` that comes after `past`.
pub(super) fn rest(
    plan: &PlanFile,
    past: &Plan,
    begun: &[EarlierWork],
    findings: &mut Findings,
) -> PlanFile {
    let mut rest = plan.clone();
    rest.visits.retain(|visit| !past.past_visits.iter().any(|earlier| visit.is(earlier)));
    for earlier in
        past.past_visits.iter().filter(|earlier| !plan.visits.iter().any(|visit| visit.is(earlier)))
    {
        findings.breach(
            "history",
            format!(
                "the visit of {:?} at {:?} has begun, but the plan lacks it",
                earlier.tail, earlier.station
            ),
        );
    }
    for visit in plan.visits.iter().filter(|visit| {
        visit.team.is_some() && past.past_visits.iter().any(|earlier| visit.is(earlier))
    }) {
        let work = begun
            .iter()
            .find(|work| work.tail == visit.tail && Some(minute(work.arrival)) == visit.arrival);
        if work.is_some_and(|work| {
            (Some(work.team), Some(minute(work.start))) != (visit.team, visit.start)
        }) {
            findings.breach(
                "history",
                format!(
                    "the visit of {:?} at {:?} has begun with another team or start",
                    visit.tail, visit.station
                ),
            );
        }
    }
    for earlier in past.past_visits.iter().filter(|earlier| {
        plan.visits.iter().any(|visit| visit.is(earlier) && visit.provider != earlier.provider)
    }) {
        findings.breach(
            "history",
            format!(
                "the visit of {:?} at {:?} has begun with another provider",
                earlier.tail, earlier.station
            ),
        );
    }
    for leg in past.routes.iter().flat_map(|route| &route.legs).filter(|leg| leg.ferry) {
        if !plan
            .ferries
            .iter()
            .any(|ferry| ferry.flight == leg.flight && ferry.departure == minute(leg.departure))
        {
            findings.breach(
                "history",
                format!(
                    "the ferry {:?} left at {}, but the plan does not have that",
                    leg.flight,
                    minute(leg.departure)
                ),
            );
        }
    }
    let mut flown = HashSet::new();
    for past_route in past.routes.iter().filter(|route| !route.legs.is_empty()) {
        let (tail, names) =
            (&past_route.tail, Vec::from_iter(past_route.legs.iter().map(|leg| &leg.flight)));
        let planned = plan
            .routes
            .iter()
            .find(|route| route.tail == *tail)
            .map_or(&[][..], |route| &route.flights);
        if let Some(name) =
            (0..names.len()).find(|&at| planned.get(at) != Some(names[at])).map(|at| names[at])
        {
            findings.breach(
                "history",
                format!(
                    "tail {tail:?} has flown {name:?}, but the plan does not have that in its place"
                ),
            );
        }
        for visit in rest.visits.iter_mut().filter(|visit| visit.tail == *tail) {
            visit.after.take_if(|after| Some(&&*after) == names.last());
        }
        flown.extend(names);
    }
    rest.routes.iter_mut().for_each(|route| route.flights.retain(|name| !flown.contains(name)));
    rest.ferries.retain(|ferry| !flown.contains(&ferry.flight));
    for (name, &minutes) in &past.retimed {
        rest.stated_departures.remove(name);
        let stated = rest.retimed.remove(name);
        if stated != Some(minutes) && !flown.contains(name) && !past.cancelled.contains(name) {
            findings.breach(
                "retiming_window",
                format!(
                    "the earlier plan moved {name:?} by {minutes} minutes, and a re-plan keeps that"
                ),
            );
        }
    }
    rest.stated_departures.retain(|name, _| !flown.contains(name));
    rest.held.iter_mut().for_each(|held| held.retain(|name, _| !flown.contains(name)));
    rest
}
