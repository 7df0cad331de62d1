//! How the time for each move and the peak memory grow with the flights and the scenarios.

// The modules are private to the library, so they are compiled again here.
#![allow(dead_code, unused_imports)]

#[path = "../src/flyability/mod.rs"]
mod flyability;
#[path = "../src/kernel/mod.rs"]
mod kernel;
#[path = "../src/problem/mod.rs"]
mod problem;
#[path = "../src/routing.rs"]
mod routing;
#[path = "../src/search/mod.rs"]
mod search;
#[path = "../src/validate/mod.rs"]
mod validate;

use std::time::{Duration, Instant};

use kernel::Instructions;
use peak_alloc::PeakAlloc;
use problem::Problem;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use search::{Context, Effort, Terms};
use tailpact_proto::airline::v1 as wire;
use tailpact_service_runtime::Budget;
use tailpact_shared_model::Minute;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const SEARCH: Duration = Duration::from_secs(5);

fn main() {
    println!("flights scenarios  ns a move  ratio  heap MB  ratio");
    let mut base = None;
    for (aircraft, scenarios) in [(50, 100), (500, 100), (50, 1000)] {
        HEAP.reset_peak_usage();
        let problem = Problem::try_from(week(aircraft, scenarios)).expect("the case is valid");
        let terms = Terms::standard(&problem);
        let context = Context::new(&problem, &terms, Instructions::detect());
        let budget = Budget::until(Some(Instant::now() + SEARCH));
        let found = context.search(None, Effort::FULL, 1, &budget).expect("the case can be flown");
        let (time, heap) =
            (SEARCH.as_nanos() as f64 / found.moves as f64, f64::from(HEAP.peak_usage_as_mb()));
        let (base_time, base_heap) = *base.get_or_insert((time, heap));
        let (flights, slower, larger) = (problem.flights.len(), time / base_time, heap / base_heap);
        println!(
            "{flights:>7} {scenarios:>9} {time:>10.0} {slower:>6.1} {heap:>8.1} {larger:>6.1}"
        );
    }
}

/// Six legs a day for each aircraft, out and back from one of three stations.
fn week(aircraft: usize, scenarios: usize) -> wire::Case {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let at = |minutes: i32| Some((Minute::default() + minutes).into());
    let check = wire::CheckSettings {
        stations: ["H0", "H1", "H2"].map(String::from).to_vec(),
        workload_hours: Some(50.0),
        standard_minutes: Some(480),
        fee: Some(1000.0),
        max_flying_hours: Some(65.0),
        max_takeoffs: Some(30),
        max_days: Some(6.0),
        ..Default::default()
    };
    let delay_cost = vec![wire::DelayTier { up_to_minutes: None, per_minute: Some(100.0) }];
    let settings = wire::Settings {
        turn_minutes: Some(30),
        delay_cost,
        check: Some(check),
        ..Default::default()
    };
    let mut case = wire::Case { settings: Some(settings), ..Default::default() };
    for tail in 0..aircraft {
        let home = format!("H{}", tail % 3);
        case.aircraft.push(wire::Aircraft {
            tail: tail.to_string(),
            fleet: "F".into(),
            airport: home.clone(),
            available: at(0),
            last_check: at(0),
            ..Default::default()
        });
        for day in 0..7 {
            let (mut clock, mut origin) = (day * 1440 + rng.random_range(300..420), home.clone());
            for leg in 0..6 {
                let destination = if leg % 2 == 0 {
                    format!("S{}", rng.random_range(0..20))
                } else {
                    home.clone()
                };
                let (flight, arrival) =
                    (case.flights.len().to_string(), clock + rng.random_range(60..120));
                let minutes = (0..scenarios)
                    .map(|_| rng.random_range(-10..10) + rng.random_range(-400..100).max(0))
                    .collect();
                case.delays.push(wire::FlightDelays { flight: flight.clone(), minutes });
                case.flights.push(wire::Flight {
                    flight,
                    origin: std::mem::replace(&mut origin, destination.clone()),
                    destination,
                    departure: at(clock),
                    arrival: at(arrival),
                    fleet: "F".into(),
                    ..Default::default()
                });
                clock = arrival + rng.random_range(30..60);
            }
        }
    }
    case
}
