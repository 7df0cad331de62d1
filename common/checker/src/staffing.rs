//! Rules on a staffing: known teams, starts after the handover, and enough workers and bays.

use std::collections::{BTreeMap, HashMap};

use super::{Findings, case::Provider, occupancy::Occupancy, routes::Visit};

pub(super) fn check<'a>(
    (nth, provider): (usize, &'a Provider),
    visits: impl Iterator<Item = &'a Visit<'a>>,
    findings: &mut Findings,
) {
    let visits = visits.filter(|visit| visit.provider == nth);
    let mut staffed: Vec<_> = visits.filter_map(|visit| Some((visit, visit.work?))).collect();
    staffed.sort_by_key(|(_, work)| work.start);
    let mut stations = HashMap::new();
    for (visit, work) in staffed {
        let (name, airport) = (&visit.name, visit.station);
        let earliest = visit.arrival + provider.given.handover_minutes();
        if work.start < earliest {
            findings.breach(
                "handover",
                format!("{name} starts at {}, before the handover ends at {earliest}", work.start),
            );
        }
        if Some(work.start) < provider.now {
            findings
                .breach("history", format!("{name} starts at {}, which is before now", work.start));
        }
        let sizes = || [work.team].into_iter().chain(work.handover_team);
        if let Some(team) = sizes().find(|team| !provider.given.team_cost.contains_key(team)) {
            findings.unpriceable(
                "team",
                format!("{name} has a team of {team}, which team_cost does not list"),
            );
            continue;
        } else if work.handover_team.is_some() && !provider.given.resize_teams {
            findings.unpriceable(
                "team",
                format!("{name} has a handover_team, which takes resize_teams"),
            );
            continue;
        }
        let (smallest, largest) =
            (sizes().fold(work.team, Ord::min), sizes().fold(work.team, Ord::max));
        if let Some(most) = visit.needs.max_team.filter(|&most| largest > most) {
            findings.breach(
                "max_team",
                format!("{name} has a team of {largest}, but its work can use {most} at most"),
            );
        }
        if let Some((licence, heads)) =
            visit.needs.licences.iter().find(|&(_, heads)| *heads > smallest)
        {
            findings.breach(
                "licences",
                format!("{name} has a team of {smallest}, but needs {heads} with {licence:?}"),
            );
        }
        let Some(station) = provider.station(airport) else {
            findings.unpriceable(
                "station",
                format!("{name} is at {airport:?}, where the provider has no station"),
            );
            continue;
        };
        let Some(job) = visit.as_planned(station) else {
            let cause = "in a break, with too few on duty for its team and licences, or to pause for over 14 days";
            findings.unpriceable("pause", format!("{name} starts at {}: {cause}", work.start));
            continue;
        };
        let in_work = stations.entry(airport).or_insert_with(|| Occupancy::new(station));
        let mut first_moments = BTreeMap::new();
        for (rule, moment) in in_work.shortages(job) {
            first_moments.entry(rule).or_insert(moment);
        }
        for (rule, moment) in first_moments {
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
        in_work.begin(job);
    }
}
