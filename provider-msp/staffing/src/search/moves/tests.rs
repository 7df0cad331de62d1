use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{change_handover, change_start, change_team, toggle_extra};
use crate::{
    case::Workforce,
    pricing::Entry,
    subproblem::{Assignment, Subproblem},
    tests::{at, shop, station, visits},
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

/// Every size, size after the handover and use of extras that a move makes of a team of 2, where all may change.
fn makeups(
    change: impl Fn(&Subproblem, &mut Entry, &mut Xoshiro256PlusPlus),
) -> BTreeSet<(i32, i32, bool)> {
    let people = Vec::from_iter(["A", "B", "C"].map(|name| shop::person(name, "", "night")));
    let workforce = Workforce {
        people,
        resize_teams: true,
        overtime_hours: Some(1.0),
        overtime_per_hour: Some(1.0),
        ..Default::default()
    };
    let (problem, order) =
        (shop::with_people(workforce).unwrap(), shop::order(&[(shop::NIGHT, 600, 1.0, "")], &[0]));
    let (subproblem, mut rng) = (
        Subproblem::new(&problem, &problem.stations[0], &order),
        Xoshiro256PlusPlus::seed_from_u64(1),
    );
    let team = subproblem.jobs[0].team(crate::team::Makeup::new(2, None, false)).unwrap();
    let outcome = |_| {
        let mut wish = (0, Assignment { team, start: at(shop::NIGHT) });
        change(&subproblem, &mut wish, &mut rng);
        (wish.1.team.size, wish.1.team.handover_size, wish.1.team.extra)
    };
    (0..200).map(outcome).collect()
}

#[test]
fn a_change_of_handover_reaches_every_size_and_keeps_the_first() {
    assert_eq!(makeups(change_handover), (1..=4).map(|size| (2, size, false)).collect());
}

#[test]
fn toggling_extras_changes_nothing_else_and_undoes_itself() {
    assert_eq!(
        makeups(|subproblem, wish, _| toggle_extra(subproblem, wish)),
        [(2, 2, true)].into()
    );
    let twice = makeups(|subproblem, wish, _| (0..2).for_each(|_| toggle_extra(subproblem, wish)));
    assert_eq!(twice, [(2, 2, false)].into());
}
