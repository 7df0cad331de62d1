//! Work that overruns.

use super::{at, shop::*};
use crate::{case::*, internal::outlook, *};

fn problem(
    findings: Vec<Findings>,
    past_jobs: Vec<PastJob>,
    workers: i32,
) -> Result<Problem, Faults> {
    Problem::new(&shop(
        vec![shift("", "00:00", Some(workers))],
        Workforce { findings, past_jobs, ..Default::default() },
    ))
}

fn stated<'a>(work: &'a str, overruns: &[(f64, f64)]) -> Findings<'a> {
    Findings {
        work,
        overruns: overruns.iter().map(|&(percent, chance)| (Some(percent), Some(chance))).collect(),
    }
}

/// From the soonest up, for one worker on ten hours of work.
fn minutes(problem: &Problem, checks: &[&str], scenarios: usize) -> Vec<i32> {
    let mut order = order(&[(0, 2000, 10.0, "")], &vec![0; scenarios]);
    order.packages[0].as_mut().unwrap().checks =
        checks.iter().map(|&name| name.to_owned()).collect();
    let mut minutes =
        ready(&problem.price_order(&order, &[Work::new(1, at(0))]).unwrap().answer).concat();
    minutes.sort();
    minutes
}

#[test]
fn ready_times_carry_the_whole_risk_in_any_number_of_scenarios() {
    let problem = problem(vec![stated("", &[(10.0, 0.25), (50.0, 0.25)])], Vec::new(), 1).unwrap();
    assert_eq!(minutes(&problem, &[], 4), [600, 600, 660, 900]);
    assert_eq!(minutes(&problem, &[], 2), [600, 780]);
    assert_eq!(minutes(&problem, &[], 1), [690]);
    assert_eq!(
        staff(&problem, &order(&[(0, 2000, 10.0, "")], &[0; 4])).costs.labour.amount(),
        126.5
    );
}

#[test]
fn findings_are_learnt_by_kind_of_work_and_other_work_is_like_all_of_it() {
    let job =
        |work, actual| PastJob { work, planned_hours: Some(20.0), actual_hours: Some(actual) };
    let problem = problem(
        vec![stated("C", &[(100.0, 1.0)])],
        vec![job("A", 18.0), job("A", 24.0), job("daily", 22.0)],
        1,
    )
    .unwrap();
    assert_eq!(minutes(&problem, &["a"], 2), [600, 720]);
    assert_eq!(minutes(&problem, &["A", "C"], 2), [1200, 1200]);
    assert_eq!(minutes(&problem, &["weekly"], 3), [600, 660, 720]);
}

#[test]
fn findings_keep_the_team_and_hold_the_next_job_up() {
    let problem = problem(vec![stated("", &[(50.0, 1.0)])], Vec::new(), 1).unwrap();
    let order = order(&[(0, 60, 1.0, ""), (0, 120, 1.0, "")], &[0]);
    let plan = problem.price_order(&order, &[Work::new(1, at(0)), Work::new(1, at(60))]).unwrap();
    assert_eq!(ready(&plan.answer), [[90], [180]]);
}

#[test]
fn the_search_and_the_quotes_allow_for_findings() {
    let order = order(&[(0, 600, 10.0, "")], &[0; 4]);
    let [sure, risky] = [Vec::new(), vec![stated("", &[(10.0, 1.0)])]]
        .map(|findings| problem(findings, Vec::new(), 4).unwrap());
    assert_eq!(
        [&sure, &risky].map(|problem| staff(problem, &order).assignments[0].unwrap().team.size),
        [1, 2]
    );
    let slowest = |problem| {
        outlook(problem, &staff(problem, &order), false).outlook.0[0]
            .quotes
            .last()
            .unwrap()
            .turnaround
    };
    assert_eq!([&sure, &risky].map(slowest), [600, 660]);
}

#[test]
fn chances_over_one_and_findings_that_are_both_stated_and_learnt_are_faults() {
    let job = PastJob { work: "a", planned_hours: Some(1.0), actual_hours: Some(1.0) };
    let faults =
        problem(vec![stated("A", &[(10.0, 0.7), (20.0, 0.4)])], vec![job], 1).err().unwrap();
    assert_eq!(
        Vec::from_iter(faults.list().iter().map(|fault| &*fault.field)),
        ["findings[0].overruns", "past_jobs[0].work"]
    );
}
