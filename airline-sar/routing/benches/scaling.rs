//! How the time for each move and the peak memory grow with the flights and the scenarios.

use std::time::{Duration, Instant};

use peak_alloc::PeakAlloc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_routing::{
    Budget, Minute, Options, Problem,
    case::*,
    filled,
    internal::{Attempt, Effort, Terms},
};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const SEARCH: Duration = Duration::from_secs(5);

fn main() {
    println!("flights scenarios  ns a move  ratio  heap MB  ratio");
    let mut base = None;
    for (aircraft, scenarios) in [(50, 100), (500, 100), (50, 1000)] {
        let case = week(aircraft, scenarios);
        HEAP.reset_peak_usage();
        let input = HEAP.current_usage_as_mb();
        let problem = Problem::new(&case).expect("the case is valid");
        let terms = Terms::standard(&problem);
        let budget = Budget::until(Some(Instant::now() + SEARCH));
        let found =
            Attempt::new(Options::seeded(1), &budget).search(&problem, &terms, None, Effort::FULL);
        let found = found.expect("the case can be flown");
        let (time, heap) = (
            SEARCH.as_nanos() as f64 / found.moves as f64,
            f64::from(HEAP.peak_usage_as_mb() - input),
        );
        let (base_time, base_heap) = *base.get_or_insert((time, heap));
        let (flights, slower, larger) = (problem.flights.len(), time / base_time, heap / base_heap);
        println!(
            "{flights:>7} {scenarios:>9} {time:>10.0} {slower:>6.1} {heap:>8.1} {larger:>6.1}"
        );
    }
}

/// Six legs a day for each aircraft, out and back from one of three stations.
fn week(aircraft: usize, scenarios: usize) -> Case<'static> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (at, fleet) = (|minutes: i32| Some(Minute::default() + minutes), "F");
    let stations = ["H0", "H1", "H2"];
    let check = filled!(CheckSettings {
        stations: stations.to_vec(),
        workload_hours: Some(50.0),
        standard_minutes: Some(480),
        fee: Some(1000.0),
        max_flying_hours: Some(65.0),
        max_takeoffs: Some(30),
        max_days: Some(6.0),
    });
    let delay_cost = vec![filled!(DelayTier { per_minute: Some(100.0) })];
    let settings = filled!(Settings { turn_minutes: Some(30), delay_cost, check: Some(check) });
    let mut case = filled!(Case { settings: Some(settings) });
    for index in 0..aircraft {
        let (tail, airport): (&str, _) = (index.to_string().leak(), stations[index % 3]);
        let (available, last_check) = (at(0), at(0));
        case.aircraft.push(filled!(Aircraft { tail, fleet, airport, available, last_check }));
        for day in 0..7 {
            let (mut clock, mut origin) = (day * 1440 + rng.random_range(300..420), airport);
            for leg in 0..6 {
                let destination: &str = match leg % 2 {
                    0 => format!("S{}", rng.random_range(0..20)).leak(),
                    _ => airport,
                };
                let flight: &str = case.flights.len().to_string().leak();
                let lands = clock + rng.random_range(60..120);
                let delay = |_| rng.random_range(-10..10) + rng.random_range(-400..100).max(0);
                let minutes: &[i32] = Vec::from_iter((0..scenarios).map(delay)).leak();
                case.delays.push(filled!(FlightDelays { flight, minutes }));
                let (departure, arrival) = (at(clock), at(lands));
                let leg =
                    filled!(Flight { flight, origin, destination, departure, arrival, fleet });
                case.flights.push(leg);
                (origin, clock) = (destination, lands + rng.random_range(30..60));
            }
        }
    }
    case
}
