//! The airline's side, against a provider that is played here.

use tailpact_routing::{Budget, Options, Problem, internal::Attempt};
use tailpact_shared_model::{Answer, Outlook, Proposal, Quote, Reply, Stake, StationOutlook};
use tailpact_test_cases::shuttles;

use super::{Covers, Failure, Opinion, Review, Side, StoredSide};

/// A provider that has room everywhere, and takes this long for every check.
const TURNAROUND: i32 = 400;

fn problem() -> Problem {
    tailpact_airline_case::problem(&shuttles(1, 3, 4)).unwrap()
}

fn outlook(proposal: &Proposal, stations: &[&str]) -> Outlook {
    let station = |station: &&str| StationOutlook {
        station: (*station).to_owned(),
        quotes: vec![Quote { workload_hours: 50.0, window: 0, turnaround: TURNAROUND }],
        start: proposal.horizon.0,
        room: vec![3.0; 200],
        room_ceiling: 3.0,
    };
    Outlook(stations.iter().map(station).collect())
}

/// One round with a provider that works at `stations`.
fn round(
    side: &mut Side,
    problem: &Problem,
    stations: &[&str],
    accepts: bool,
) -> Result<Review, Failure> {
    let (round, budget) = (side.round(), Budget::default());
    let mut proposal = side
        .propose(problem, round, &[], (Attempt::new(Options::seeded(1), &budget), Covers::Call))?
        .proposal
        .clone();
    while !side.current.as_ref().unwrap().settled {
        let replies =
            proposal.visits.iter().map(|visit| match stations.contains(&&*visit.station) {
                true => Reply::Ready(visit.landed.iter().map(|late| late + TURNAROUND).collect()),
                false => Reply::Refused("closed".to_owned()),
            });
        proposal = side.retime(problem, Answer(replies.collect())).unwrap().proposal.clone();
    }
    side.review(
        (problem, None),
        round,
        accepts,
        &[Opinion {
            accepts,
            outlook: outlook(&proposal, stations).into(),
            stake: Stake::default(),
        }],
    )
}

/// Rounds until one stands and changes nothing. Only the first need be accepted.
fn rest(problem: &Problem, accepts: bool) -> Side {
    let mut side = Side::default();
    for _ in 0..40 {
        let repeats = side.last.as_ref().zip(side.standing.as_ref()).is_none();
        let review = round(&mut side, problem, &["HUB", "BASE"], accepts || repeats).ok().unwrap();
        if !review.plan_changed {
            return side;
        }
    }
    panic!("the airline never came to rest");
}

#[test]
fn it_comes_to_rest_with_true_due_times_and_no_worse_off() {
    let side = rest(&problem(), true);
    let (first, last) = (side.non_joint.unwrap(), side.standing.unwrap());
    assert!(
        first.asks.iter().all(|ask| ask.due == 480) && last.asks.iter().any(|ask| ask.due > 480)
    );
    assert!(last.totals.cost() <= first.totals.cost());
}

#[test]
fn what_the_provider_declines_never_stands() {
    let side = rest(&problem(), false);
    assert!(side.rounds.len() > 2 && side.standing_round == 1);
}

#[test]
fn refusals_that_leave_no_plan_are_given_as_the_cause() {
    let (problem, mut side) = (problem(), Side::default());
    assert!(!round(&mut side, &problem, &[], true).ok().unwrap().stands);
    let Err(Failure::NoPlan(no_plan)) = round(&mut side, &problem, &[], true) else {
        panic!("it proposed again");
    };
    assert!(no_plan.causes[0].contains("the provider refuses visits"), "{no_plan}");
}

#[test]
fn a_call_out_of_order_is_refused() {
    let (problem, mut side) = (problem(), Side::default());
    assert!(matches!(
        side.review(
            (&problem, None),
            1,
            true,
            &[Opinion {
                accepts: true,
                outlook: Outlook::default().into(),
                stake: Stake::default()
            }]
        ),
        Err(Failure::OutOfOrder(_))
    ));
    assert!(side.close(3, 3, false).is_err());
}

#[test]
fn a_side_that_is_stored_after_each_round_goes_on_as_if_it_were_not() {
    let (problem, mut side) = (problem(), Side::default());
    let whole = rest(&problem, true);
    let bytes = |side: &Side| rmp_serde::to_vec_named(&StoredSide::new(&problem, side)).unwrap();
    for _ in &whole.rounds {
        side = rmp_serde::from_slice::<StoredSide>(&bytes(&side)).unwrap().open(&problem);
        round(&mut side, &problem, &["HUB", "BASE"], true).ok().unwrap();
    }
    assert!(bytes(&side) == bytes(&whole));
}

#[test]
fn a_close_drops_one_reviewed_round_at_most_and_none_that_it_is_to_keep() {
    let problem = problem();
    let closed = |rounds, keep_reviewed| {
        let mut side = Side::default();
        (0..3).for_each(|_| drop(round(&mut side, &problem, &["HUB", "BASE"], true)));
        let agreed = (1..=rounds).rfind(|&round| side.rounds[round as usize - 1].stands).unwrap();
        side.close(rounds, agreed, keep_reviewed).ok().map(|()| side.rounds.len())
    };
    assert_eq!(
        [closed(3, true), closed(2, true), closed(2, false), closed(1, false)],
        [Some(3), None, Some(2), None]
    );
}
