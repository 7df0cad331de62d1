//! The dispatcher: one night at one station in one scenario, with workers to spare and without.

// The modules are private to the library, so they are compiled again here.
#![allow(dead_code, unused_imports)]

#[path = "../src/dispatch.rs"]
mod dispatch;
#[path = "../src/problem.rs"]
mod problem;
#[path = "../src/roster/mod.rs"]
mod roster;

use dispatch::{Dispatcher, Task};
use divan::Bencher;
use jiff::{civil::time, tz::TimeZone};
use problem::{Calendar, Shift, Station, TeamLimits};
use roster::Roster;
use tailpact_shared_model::Minute;

const VISITS: [i32; 2] = [10, 100];

fn main() {
    divan::main();
}

#[divan::bench(args = VISITS, min_time = 0.5)]
fn quiet(bencher: Bencher, visits: i32) {
    night(bencher, visits, 10 * visits);
}

#[divan::bench(args = VISITS, min_time = 0.5)]
fn crowded(bencher: Bencher, visits: i32) {
    night(bencher, visits, 4 * visits);
}

fn night(bencher: Bencher, visits: i32, workers: i32) {
    let shifts = [6, 14, 22].map(|hour| Shift {
        start: time(hour, 0, 0, 0),
        workers,
        cost_factor: 1.0,
        teams: TeamLimits::NONE,
    });
    let station = Station {
        airport: String::new(),
        zone: TimeZone::UTC,
        bays: i32::MAX,
        capacity_by_shift: false,
        calendar: Calendar { rosters: vec![shifts.to_vec()], ..Calendar::default() },
        booked: Vec::new(),
    };
    let evening = Minute::default() + 20 * 60;
    let roster = Roster::new(&station, evening, evening + 7 * 1440);
    let task = |index: i32| {
        let team = 5 + index % 6;
        Task { begin: evening + index * 240 / visits + index * 37 % 30, minutes: 3000 / team, team }
    };
    let tasks: Vec<Task> = (0..visits).map(task).collect();
    let mut dispatcher = Dispatcher::default();
    bencher.with_inputs(|| tasks.clone()).bench_local_refs(|tasks| dispatcher.run(&roster, tasks));
}
