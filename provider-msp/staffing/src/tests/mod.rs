//! The library as a whole, and the cases for its other tests.

mod book;
mod findings;
mod pauses;
mod payroll;
mod people;
pub(crate) mod shop;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{case::*, *};

pub(crate) fn at(minutes: i32) -> Minute {
    Minute::default() + 1440 * 1000 + minutes
}

/// Twelve minutes of work take a team of 2, 3 or 4 six, four or three minutes. It has no station yet.
pub(crate) fn case<'a>() -> Case<'a> {
    Case {
        handover_minutes: Some(1),
        late_cost_per_minute: Some(20.0),
        team_cost: [(2, 50.0), (3, 60.0), (4, 75.0)].into(),
        team_cost_hours: Some(0.2),
        ..Default::default()
    }
}

pub(crate) fn station(workers: [i32; 2]) -> Problem {
    let shift = |start, workers| Shift { start, workers: Some(workers), ..Default::default() };
    let shifts = vec![shift("00:00", workers[0]), shift("00:06", workers[1])];
    let stations = vec![Station { airport: "HUB", shifts, ..Default::default() }];
    Problem::new(&Case { stations, ..case() }).unwrap()
}

/// Each visit's arrival, due time, and lateness in two scenarios.
pub(crate) fn visits(each: &[(i32, i32, [i32; 2])]) -> Proposal {
    let visit = |(index, &(arrival, due, landed)): (usize, &(i32, i32, [i32; 2]))| Visit {
        tail: format!("T{index}"),
        station: "HUB".into(),
        arrival: at(arrival),
        due: at(due),
        workload_hours: 0.2,
        landed: landed.to_vec(),
        deadline: None,
    };
    let scenarios = Scenarios::new(2, &[], "", &mut Faults::default());
    Proposal::new(each.iter().enumerate().map(visit).collect(), scenarios).unwrap()
}

fn solve(problem: &Problem, proposal: &Proposal) -> Plan {
    problem.solve(proposal, Options::seeded(1), &Budget::default()).unwrap()
}

#[test]
fn the_search_finds_the_cheapest_of_all_staffings() {
    let options = Vec::from_iter(
        (1..16).flat_map(|start| (2..5).map(move |team| Work::new(team, at(start)))),
    );
    for seed in 0..12 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let problem = station([(); 2].map(|()| dice.random_range(3..7)));
        let mut late = || dice.random_range(-3..5).max(0);
        let proposal = visits(&[(); 2].map(|()| (late(), 5 + late(), [late(), late()])));
        let pairs = options.iter().flat_map(|&one| options.iter().map(move |&other| [one, other]));
        let costs =
            pairs.filter_map(|work| Some(problem.price(&proposal, &work).ok()?.costs.total()));
        assert_eq!(Some(solve(&problem, &proposal).costs.total()), costs.min(), "seed {seed}");
    }
}

#[test]
fn a_visit_that_no_team_can_do_is_refused_and_the_others_are_staffed() {
    let mut proposal = visits(&[(0, 9, [0, 0]); 3]);
    proposal.visits[0].station = "AWAY".into();
    proposal.visits[1].deadline = Some(at(3));
    let plan = solve(&station([4, 4]), &proposal);
    assert_eq!(plan.work, [None, None, Some(Work::new(2, at(1)))]);
    assert_eq!(plan.answer.0[1], Reply::proved_refusal("the station has no room by the deadline"));
}

#[test]
fn a_staffing_that_does_not_fit_is_refused_with_its_cause() {
    let (problem, proposal) = (station([5, 5]), visits(&[(0, 9, [0, 0]); 2]));
    for (team, start, cause) in [(3, 2, "no room"), (9, 9, "this size"), (2, 0, "handover")] {
        let work = [Work::new(3, at(1)), Work::new(team, at(start))];
        let refusal = problem.price(&proposal, &work).unwrap_err().to_string();
        assert!(refusal.starts_with("work[1]") && refusal.contains(cause), "{refusal}");
    }
    assert!(problem.price(&proposal, &[]).is_err());
}

#[test]
fn a_proposal_that_was_spoilt_after_it_was_made_is_refused() {
    let mut proposal = visits(&[(0, 9, [0, 0])]);
    (proposal.visits[0].landed, proposal.visits[0].due) = (Vec::new(), Minute::NEVER);
    let faults = station([4, 4]).solve(&proposal, Options::seeded(1), &Budget::default());
    assert_eq!(faults.unwrap_err().list().len(), 2);
}
