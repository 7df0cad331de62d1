//! For each shift: the workers and licences that a staffing needs, and what one more or one fewer is worth.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use tailpact_shared_model::{Minute, Money, same_airport};
use tailpact_solver_options::Budget;

use crate::{
    people::{Person, Rostered},
    problem::{Problem, Station},
    roster::{DatedShift, Presence, Stint, dated_shifts, presences},
    staffing::{Staffing, moves_for, resume},
    subproblem::{LONGEST_WAIT, Subproblem},
    timetable::Outcome,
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
            let present = restaffed(problem, station, staffing, budget);
            needs.par_iter_mut().for_each(|need| {
                let cost = |change| {
                    restaffed(
                        problem,
                        &changed(station, need, change, staffing.proposal.horizon)?,
                        staffing,
                        budget,
                    )
                };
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
                    roster: number,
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
fn changed(
    station: &Station,
    need: &ShiftNeed,
    change: i32,
    horizon: (Minute, Minute),
) -> Option<Station> {
    let mut station = station.clone();
    if !station.people.is_empty() {
        station.people = changed_people(&station, need, change, horizon).into();
        return (need.rostered + change >= 0).then_some(station);
    }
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

/// On each day, one more person with just that licence, or without the one who has it and the fewest others.
fn changed_people(
    station: &Station,
    need: &ShiftNeed,
    change: i32,
    (first, last): (Minute, Minute),
) -> Vec<Person> {
    let mut people = station.people.to_vec();
    let mut added =
        Person { licences: need.licence.iter().cloned().collect(), ..Person::default() };
    for dated in dated_shifts(station, first, last + LONGEST_WAIT)
        .iter()
        .filter(|dated| dated.shift.number == need.shift)
    {
        let Some(rostered) = dated.shift.name.map(|shift| Rostered { shift, overtime: false })
        else {
            continue;
        };
        added.days.entry(dated.date).or_default().rostered.push(rostered);
        let is_like_it = |person: &&mut Person| {
            person.contractor_per_hour.is_none()
                && person.licences.is_superset(&added.licences)
                && !person.is_absent_on(dated.date)
                && person.shifts_on(dated.date).any(|other| other == rostered)
        };
        let spared =
            people.iter_mut().filter(is_like_it).min_by_key(|person| person.licences.len());
        if let Some(person) = spared.filter(|_| change < 0) {
            person.absent_times.push(dated.start..dated.end);
        }
    }
    people.extend((change > 0).then_some(added));
    people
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
    search.improve(moves_for(order.visits.len()), budget);
    while search.settle_an_overrun(budget) {
        search.improve(0, budget);
    }
    let staffed = order.visits.iter().zip(&staffing.assignments);
    let staffed = staffed.filter(|(visit, assigned)| {
        assigned.is_some() && same_airport(&visit.station, &station.airport)
    });
    (search.plan.len() == staffed.count() && search.cost < Money::MAX).then_some(search.cost)
}
