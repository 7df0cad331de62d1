//! The airline's solver against every routing of small cases, each priced by the checker.

use rand::RngExt;
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_shared_model::Minute;
use tonic::Code;

use super::{cases::*, rig::Rig};
use crate::checker::Checker;

/// Three aircraft with three legs each among three airports, so that they often meet.
fn generate(seed: u64) -> airline::Case {
    const AIRPORTS: [&str; 4] = ["HUB", "HUB", "BASE", "AWAY"];
    let (mut rng, mut case) = (rng(seed), empty_airline());
    let rules = check(&mut case);
    rules.stations.push("BASE".into());
    (rules.standard_minutes, rules.shortest_minutes) = (Some(90), None);
    rules.fee = Some([0.0, 300.0][rng.random_range(0..2)]);
    rules.max_takeoffs = Some(rng.random_range(2..6));
    rules.max_flying_hours = Some(f64::from(rng.random_range(3..7)));
    rules.max_days = Some(f64::from(rng.random_range(2..5)) / 4.0);
    if rng.random() {
        settings(&mut case).scenario_weights = vec![1.0, 2.0, 7.0];
    }
    match seed % 8 {
        6 => settings(&mut case).set_delay_model(airline::DelayModel::Accumulating),
        7 => check(&mut case).min_visits = 1,
        _ => {}
    }
    for index in 0..3 {
        let fleet = if index == 2 && rng.random_bool(0.3) { "E190" } else { "A320" };
        let mut airport = AIRPORTS[rng.random_range(0..4)];
        let aircraft = add_aircraft(&mut case, &format!("T{index}"), airport);
        (aircraft.fleet, aircraft.takeoffs, aircraft.flying_minutes) =
            (fleet.into(), rng.random_range(0..3), rng.random_range(0..100));
        aircraft.last_check = Some(at(-rng.random_range(0..300)).into());
        let mut clock = rng.random_range(0..150);
        for leg in 0..if rng.random_bool(0.1) { 0 } else { 3 } {
            let (next, arrival) =
                (AIRPORTS[rng.random_range(0..4)], clock + rng.random_range(40..80));
            let delays = [(); 3].map(|()| rng.random_range(-15..120));
            add_flight(
                &mut case,
                &format!("F{index}{leg}"),
                (airport, clock),
                (next, arrival),
                &delays,
            )
            .fleet = fleet.into();
            (airport, clock) = (next, arrival + rng.random_range(30..170));
        }
    }
    case
}

struct BruteForce<'a> {
    case: &'a airline::Case,
    checker: Checker<'a>,
    /// Cost in cents, and visits.
    best: Option<(i64, usize)>,
}

impl BruteForce<'_> {
    /// Gives the first of `flights` to each aircraft that is at its origin, with and without a
    /// check before it. All other rules are left to the checker.
    fn extend(&mut self, plan: &mut PlanFile, flights: &[&airline::Flight]) {
        let Some((flight, rest)) = flights.split_first() else {
            return self.finish(plan, 0);
        };
        for (index, aircraft) in self.case.aircraft.iter().enumerate() {
            let last = plan.routes[index].flights.last().cloned();
            let previous =
                self.case.flights.iter().find(|other| Some(&other.flight) == last.as_ref());
            let (airport, since) = previous
                .map_or((&aircraft.airport, aircraft.available), |f| (&f.destination, f.arrival));
            let [since, departure] =
                [since, flight.departure].map(|time| Minute::try_from(time.unwrap()).unwrap());
            if *airport != flight.origin || since > departure {
                continue;
            }
            plan.routes[index].flights.push(flight.flight.clone());
            self.extend(plan, rest);
            if departure - since >= 90 && airport != "AWAY" {
                plan.visits.push(visit(
                    &aircraft.tail,
                    airport,
                    last.as_deref(),
                    departure - at(0),
                    None,
                ));
                self.extend(plan, rest);
                plan.visits.pop();
            }
            plan.routes[index].flights.pop();
        }
    }

    /// Where a least number of visits is asked for, each route from `index` on may also end in one.
    fn finish(&mut self, plan: &mut PlanFile, index: usize) {
        let wanted = self
            .case
            .settings
            .iter()
            .flat_map(|settings| &settings.check)
            .any(|check| check.min_visits > 0);
        let Some(aircraft) = self.case.aircraft.get(index).filter(|_| wanted) else {
            let findings = self.checker.check(plan);
            let figures = findings.figures.filter(|_| findings.breaches.is_empty());
            let found = figures.map(|figures| (cents(figures.airline_cost), figures.visits));
            self.best = self.best.into_iter().chain(found).min();
            return;
        };
        self.finish(plan, index + 1);
        let last = plan.routes[index].flights.last();
        let landing = self.case.flights.iter().find(|flight| Some(&flight.flight) == last);
        let airport = landing.map_or(&aircraft.airport, |flight| &flight.destination);
        plan.visits.push(visit(&aircraft.tail, airport, last.map(String::as_str), 9999, None));
        self.finish(plan, index + 1);
        plan.visits.pop();
    }
}

fn cents(cost: f64) -> i64 {
    (cost * 100.0).round() as i64
}

#[tokio::test]
async fn the_solver_finds_the_best_routing_and_never_denies_one_that_exists() {
    let mut rig = Rig::new().await;
    let (mut with_visits, mut proved_impossible) = (0, 0);
    for seed in 0..96 {
        let case = generate(seed);
        let mut flights: Vec<_> = case.flights.iter().collect();
        flights.sort_by_key(|flight| flight.departure.unwrap().seconds);
        let mut search = BruteForce { case: &case, checker: Checker::new(&case, None), best: None };
        search.extend(&mut plan(&[("T0", &[]), ("T1", &[]), ("T2", &[])], Vec::new()), &flights);
        match rig.route(&case, SolveOptions::default()).await {
            Ok((plan, _)) => {
                let found = (cents(plan.airline.unwrap().airline_cost.unwrap()), plan.visits.len());
                assert_eq!(Some(found), search.best, "seed {seed}");
                with_visits += usize::from(found.1 > 0);
            }
            Err(status) => {
                assert_eq!(search.best, None, "seed {seed}: {status}");
                proved_impossible += usize::from(status.code() == Code::FailedPrecondition);
            }
        }
    }
    assert!(with_visits >= 25 && proved_impossible >= 3, "{with_visits} {proved_impossible}");
}
