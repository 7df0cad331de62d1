//! Breaks, gaps between shifts, and teams that change size.

use super::{at, shop::*};
use crate::{case::*, *};

fn night_with_a_break() -> Vec<Shift<'static>> {
    vec![Shift { end: "06:00", breaks: vec![("01:00", Some(30))], ..shift("", "21:00", Some(2)) }]
}

#[test]
fn a_five_hour_job_pauses_for_the_break_of_a_nine_hour_night() {
    let (problem, mut order) = (
        Problem::new(&shop(night_with_a_break(), Workforce::default())).unwrap(),
        order(&[(NIGHT, 540, 10.0, "")], &[0, 250]),
    );
    order.proposal.visits[0].deadline = Some(at(NIGHT + 540));
    let staffing = staff(&problem, &order);
    assert_eq!(
        stints(&problem, &staffing, 0),
        [(NIGHT, NIGHT + 240, 2), (NIGHT + 270, NIGHT + 330, 2)]
    );
    // An aircraft that lands in the break is begun after it, and its last half hour waits for the next night.
    assert_eq!(ready(&staffing.answer), [[330, 1440 + 30]]);
}

#[test]
fn a_shift_with_no_workers_is_a_pause_only_where_the_case_says_so() {
    let shifts = || {
        [("21:00", 2), ("01:00", 0), ("01:30", 2), ("06:00", 0)]
            .map(|(start, workers)| shift("", start, Some(workers)))
            .to_vec()
    };
    let answer = |pauses| {
        let problem =
            Problem::new(&shop(shifts(), Workforce { pauses, ..Default::default() })).unwrap();
        staff(&problem, &order(&[(NIGHT, 540, 10.0, "")], &[0])).answer
    };
    assert!(answer(false).0[0].is_proved_refusal());
    assert_eq!(ready(&answer(true)), [[330]]);
}

#[test]
fn a_job_that_pauses_keeps_its_bay() {
    let mut case = shop(
        vec![shift("", "21:00", Some(4)), shift("", "23:00", Some(1)), shift("", "03:00", Some(4))],
        Workforce { pauses: true, ..Default::default() },
    );
    let order = order(&[(NIGHT, 540, 12.0, ""), (NIGHT + 120, 540, 1.0, "")], &[0]);
    let work = [Work::new(4, at(NIGHT)), Work::new(1, at(NIGHT + 120))];
    assert_eq!(
        ready(&Problem::new(&case).unwrap().price_order(&order, &work).unwrap().answer),
        [[420], [60]]
    );
    case.stations[0].bays = Some(1);
    assert!(Problem::new(&case).unwrap().price_order(&order, &work).is_err());
}

#[test]
fn shifts_that_overlap_add_their_workers() {
    let shifts = vec![
        Shift { end: "23:00", ..shift("", "15:00", Some(2)) },
        Shift { end: "05:00", ..shift("", "21:00", Some(2)) },
    ];
    let problem = Problem::new(&shop(shifts, Workforce::default())).unwrap();
    assert_eq!(
        stints(&problem, &staff(&problem, &order(&[(NIGHT, 60, 4.0, "")], &[0])), 0),
        [(NIGHT, NIGHT + 60, 4)]
    );
}

#[test]
fn a_team_shrinks_at_the_handover_and_is_paid_by_the_work_of_each_size() {
    let case = |resize_teams| {
        shop(
            vec![shift("", "06:00", Some(4)), shift("", "21:00", Some(1))],
            Workforce { resize_teams, ..Default::default() },
        )
    };
    let (problem, order) =
        (Problem::new(&case(true)).unwrap(), order(&[(NIGHT - 120, 240, 10.0, "")], &[0]));
    let staffing = staff(&problem, &order);
    assert_eq!(stints(&problem, &staffing, 0), [(NIGHT - 120, NIGHT, 4), (NIGHT, NIGHT + 120, 1)]);
    assert_eq!(staffing.costs.total().amount(), 8.0 * 14.0 + 2.0 * 11.0);
    assert!(staff(&Problem::new(&case(false)).unwrap(), &order).costs.late.amount() >= 360.0);
}

#[test]
fn a_deadline_that_the_break_rules_out_is_refused_with_a_proof() {
    let problem = Problem::new(&shop(night_with_a_break(), Workforce::default())).unwrap();
    let answer = |minutes| {
        let mut order = order(&[(NIGHT, 540, 6.0, ""), (NIGHT, 540, 6.0, "")], &[0]);
        order
            .proposal
            .visits
            .iter_mut()
            .for_each(|visit| visit.deadline = Some(at(NIGHT + minutes)));
        staff(&problem, &order).answer
    };
    assert!(answer(390).ready_times().is_some());
    assert!(answer(389).0.iter().any(Reply::is_proved_refusal));
}

#[test]
fn a_break_outside_its_shift_and_a_count_by_shift_are_faults() {
    let faults = |case: &Case| Problem::new(case).err().unwrap().to_string();
    let late = vec![Shift { breaks: vec![("05:45", Some(30))], ..night_with_a_break().remove(0) }];
    assert!(
        faults(&shop(late, Workforce::default()))
            .starts_with("stations[0].shifts[0].breaks[0].start")
    );
    assert!(
        faults(&Case {
            capacity_by_shift: true,
            ..shop(night_with_a_break(), Workforce::default())
        })
        .starts_with("capacity")
    );
}
