//! Rules on a staffing: known teams, starts after the handover, and enough workers and bays.

use std::collections::HashMap;

use super::{Findings, case::Provider, minute, routes::Route, stations::Job};

pub(super) fn check(
    (nth, provider): (usize, &Provider),
    routes: &[Route],
    findings: &mut Findings,
) {
    let visits =
        routes.iter().flat_map(|route| &route.visits).filter(|visit| visit.provider == nth);
    let mut staffed: Vec<_> = visits.filter_map(|visit| Some((visit, visit.work?))).collect();
    staffed.sort_by_key(|(_, work)| work.start);
    let mut begun: HashMap<&str, Vec<Job>> = HashMap::new();
    for (visit, work) in staffed {
        let (name, airport) = (&visit.name, visit.station);
        let earliest = visit.arrival + provider.given.handover_minutes();
        if work.start < earliest {
            findings.breach(
                "handover",
                format!("{name} starts at {}, before the handover ends at {earliest}", work.start),
            );
        }
        if provider.given.replan.as_ref().is_some_and(|replan| work.start < minute(replan.now)) {
            findings
                .breach("history", format!("{name} starts at {}, which is before now", work.start));
        }
        if !provider.given.team_cost.contains_key(&work.team) {
            findings.unpriceable(
                "team",
                format!("{name} has a team of {}, which team_cost does not list", work.team),
            );
            continue;
        }
        if let Some(most) = visit.needs.max_team.filter(|&most| work.team > most) {
            findings.breach(
                "max_team",
                format!("{name} has a team of {}, but its work can use {most} at most", work.team),
            );
        }
        if let Some((licence, heads)) = visit.needs.licences.iter().find(|own| *own.1 > work.team) {
            findings.breach(
                "licences",
                format!("{name} has a team of {}, but needs {heads} with {licence:?}", work.team),
            );
        }
        let Some(station) = provider.station(airport) else {
            findings.unpriceable(
                "station",
                format!("{name} is at {airport:?}, where the provider has no station"),
            );
            continue;
        };
        let (job, others) = (visit.job(work, work.start), begun.entry(airport).or_default());
        for (rule, moment) in station.shortages(job, others) {
            let cause = match rule {
                "team_limit" => {
                    format!("has a team of {}, which {airport:?} does not allow", work.team)
                }
                "max_teams" => format!("is one team too many at {airport:?}"),
                _ => format!("leaves {airport:?} short of {rule}"),
            };
            let booked =
                if station.is_booked(moment) { ", beside other customers' work" } else { "" };
            match rule {
                // Such a team might never be let in.
                "team_limit" => findings.unpriceable(rule, format!("{name} {cause} at {moment}")),
                _ => findings.breach(rule, format!("{name} {cause} at {moment}{booked}")),
            }
        }
        others.push(job);
    }
}
