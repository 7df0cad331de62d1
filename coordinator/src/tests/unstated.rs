//! A counter that a message may have left out does not pass in silence.

use tailpact_proto::airline::v1 as airline;
use tailpact_test_cases::shuttles;

use super::rig::Rig;

#[tokio::test]
async fn a_counter_of_zero_is_warned_of_unless_it_is_said_to_be_meant() {
    let mut service = Rig::new().await.airline;
    for (flying_minutes, takeoffs, counters_given, doubted) in [
        (0, 0, false, &["flying_minutes", "takeoffs"][..]),
        (60, 0, false, &["takeoffs"]),
        (60, 1, false, &[]),
        (0, 0, true, &[]),
    ] {
        let mut case = shuttles(1, 1, 1);
        let aircraft = &mut case.aircraft[0];
        (aircraft.flying_minutes, aircraft.takeoffs) = (flying_minutes, takeoffs);
        aircraft.counters_given = counters_given;
        let tail = aircraft.tail.clone();
        let source = Some(airline::solve_request::Source::Case(case.clone()));
        let solved = service.solve(airline::SolveRequest { source, ..Default::default() }).await;
        let submitted = service.submit_case(airline::SubmitCaseRequest { case: Some(case) }).await;
        let warnings = submitted.unwrap().into_inner().warnings;
        assert_eq!(solved.unwrap().into_inner().plan.unwrap().notes, warnings);
        assert_eq!(warnings.len(), doubted.len(), "{warnings:?}");
        for (warning, field) in warnings.iter().zip(doubted) {
            assert!(warning.contains(field) && warning.contains(&tail), "{warning}");
        }
    }
}
