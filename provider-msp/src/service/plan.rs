//! A staffing as the provider's own tools get it, with all that its report shows.

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Money, Reply, same_airport};
use tailpact_staffing::{
    Budget, Costs, Problem,
    internal::{Duty, Roster, ShiftNeed, Staffing, TeamLimits, shift_needs},
};

/// With a budget for them, it has the `values` of each shift's workers and licences.
pub(crate) fn plan(
    problem: &Problem,
    staffing: &Staffing,
    income: Money,
    values: Option<&Budget>,
) -> wire::Plan {
    let proposal = &staffing.proposal;
    let mut totals =
        vec![(staffing.costs.labour + staffing.costs.change).amount(); proposal.scenarios.count()];
    for (visit, reply) in proposal.visits.iter().zip(&staffing.answer.0) {
        let Reply::Ready(ready) = reply else { continue };
        for (cost, &minutes) in totals.iter_mut().zip(ready) {
            *cost += problem.late_cost_per_minute
                * f64::from((visit.arrival + minutes - visit.due).max(0));
        }
    }
    let (visits, (first, last)) = (staffed_visits(problem, staffing), proposal.horizon);
    let last =
        staffing.assignments.iter().flatten().map(|assigned| assigned.end()).fold(last, Ord::max);
    // A station goes by the name that its visits give it.
    let busy = problem.stations.iter().filter_map(|station| {
        Some((
            station,
            visits
                .iter()
                .find(|visit| same_airport(&visit.station, &station.airport))?
                .station
                .clone(),
        ))
    });
    let stations = busy.map(|(station, name)| {
        let roster =
            Roster::of_shifts(station, first, last + tailpact_shared_model::MINUTES_PER_DAY);
        let duties = &roster.duties[roster.index_at(first)..=roster.index_at(last) + 1];
        wire::StationDuty {
            station: name.clone(),
            provider: String::new(),
            time_zone: station.zone.iana_name().unwrap_or("UTC").to_owned(),
            shifts: duties.iter().map(duty).collect(),
            booked: (station.booked.iter())
                .filter(|work| {
                    work.end > duties[0].start && work.start < duties[duties.len() - 1].start
                })
                .map(|work| wire::BookedWork {
                    station: name.clone(),
                    start: Some(work.start.into()),
                    end: Some(work.end.into()),
                    workers: Some(work.workers),
                    bays: Some(work.bays),
                })
                .collect(),
        }
    });
    let scenario = |(cost, probability)| wire::ScenarioCost {
        cost: Money::new(cost).to_the_cent(),
        probability,
    };
    let stations: Vec<_> = stations.collect();
    let need = |need: ShiftNeed| wire::ShiftNeed {
        station: (stations.iter().map(|duty| &duty.station))
            .find(|name| same_airport(name, &problem.stations[need.station].airport))
            .cloned()
            .unwrap_or_default(),
        roster: need.roster as u32,
        provider: String::new(),
        start: need.start.strftime("%H:%M").to_string(),
        licence: need.licence.unwrap_or_default(),
        rostered: need.rostered,
        needed: need.needed,
        one_more_saves: need.one_more_saves.map(Money::to_the_cent),
        one_fewer_costs: need.one_fewer_costs.map(Money::to_the_cent),
    };
    wire::Plan {
        shift_needs: shift_needs(problem, staffing, values).into_iter().map(need).collect(),
        stations,
        overloads: staffing.answer.overloads(proposal),
        visits,
        costs: Some(costs(staffing.costs, income)),
        scenarios: totals
            .into_iter()
            .zip(proposal.scenarios.probabilities())
            .map(scenario)
            .collect(),
    }
}

/// Those that were not refused.
pub(super) fn staffed_visits(problem: &Problem, staffing: &Staffing) -> Vec<wire::StaffedVisit> {
    let proposal = &staffing.proposal;
    let staffed = |index: usize| {
        let (visit, assigned) = (&proposal.visits[index], staffing.assignments[index]?);
        let Reply::Ready(ready) = &staffing.answer.0[index] else { return None };
        let earlier = problem
            .earlier(visit)
            .filter(|&earlier| earlier != (assigned.team.size, assigned.start));
        Some(wire::StaffedVisit {
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            arrival: Some(visit.arrival.into()),
            due: Some(visit.due.into()),
            team: assigned.team.size,
            start: Some(assigned.start.into()),
            end: Some(assigned.end().into()),
            ready: Some(proposal.scenarios.mean_time(visit.arrival, ready).into()),
            work: proposal.package(index).map(Into::into),
            earlier_team: earlier.map(|(team, _)| team),
            provider: String::new(),
            earlier_start: earlier.map(|(_, start)| start.into()),
            past: false,
        })
    };
    (0..proposal.visits.len()).filter_map(staffed).collect()
}

pub(crate) fn costs(costs: Costs, income: Money) -> wire::Costs {
    wire::Costs {
        labour_cost: costs.labour.to_the_cent(),
        late_cost: costs.late.to_the_cent(),
        change_cost: costs.change.to_the_cent(),
        provider_cost: costs.total().to_the_cent(),
        income: income.to_the_cent(),
    }
}

fn duty(duty: &Duty) -> wire::Duty {
    let limit = |of: fn(TeamLimits) -> i32| {
        Some(of(duty.teams)).filter(|&limit| limit != of(TeamLimits::NONE))
    };
    wire::Duty {
        start: Some(duty.start.into()),
        workers: duty.workers,
        min_team: limit(|teams| teams.smallest),
        max_team: limit(|teams| teams.largest),
        max_teams: limit(|teams| teams.at_once),
    }
}
