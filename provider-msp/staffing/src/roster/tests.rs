use super::Roster;
use crate::{Problem, case::*};

fn shift_holding(moment: &str, start: &str) -> String {
    let shifts = vec![Shift { start, workers: Some(1), ..Default::default() }];
    let station =
        Station { airport: "DEN", time_zone: "America/Denver", shifts, ..Default::default() };
    let problem = Problem::new(&Case { stations: vec![station], ..crate::tests::case() }).unwrap();
    let moment = moment.parse().unwrap();
    Roster::new(&problem.stations[0], moment, moment).at(moment).start.to_string()
}

#[test]
fn shifts_follow_the_local_clock_when_it_changes() {
    assert_eq!(shift_holding("2008-03-08T20:00Z", "08:30"), "2008-03-08T15:30:00Z");
    assert_eq!(shift_holding("2008-03-09T20:00Z", "08:30"), "2008-03-09T14:30:00Z");
}

#[test]
fn a_skipped_start_moves_forward_and_a_repeated_one_is_taken_the_first_time() {
    assert_eq!(shift_holding("2008-03-09T20:00Z", "02:30"), "2008-03-09T09:30:00Z");
    assert_eq!(shift_holding("2008-11-02T20:00Z", "01:30"), "2008-11-02T07:30:00Z");
}
