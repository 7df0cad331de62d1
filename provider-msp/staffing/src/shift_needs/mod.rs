//! For each shift: the workers and licences that a staffing needs, and what more or fewer are worth.

mod changed;
mod curve;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use tailpact_shared_model::{Minute, Money, same_airport};
use tailpact_solver_options::Budget;

use crate::{
    problem::Problem,
    roster::{DatedShift, Presence, Stint, dated_shifts, presences},
    staffing::Staffing,
    timetable::Outcome,
};
pub use curve::CurvePoint;
use curve::add_curves;

pub struct ShiftNeed {
    /// An index into the problem's stations.
    pub station: usize,
    /// 0 for the ordinary shifts.
    pub roster: usize,
    /// Where heads were chosen for that date alone.
    pub date: Option<jiff::civil::Date>,
    pub start: jiff::civil::Time,
    /// None for the workers.
    pub licence: Option<String>,
    pub rostered: i32,
    pub needed: i32,
    pub one_more_saves: Option<Money>,
    pub one_fewer_costs: Option<Money>,
    /// By rising heads.
    pub curve: Vec<CurvePoint>,
    shift: u16,
}

/// A job, ours or another customer's.
struct InWork<'a> {
    start: Minute,
    end: Minute,
    workers: i32,
    licences: Option<&'a BTreeMap<String, i32>>,
}

/// For the stations that have work, where the book is fixed. Given a budget, it also searches for the values.
pub fn shift_needs(
    problem: &Problem,
    staffing: &Staffing,
    outcomes: &[Option<Outcome>],
    values: Option<&Budget>,
) -> Vec<ShiftNeed> {
    let of_station = |index: usize| {
        let (station, mut needs) =
            (&problem.stations[index], needs_at(problem, index, staffing, outcomes));
        if let Some(budget) = values.filter(|_| !needs.is_empty()) {
            add_curves(problem, station, staffing, &mut needs, budget);
        }
        needs
    };
    match values {
        Some(_) => (0..problem.stations.len()).into_par_iter().flat_map_iter(of_station).collect(),
        None => (0..problem.stations.len()).flat_map(of_station).collect(),
    }
}

fn needs_at(
    problem: &Problem,
    index: usize,
    staffing: &Staffing,
    outcomes: &[Option<Outcome>],
) -> Vec<ShiftNeed> {
    let (station, order) = (&problem.stations[index], &staffing.proposal);
    let mut jobs = Vec::new();
    for (at, (visit, outcome)) in order.visits.iter().zip(outcomes).enumerate() {
        if let Some(outcome) =
            outcome.as_ref().filter(|_| same_airport(&visit.station, &station.airport))
        {
            let licences = order.package(at).map(|work| &work.licences);
            let in_work =
                |&Stint { start, end, team }| InWork { start, end, workers: team, licences };
            jobs.extend(outcome.stints.iter().map(in_work));
        }
    }
    let Some(last) = jobs.iter().map(|job| job.end.max(order.horizon.1)).max() else {
        return Vec::new();
    };
    let first = order.horizon.0;
    let used = jobs.iter().flat_map(|job| job.licences).flat_map(BTreeMap::keys);
    let counted = station.calendar.licences.iter().flat_map(BTreeMap::keys);
    let licences = BTreeSet::from_iter(used.chain(counted.filter(|_| station.people.is_empty())));
    let booked = station.booked.iter().filter(|work| first < work.end && work.start < last);
    jobs.extend(booked.map(|work| InWork {
        start: work.start,
        end: work.end,
        workers: work.workers,
        licences: None,
    }));

    let all = dated_shifts(station, first, last);
    let present = presences(station, &all);
    let mut needs = Vec::new();
    for (number, shifts) in station.calendar.rosters.iter().enumerate() {
        let copied = station.calendar.copies.get(&number);
        for shift in shifts {
            let is_worked = |dated: &DatedShift| {
                dated.shift.number == shift.number && first < dated.end && dated.start <= last
            };
            let days = Vec::from_iter((0..all.len()).filter(|&at| is_worked(&all[at])));
            for licence in [None]
                .into_iter()
                .chain(licences.iter().copied().map(Some))
                .filter(|_| !days.is_empty())
            {
                let by_shift = station.capacity_by_shift && licence.is_none();
                let needed = |&day: &usize| {
                    most_at_once(&jobs, licence, (all[day].start, all[day].end), by_shift)
                };
                let on_duty = |day: usize| {
                    let counts = |presence: &&Presence| {
                        (presence.shift, presence.price) == (day, None)
                            && licence.is_none_or(|licence| {
                                station.people[presence.person].licences.contains(licence)
                            })
                    };
                    BTreeSet::from_iter(
                        present.iter().filter(counts).map(|presence| presence.person),
                    )
                    .len() as i32
                };
                // People differ from day to day, so they are counted on the day that needs most.
                let busiest = days
                    .iter()
                    .copied()
                    .max_by_key(|day| (needed(day), -on_duty(*day)))
                    .unwrap_or(0);
                let held = |licence| {
                    station.calendar.licences[usize::from(shift.number)]
                        .get(licence)
                        .copied()
                        .unwrap_or(0)
                };
                needs.push(ShiftNeed {
                    station: index,
                    roster: copied.map_or(number, |&(original, _)| original),
                    date: copied.map(|&(_, date)| date),
                    curve: Vec::new(),
                    start: shift.start,
                    licence: licence.cloned(),
                    rostered: if station.people.is_empty() {
                        licence.map_or(shift.workers, held)
                    } else {
                        on_duty(busiest)
                    },
                    needed: needed(&busiest),
                    one_more_saves: None,
                    one_fewer_costs: None,
                    shift: shift.number,
                });
            }
        }
    }
    needs.sort_by_key(|need| need.date);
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
