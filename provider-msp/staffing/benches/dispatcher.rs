//! The dispatcher: one night at one station in one scenario, with workers to spare and without.

use divan::Bencher;
use tailpact_staffing::{
    Minute, Problem,
    case::{Case, Shift, Station},
    filled,
    internal::{Dispatcher, Roster, Task},
};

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
    let shift = |start| filled!(Shift { start, workers: Some(workers) });
    let shifts = ["06:00", "14:00", "22:00"].map(shift).to_vec();
    let case = filled!(Case {
        handover_minutes: Some(0),
        late_cost_per_minute: Some(0.0),
        team_cost: [(5, 0.0)].into(),
        stations: vec![filled!(Station { airport: "HUB", shifts })],
    });
    let problem = Problem::new(&case).expect("the case is valid");
    let evening = Minute::default() + 20 * 60;
    let roster = Roster::new(&problem.stations[0], evening, evening + 7 * 1440);
    let task = |index: i32| {
        let team = 5 + index % 6;
        Task {
            begin: evening + index * 240 / visits + index * 37 % 30,
            minutes: 3000 / team,
            team,
            needs: 0,
        }
    };
    let tasks: Vec<Task> = (0..visits).map(task).collect();
    let mut dispatcher = Dispatcher::default();
    bencher.with_inputs(|| tasks.clone()).bench_local_refs(|tasks| dispatcher.run(&roster, tasks));
}
