//! The provider's side, against an airline that is played here.

use tailpact_shared_model::{Faults, Money, Proposal, Scenarios, Visit};
use tailpact_staffing::{Budget, Options};
use tailpact_test_cases::{at, provider_at};

use super::{Airline, OutOfOrder, Request, Review, Side};
use crate::message::problem;

/// One visit, due so many minutes after it arrives.
fn proposal(window: i32) -> tailpact_shared_model::WorkOrder {
    let visit = Visit {
        tail: "T".into(),
        station: "HUB".into(),
        arrival: at(0),
        due: at(window),
        workload_hours: 50.0,
        landed: vec![0],
        deadline: None,
    };
    Proposal::new(vec![visit], Scenarios::new(1, &[], "", &mut Faults::default())).unwrap().into()
}

fn answer(
    side: &mut Side,
    exchange: u32,
    window: i32,
    standing_round: u32,
) -> Result<i32, OutOfOrder> {
    let (round, proposal) = (side.round(), proposal(window));
    let request = Request {
        round,
        exchange,
        proposal,
        standing_round,
        payment: Money::ZERO,
        hold_staffing: false,
    };
    let problem = problem(&provider_at(&["HUB"], 10)).unwrap();
    let staffing = side.answer(&problem, request, Options::seeded(1), &Budget::default())?;
    Ok(staffing.assignments[0].unwrap().team.size)
}

/// The team, and the review.
fn round(side: &mut Side, window: i32, standing_round: u32) -> (i32, Review) {
    let team = answer(side, 1, window, standing_round).ok().unwrap();
    (
        team,
        side.review(
            &provider_at(&["HUB"], 10).try_into().unwrap(),
            (side.round(), Airline::default()),
            true,
        )
        .ok()
        .unwrap(),
    )
}

#[test]
fn it_accepts_what_costs_no_more_than_the_first_round_and_declines_the_rest() {
    let mut side = Side::default();
    let rounds = [(480, 0), (700, 1), (700, 2), (350, 3)].map(|(window, standing)| {
        let (team, review) = round(&mut side, window, standing);
        (team, review.accepts, review.plan_changed)
    });
    assert_eq!(rounds, [(7, true, true), (5, true, true), (5, true, false), (10, false, true)]);
    assert!(
        side.note_standing(4, Money::ZERO).is_err() && side.note_standing(3, Money::ZERO).is_ok()
    );
}

#[test]
fn within_a_round_exchanges_come_in_order_and_keep_their_visits() {
    let mut side = Side::default();
    assert!(answer(&mut side, 2, 480, 0).is_err());
    assert!(answer(&mut side, 1, 480, 0).is_ok());
    assert!(answer(&mut side, 2, 700, 0).is_err());
    assert!(answer(&mut side, 2, 480, 0).is_ok());
}
