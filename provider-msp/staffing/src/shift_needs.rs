//! For each shift: the workers and licences that a staffing needs, and what one more or one fewer is worth.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use tailpact_shared_model::{Minute, Money, same_airport};
use tailpact_solver_options::Budget;

use crate::{
    problem::{Problem, Station},
    roster::Roster,
    staffing::{Staffing, moves_for, resume},
    subproblem::Subproblem,
};

pub struct ShiftNeed {
    /// An index into the problem's stations.
    pub station: usize,
    /// 0 for the ordinary shifts.
    pub roster: usize,
    pub start: jiff::civil::Time,
    /// None for the workers.
    pub licence: Option<String>,
    pub rostered: i32,
    pub needed: i32,
    pub one_more_saves: Option<Money>,
    pub one_fewer_costs: Option<Money>,
    shift: u16,
}

/// A job, ours or another customer's.
struct InWork<'a> {
    start: Minute,
    end: Minute,
    workers: i32,
    licences: Option<&'a BTreeMap<String, i32>>,
}

/// For the stations that have work. Given a budget, it also searches for the values.
pub fn shift_needs(
    problem: &Problem,
    staffing: &Staffing,
    values: Option<&Budget>,
) -> Vec<ShiftNeed> {
    let of_station = |index: usize| {
        let (station, mut needs) = (&problem.stations[index], needs_at(problem, index, staffing));
        if let Some(budget) = values.filter(|_| !needs.is_empty()) {
            let present = restaffed(problem, station, staffing, budget);
            needs.par_iter_mut().for_each(|need| {
                let cost =
                    |change| restaffed(problem, &changed(station, need, change)?, staffing, budget);
                let [more, fewer] = [1, -1].map(|change| cost(change).zip(present));
                // A search that is cut short gives no value.
                let finished = |_: &Money| !budget.spent();
                need.one_more_saves =
                    more.map(|(more, present)| (present - more).max(Money::ZERO)).filter(finished);
                need.one_fewer_costs = fewer
                    .map(|(fewer, present)| (fewer - present).max(Money::ZERO))
                    .filter(finished);
            });
        }
        needs
    };
    match values {
        Some(_) => (0..problem.stations.len()).into_par_iter().flat_map_iter(of_station).collect(),
        None => (0..problem.stations.len()).flat_map(of_station).collect(),
    }
}

fn needs_at(problem: &Problem, index: usize, staffing: &Staffing) -> Vec<ShiftNeed> {
    let (station, order) = (&problem.stations[index], &staffing.proposal);
    let mut jobs = Vec::new();
    for (at, (visit, assigned)) in order.visits.iter().zip(&staffing.assignments).enumerate() {
        if let Some(assigned) = assigned.filter(|_| same_airport(&visit.station, &station.airport))
        {
            let licences = order.package(at).map(|work| &work.licences);
            jobs.push(InWork {
                start: assigned.start,
                end: assigned.end(),
                workers: assigned.team.size,
                licences,
            });
        }
    }
    let Some(last) = jobs.iter().map(|job| job.end.max(order.horizon.1)).max() else {
        return Vec::new();
    };
    let first = order.horizon.0;
    let used = jobs.iter().flat_map(|job| job.licences).flat_map(BTreeMap::keys);
    let licences =
        BTreeSet::from_iter(used.chain(station.calendar.licences.iter().flat_map(BTreeMap::keys)));
    let booked = station.booked.iter().filter(|work| first < work.end && work.start < last);
    jobs.extend(booked.map(|work| InWork {
        start: work.start,
        end: work.end,
        workers: work.workers,
        licences: None,
    }));

    let roster = Roster::of_shifts(station, first, last);
    let duties = &roster.duties[roster.index_at(first)..=roster.index_at(last) + 1];
    let mut needs = Vec::new();
    for (number, shifts) in station.calendar.rosters.iter().enumerate() {
        for shift in shifts.iter().filter(|shift| {
            duties[..duties.len() - 1].iter().any(|duty| duty.shift == shift.number)
        }) {
            for licence in [None].into_iter().chain(licences.iter().copied().map(Some)) {
                let days = duties.windows(2).filter(|pair| pair[0].shift == shift.number);
                let by_shift = station.capacity_by_shift && licence.is_none();
                let needed = days.map(|pair| {
                    most_at_once(&jobs, licence, (pair[0].start, pair[1].start), by_shift)
                });
                let held = |licence| {
                    station.calendar.licences[usize::from(shift.number)]
                        .get(licence)
                        .copied()
                        .unwrap_or(0)
                };
                needs.push(ShiftNeed {
                    station: index,
                    roster: number,
                    start: shift.start,
                    licence: licence.cloned(),
                    rostered: licence.map_or(shift.workers, held),
                    needed: needed.max().unwrap_or(0),
                    one_more_saves: None,
                    one_fewer_costs: None,
                    shift: shift.number,
                });
            }
        }
    }
    needs
}

/// `by_shift`, every team that begins in the shift counts throughout it.
fn most_at_once(
    jobs: &[InWork],
    licence: Option<&String>,
    (from, until): (Minute, Minute),
    by_shift: bool,
) -> i32 {
    let heads = |job: &&InWork| {
        licence.map_or(job.workers, |name| {
            job.licences.and_then(|licences| licences.get(name).copied()).unwrap_or(0)
        })
    };
    let during = Vec::from_iter(jobs.iter().filter(|job| from < job.end && job.start < until));
    if by_shift {
        return during.iter().filter(|job| from <= job.start).map(heads).sum();
    }
    let at = |moment: Minute| {
        during.iter().filter(|job| job.start <= moment && moment < job.end).map(heads).sum()
    };
    during.iter().map(|job| at(job.start.max(from))).max().unwrap_or(0)
}

/// The station with one more or one fewer in a shift. A licence is gained or lost by a worker who stays.
fn changed(station: &Station, need: &ShiftNeed, change: i32) -> Option<Station> {
    let mut station = station.clone();
    let shift = station.calendar.rosters[need.roster]
        .iter_mut()
        .find(|shift| shift.number == need.shift)?;
    let held = &mut station.calendar.licences[usize::from(need.shift)];
    match &need.licence {
        Some(licence) => *held.entry(licence.clone()).or_default() += change,
        None => shift.workers += change,
    }
    held.values_mut().for_each(|heads| *heads = shift.workers.min(*heads));
    (need.rostered + change >= 0).then_some(station)
}

/// What the station's part of `staffing` costs after a search at `station`, if every visit is still staffed.
fn restaffed(
    problem: &Problem,
    station: &Station,
    staffing: &Staffing,
    budget: &Budget,
) -> Option<Money> {
    let order = &staffing.proposal;
    let mut subproblem = Subproblem::new(problem, station, order);
    subproblem.jobs.retain(|job| staffing.assignments[job.visit].is_some());
    let mut search = resume(&subproblem, order, Some(staffing), 0);
    search.unsettled.fill(true);
    search.improve(moves_for(order), budget);
    while search.settle_an_overrun(budget) {
        search.improve(0, budget);
    }
    let staffed = order.visits.iter().zip(&staffing.assignments);
    let staffed = staffed.filter(|(visit, assigned)| {
        assigned.is_some() && same_airport(&visit.station, &station.airport)
    });
    (search.plan.len() == staffed.count() && search.cost < Money::MAX).then_some(search.cost)
}
