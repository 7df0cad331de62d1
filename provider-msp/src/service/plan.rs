//! A staffing as the provider's own tools get it, with all that its report shows.

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Money, Reply, same_airport};
use tailpact_staffing::{
    Budget, Costs, Problem,
    internal::{CurvePoint, ShiftNeed, Staffing, Timetable, shift_needs},
};

use super::stations::{assignments, stations};
use crate::{
    book::{Surroundings, planned},
    folder::Validated,
    message::{minute, shift_to_wire},
};

/// With a budget for them, it has the `values` of each shift's workers and licences.
pub(crate) fn plan(
    case: &Validated,
    found: &Surroundings,
    staffing: &Staffing,
    values: Option<&Budget>,
) -> wire::Plan {
    let stated = found.around(case);
    let around = stated.as_rostered(staffing);
    let timetable = Timetable::new(&around, staffing);
    let problem = &around.with_book_as_in(&timetable);
    let proposal = &staffing.proposal;
    let mut totals =
        vec![(staffing.costs.total() - staffing.costs.late).amount(); proposal.scenarios.count()];
    for (visit, reply) in proposal.visits.iter().zip(&staffing.answer.0) {
        let Reply::Ready(ready) = reply else { continue };
        for (cost, &minutes) in totals.iter_mut().zip(ready) {
            *cost += problem.late_cost_per_minute
                * f64::from((visit.arrival + minutes - visit.due).max(0));
        }
    }
    let (visits, (first, last)) = (staffed_visits(problem, staffing, &timetable), proposal.horizon);
    let last =
        staffing.assignments.iter().flatten().map(|assigned| assigned.end()).fold(last, Ord::max);
    let scenario = |(cost, probability)| wire::ScenarioCost {
        cost: Money::new(cost).to_the_cent(),
        probability,
    };
    let begun =
        case.begun().filter_map(|work| minute(work.start)).filter(|_| !case.case.people.is_empty());
    let stations = stations(&case.case, problem, &visits, (begun.fold(first, Ord::min), last));
    let point = |CurvePoint { heads, work, wages }| wire::CurvePoint {
        heads,
        cost: (work + wages).to_the_cent(),
        payroll_cost: wages.to_the_cent(),
    };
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
        date: need.date.map(|date| date.to_string()).unwrap_or_default(),
        curve: need.curve.into_iter().map(point).collect(),
        needed: need.needed,
        one_more_saves: need.one_more_saves.map(Money::to_the_cent),
        one_fewer_costs: need.one_fewer_costs.map(Money::to_the_cent),
    };
    let chosen = |shift| wire::ChosenShift {
        name: stated.name_of(shift).to_owned(),
        ..shift_to_wire(shift)
    };
    wire::Plan {
        planned_days: staffing.shifts.as_ref().map(|_| proposal.days().into()),
        shifts: staffing.shifts.iter().flatten().map(chosen).collect(),
        shift_needs: shift_needs(
            problem,
            &Staffing { restaffed: Vec::new(), ..staffing.clone() },
            &timetable.visits,
            values,
        )
        .into_iter()
        .map(need)
        .collect(),
        assignments: assignments(&around, &timetable, &stations, &staffing.proposal.visits),
        stations,
        overloads: staffing.answer.overloads(proposal),
        visits,
        costs: Some(costs(staffing.costs, case.income(staffing))),
        scenarios: totals
            .into_iter()
            .zip(proposal.scenarios.probabilities())
            .map(scenario)
            .collect(),
    }
}

/// Those that were not refused.
pub(super) fn staffed_visits(
    problem: &Problem,
    staffing: &Staffing,
    timetable: &Timetable,
) -> Vec<wire::StaffedVisit> {
    let proposal = &staffing.proposal;
    let staffed = |index: usize| {
        let (visit, outcome) = (&proposal.visits[index], timetable.visits[index].as_ref()?);
        let Reply::Ready(ready) = &staffing.answer.0[index] else { return None };
        let earlier = problem.earlier(visit).filter(|&earlier| {
            earlier != (outcome.assignment.team.makeup(), outcome.assignment.start)
        });
        let unstaffed = wire::StaffedVisit {
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            arrival: Some(visit.arrival.into()),
            due: Some(visit.due.into()),
            ready: Some(proposal.scenarios.mean_time(visit.arrival, ready).into()),
            work: proposal.package(index).map(Into::into),
            workload_hours: visit.workload_hours,
            earlier_team: earlier.map(|(team, _)| team.size),
            earlier_start: earlier.map(|(_, start)| start.into()),
            ..Default::default()
        };
        Some(planned(unstaffed, &[], outcome))
    };
    (0..proposal.visits.len()).filter_map(staffed).collect()
}

pub(crate) fn costs(costs: Costs, income: Money) -> wire::Costs {
    wire::Costs {
        labour_cost: costs.labour.to_the_cent(),
        late_cost: costs.late.to_the_cent(),
        change_cost: costs.change.to_the_cent(),
        extra_cost: costs.extra.to_the_cent(),
        book_cost: costs.book.to_the_cent(),
        payroll_cost: costs.payroll.to_the_cent(),
        provider_cost: costs.total().to_the_cent(),
        income: income.to_the_cent(),
    }
}
