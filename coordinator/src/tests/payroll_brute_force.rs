//! One negotiation against every routing, roster and staffing of a small case, each priced by the checker.
//!
//! All times are whole hours, so work that starts on the hour loses nothing.

use rand::RngExt;
use tailpact_checker::Checker;
use tailpact_input_files::{PlanFile, PlanVisit};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::Minute;
use tailpact_test_cases::*;

use super::payroll::{agree, up_to};

const HOUR: i32 = 60;
const WORKER_HOURS: i32 = 8;
const TEAMS: [i32; 2] = [2, 4];
const MOST_HEADS: i32 = 6;
const WAGE: f64 = 40.0;
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Three aircraft call twice at HUB, where any may take any other's flight out, and each needs a check at one call.
fn generate(seed: u64) -> (airline::Case, provider::Case) {
    let (mut rng, mut case) = (rng(seed), empty_airline());
    let rules = check(&mut case);
    (rules.workload_hours, rules.standard_minutes, rules.shortest_minutes) =
        (Some(WORKER_HOURS.into()), Some(3 * HOUR), Some(2 * HOUR));
    (rules.max_takeoffs, rules.fee) = (Some(3), Some(5000.0));
    let terms = settings(&mut case);
    (terms.turn_minutes, terms.payments) = (Some(HOUR), up_to(1e9));
    terms.delay_cost = vec![airline::DelayTier { up_to_minutes: None, per_minute: Some(10.0) }];
    for index in 0..3 {
        let away = format!("AWAY{index}");
        add_aircraft(&mut case, &format!("T{index}"), &away);
        let mut clock = rng.random_range(7..11) * HOUR;
        for leg in 0..4 {
            let [from, to] = if leg % 2 == 0 { [&*away, "HUB"] } else { ["HUB", &away] };
            let delays = [0, rng.random_range(-2..3).max(0) * HOUR];
            add_flight(
                &mut case,
                &format!("F{index}{leg}"),
                (from, clock),
                (to, clock + HOUR),
                &delays,
            );
            clock += HOUR + if leg == 1 { 2 } else { rng.random_range(3..6) } * HOUR;
        }
    }
    let mut provider = provider_at(&["HUB"], MOST_HEADS);
    (provider.handover_minutes, provider.late_cost_per_minute, provider.payments) =
        (Some(0), Some(10.0), up_to(1e9));
    provider.team_cost = TEAMS.map(|team| (team, 0.0)).into();
    (case, paying(WAGE, provider))
}

struct BruteForce<'a> {
    airline: &'a airline::Case,
    checker: Checker<'a>,
    plan: PlanFile,
    best: f64,
}

impl BruteForce<'_> {
    fn times(&self, flight: &str) -> [i32; 2] {
        let flight = self.airline.flights.iter().find(|other| other.flight == flight).unwrap();
        [flight.departure, flight.arrival]
            .map(|time| Minute::try_from(time.unwrap()).unwrap() - at(0))
    }

    fn try_routings(&mut self) {
        for (first, second) in
            ORDERS.iter().flat_map(|first| ORDERS.iter().map(move |second| (first, second)))
        {
            for (index, route) in self.plan.routes.iter_mut().enumerate() {
                let lines = [index, first[index], first[index], second[index]];
                route.flights =
                    lines.iter().zip(0..).map(|(line, leg)| format!("F{line}{leg}")).collect();
            }
            let connects =
                |pair: &[String]| self.times(&pair[0])[1] + HOUR <= self.times(&pair[1])[0];
            if self.plan.routes.iter().all(|route| route.flights.windows(2).all(connects)) {
                self.try_visits(0);
            }
        }
    }

    /// A second check would cost more in fees than any plan saves. Work may end up to three hours late.
    fn try_visits(&mut self, index: usize) {
        let Some(route) = self.plan.routes.get(index).cloned() else { return self.try_rosters() };
        for pair in route.flights.chunks(2) {
            let (arrival, due) = (self.times(&pair[0])[1], self.times(&pair[1])[0]);
            for team in TEAMS.into_iter().filter(|_| due - arrival >= 2 * HOUR) {
                for start in
                    (arrival..=due + (3 - WORKER_HOURS / team) * HOUR).step_by(HOUR as usize)
                {
                    self.plan.visits.push(visit(
                        &route.tail,
                        "HUB",
                        Some(&pair[0]),
                        due,
                        Some((team, start)),
                    ));
                    self.try_visits(index + 1);
                    self.plan.visits.pop();
                }
            }
        }
    }

    fn try_rosters(&mut self) {
        let hours = |visit: &PlanVisit| {
            let start = (visit.start.unwrap() - at(0)) / HOUR;
            start..start + WORKER_HOURS / visit.team.unwrap()
        };
        let (visits, mut needed) = (&self.plan.visits, [0; 2]);
        for hour in visits.iter().flat_map(hours) {
            let in_work = visits
                .iter()
                .filter(|visit| hours(visit).contains(&hour))
                .filter_map(|visit| visit.team);
            let shift = usize::from(!(8..20).contains(&(hour % 24)));
            needed[shift] = needed[shift].max(in_work.sum());
        }
        let late: i32 =
            visits.iter().map(|visit| (at(hours(visit).end * HOUR) - visit.due).max(0)).sum();
        for heads in (needed[0]..=MOST_HEADS)
            .flat_map(|day| (needed[1]..=MOST_HEADS).map(move |night| [day, night]))
        {
            // The fees, a day's wages, and what the planned lateness costs both.
            let least = 3.0 * 5000.0
                + 12.0 * WAGE * f64::from(heads[0] + heads[1])
                + 20.0 * f64::from(late);
            if least < self.best {
                self.plan
                    .shifts
                    .iter_mut()
                    .zip(heads)
                    .for_each(|(shift, heads)| shift.workers = heads);
                let findings = self.checker.check(&self.plan);
                let figures = findings.figures.filter(|_| findings.breaches.is_empty());
                self.best = figures.map_or(self.best, |figures| {
                    self.best.min(figures.airline_cost + figures.provider_cost.unwrap())
                });
            }
        }
    }
}

/// In per cent of the best plan's cost without its fees: that of the negotiation, and of telling once.
async fn gaps(seed: u64) -> [f64; 2] {
    let (airline, provider) = generate(seed);
    let agreed = agree(&airline, &provider).await;
    let [negotiated, told_once] = [agreed.costs, agreed.told_once].map(|costs| costs[0] + costs[1]);
    let mut search = BruteForce {
        airline: &airline,
        checker: Checker::new(&airline, Some(&provider)),
        plan: agreed.plan,
        best: negotiated + 1.0,
    };
    search.plan.visits.clear();
    search.try_routings();
    assert!(
        search.best <= negotiated + 0.01,
        "seed {seed}: brute force misses the negotiated plan"
    );
    [negotiated, told_once].map(|cost| 100.0 * (cost - search.best) / (search.best - 3.0 * 5000.0))
}

async fn mean_gaps(seeds: u32) -> [f64; 2] {
    let mut mean = [0.0; 2];
    for seed in 0..seeds {
        let gaps = gaps(seed.into()).await;
        println!("seed {seed}: {gaps:.1?}");
        mean = [0, 1].map(|at| mean[at] + gaps[at] / f64::from(seeds));
    }
    println!("mean: {mean:.1?}");
    mean
}

#[tokio::test]
async fn a_negotiation_comes_near_the_best_of_all_routings_and_rosters() {
    let seeds = std::env::var("TEST_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    let [negotiated, told_once] = mean_gaps(seeds).await;
    assert!(negotiated < 5.0 && negotiated < told_once / 2.0, "{negotiated} {told_once}");
}
