//! One station with real hours: a night from 21:00 and a day from 06:00. Times count in minutes from midnight of day 0.

use super::at;
use crate::{
    case::{Case, Shift, Station, Workforce},
    internal::{Effort, PostedWork, Posting, Staffing, Timetable},
    *,
};

pub(crate) const NIGHT: i32 = 21 * 60;
pub(crate) const DAY_0: &str = "1972-09-27";

pub(crate) fn shift<'a>(name: &'a str, start: &'a str, workers: Option<i32>) -> Shift<'a> {
    Shift { name, start, workers, ..Default::default() }
}

/// A team of any size from 1 to 4 costs 10 for each worker-hour, and 1 more for each head. Lateness costs 1 a minute.
pub(crate) fn shop<'a>(shifts: Vec<Shift<'a>>, workforce: Workforce<'a>) -> Case<'a> {
    Case {
        handover_minutes: Some(0),
        late_cost_per_minute: Some(1.0),
        team_cost: (1..=4).map(|size| (size, 10.0 + f64::from(size))).collect(),
        team_cost_hours: Some(1.0),
        stations: vec![Station { airport: "HUB", shifts, ..Default::default() }],
        workforce,
        ..Default::default()
    }
}

fn words(text: &str) -> &'static [String] {
    Vec::from_iter(text.split_whitespace().map(str::to_owned)).leak()
}

pub(crate) fn person<'a>(name: &'a str, licences: &str, pattern: &str) -> case::Person<'a> {
    case::Person {
        name,
        station: "HUB",
        licences: words(licences),
        pattern: words(pattern),
        pattern_start: DAY_0,
        ..Default::default()
    }
}

pub(crate) fn with_people(workforce: Workforce) -> Result<Problem, Faults> {
    Problem::new(&shop(vec![shift("day", "06:00", None), shift("night", "21:00", None)], workforce))
}

pub(crate) fn staffed_by(people: Vec<case::Person>) -> Problem {
    with_people(Workforce { people, ..Default::default() }).unwrap()
}

/// Each visit's arrival, minutes until it is due, worker-hours, and the licences that it needs one holder of.
pub(crate) fn order(each: &[(i32, i32, f64, &str)], landed: &[i32]) -> WorkOrder {
    let visit =
        |(index, &(arrival, window, workload_hours, _)): (usize, &(i32, i32, f64, &str))| Visit {
            tail: format!("T{index}"),
            station: "HUB".into(),
            arrival: at(arrival),
            due: at(arrival + window),
            workload_hours,
            landed: landed.to_vec(),
            deadline: None,
        };
    let package = |visit: &(i32, i32, f64, &str)| {
        Some(filled!(WorkPackage {
            licences: words(visit.3).iter().map(|licence| (licence.clone(), 1)).collect(),
            hangar: true
        }))
    };
    let scenarios = Scenarios::new(landed.len(), &[], "", &mut Faults::default());
    let proposal = Proposal::new(each.iter().enumerate().map(visit).collect(), scenarios).unwrap();
    WorkOrder::new(proposal, each.iter().map(package).collect(), Vec::new()).unwrap()
}

pub(crate) fn staff(problem: &Problem, order: &WorkOrder) -> Staffing {
    Staffing::find(
        problem,
        order.clone(),
        None,
        Effort::Search,
        Options::seeded(1),
        &Budget::default(),
    )
}

/// For each visit, its minutes until ready in each scenario; none if it is refused.
pub(crate) fn ready(answer: &Answer) -> Vec<Vec<i32>> {
    let minutes = |reply: &Reply| match reply {
        Reply::Ready(minutes) => minutes.clone(),
        Reply::Refused(_) => Vec::new(),
    };
    answer.0.iter().map(minutes).collect()
}

/// Start, end and team.
pub(crate) fn stints(problem: &Problem, staffing: &Staffing, visit: usize) -> Vec<(i32, i32, i32)> {
    let outcome = Timetable::new(problem, staffing).visits.swap_remove(visit).unwrap();
    outcome
        .stints
        .iter()
        .map(|stint| (stint.start - at(0), stint.end - at(0), stint.team))
        .collect()
}

/// Name, visit, start and end, by name.
pub(crate) fn postings(problem: &Problem, staffing: &Staffing) -> Vec<(String, usize, i32, i32)> {
    let row = |posting: &Posting| {
        let PostedWork::Visit(visit) = posting.work else { return None };
        Some((
            problem.stations[0].people[posting.person].name.clone(),
            visit,
            posting.start - at(0),
            posting.end - at(0),
        ))
    };
    let mut rows =
        Vec::from_iter(Timetable::new(problem, staffing).postings(&[])[0].iter().filter_map(row));
    rows.sort();
    rows
}
