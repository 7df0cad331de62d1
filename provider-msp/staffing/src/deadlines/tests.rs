use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    tests::{at, station, visits},
    *,
};

#[test]
fn a_visit_is_refused_with_a_proof_just_where_no_staffing_meets_the_deadlines() {
    let mut refusals = 0;
    for seed in 0..60 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut problem = station([(); 2].map(|()| dice.random_range(3..8)));
        problem.stations[0].capacity_by_shift = seed % 3 == 0;
        problem.stations[0].bays = dice.random_range(2..4);
        let mut proposal = visits(
            &[(); 3]
                .map(|()| dice.random_range(0..4))
                .map(|arrival| (arrival, arrival + dice.random_range(5..9), [0, 0])),
        );
        proposal.visits.iter_mut().for_each(|visit| visit.deadline = Some(visit.due));

        let options = |visit: usize| {
            let Visit { arrival, due, .. } = proposal.visits[visit];
            let starts = move |(team, minutes)| {
                (arrival - at(0) + 1..=due - at(0) - minutes)
                    .map(move |start| Work::new(team, at(start)))
            };
            [(2, 6), (3, 4), (4, 3)].into_iter().flat_map(starts)
        };
        let fits = |work: [Work; 3]| problem.price(&proposal, &work).is_ok();
        let possible = options(0)
            .any(|one| options(1).any(|two| options(2).any(|three| fits([one, two, three]))));

        let plan = problem.solve(&proposal, Options::seeded(seed), &Budget::default()).unwrap();
        let staffed: Option<Vec<Work>> = plan.work.iter().copied().collect();
        assert_eq!(
            staffed.is_some_and(|work| problem.price(&proposal, &work).is_ok()),
            possible,
            "seed {seed}"
        );
        assert_eq!(plan.answer.0.iter().any(Reply::is_proved_refusal), !possible, "seed {seed}");
        refusals += usize::from(!possible);
    }
    assert!((10..50).contains(&refusals), "{refusals}");
}

/// Each night is cut from a staffing that keeps all nine workers busy, so there is one.
#[test]
fn a_night_with_no_minute_to_spare_is_staffed() {
    for seed in 0..10 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut windows = Vec::new();
        for minutes in [6, 4, 3] {
            for start in (1..13).step_by(minutes as usize) {
                windows.push((
                    (start - 1 - dice.random_range(0..3)).max(0),
                    (start + minutes + dice.random_range(0..3)).min(13),
                    [0, 1],
                ));
            }
        }
        let mut proposal = visits(&windows);
        proposal.visits.iter_mut().for_each(|visit| visit.deadline = Some(visit.due));
        let plan =
            station([9, 9]).solve(&proposal, Options::seeded(seed), &Budget::default()).unwrap();
        assert!(!plan.work.contains(&None), "seed {seed}");
    }
}
