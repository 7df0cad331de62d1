use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{change_start, change_team};
use crate::{
    pricing::Entry,
    subproblem::{Assignment, Subproblem},
    tests::{at, station, visits},
};

/// Every team and start that a move makes of the first job's, when the second starts at 500.
fn outcomes(
    change: impl Fn(&Subproblem, &mut Entry, &[Entry], &mut Xoshiro256PlusPlus),
) -> BTreeSet<(i32, i32)> {
    let (problem, proposal) = (station([9, 9]), visits(&[(0, 9, [0, 0]); 2]).into());
    let subproblem = Subproblem::new(&problem, &problem.stations[0], &proposal);
    let entry = |job: usize, start| {
        (job, Assignment { team: subproblem.jobs[job].teams[0], start: at(start) })
    };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let outcome = |_| {
        let mut wish = entry(0, 10);
        change(&subproblem, &mut wish, &[entry(1, 500)], &mut rng);
        (wish.1.team.size, wish.1.start - at(0))
    };
    (0..500).map(outcome).collect()
}

#[test]
fn a_change_of_team_reaches_every_size_and_keeps_the_start() {
    let seen = outcomes(|subproblem, wish, _, rng| change_team(subproblem, wish, rng));
    assert_eq!(seen, [(2, 10), (3, 10), (4, 10)].into());
}

#[test]
fn a_change_of_start_reaches_the_useful_times_and_never_precedes_the_handover() {
    let seen = outcomes(change_start);
    assert!(seen.iter().all(|&(team, start)| team == 2 && start >= 1));
    // At once, with the next day's first shift, and as the other job starts and ends.
    assert!([1, 1440, 500, 506].iter().all(|&start| seen.contains(&(2, start))), "{seen:?}");
}
