//! The search against every routing of small cases. Each is judged by the plain simulation, which
//! shares none of the search's shortcuts.

use super::{
    generated::small,
    programmes::{best_work, programme},
};
use crate::{
    Budget, Money, Options, Problem, Reason,
    rotation::{Rotation, Routing},
    simulation::simulate_alone,
    terms::Terms,
};

/// The least that `flights` can cost `aircraft`, with its checks anywhere.
pub(crate) fn best_checks(problem: &Problem, aircraft: usize, flights: &[usize]) -> Option<Money> {
    if problem.programme.is_some() {
        return best_work(problem, aircraft, flights);
    }
    let terms = Terms::standard(problem);
    let cost = |checks: u32| {
        let positions = (0..=flights.len()).filter(|at| checks >> at & 1 == 1);
        let rotation = Rotation::new(flights.iter().copied(), positions);
        let (booked, free): (Vec<_>, Vec<_>) =
            rotation.checks(problem, aircraft).partition(|check| check.slot.is_some());
        let allowed = booked.len() == problem.rules.tails[aircraft].slots.len()
            && free.iter().all(|check| terms.offer(check.stop, check.window).is_some())
            && rotation.breaches(problem, aircraft, false).is_empty();
        let mut alone = Routing(vec![Rotation::default(); problem.aircraft.len()]);
        alone.0[aircraft] = rotation;
        allowed.then(|| simulate_alone(problem, &alone).cost())
    };
    (0..2 << flights.len()).filter_map(cost).min()
}

pub(crate) fn optimum(problem: &Problem) -> Option<Money> {
    extend(problem, &mut vec![Vec::new(); problem.aircraft.len()], 0)
}

fn extend(problem: &Problem, routes: &mut [Vec<usize>], flight: usize) -> Option<Money> {
    let Some(leg) = problem.flights.get(flight) else {
        return (0..routes.len()).map(|own| best_checks(problem, own, &routes[own])).sum();
    };
    let give_to = |aircraft: usize| {
        let stop =
            problem.stop(routes[aircraft].last().copied().unwrap_or(problem.first_stop(aircraft)));
        (stop.node == leg.from && stop.ready <= leg.departure).then_some(())?;
        routes[aircraft].push(flight);
        let best = extend(problem, routes, flight + 1);
        routes[aircraft].pop();
        best
    };
    (0..problem.aircraft.len()).filter_map(give_to).min()
}

#[test]
fn the_search_finds_the_optimum_and_denies_no_plan_that_exists() {
    let (mut solved, mut proved) = (0, 0);
    for seed in 0..150 {
        let problem = small(seed).problem();
        match (problem.solve(Options::seeded(1), &Budget::default()), optimum(&problem)) {
            (Ok(plan), Some(best)) => {
                let cost = problem.price(&plan.rotations).unwrap().figures.cost();
                assert!((cost - best).amount().abs() < 0.01, "seed {seed}: {cost:?} {best:?}");
                solved += 1;
            }
            (Err(no_plan), None) => proved += usize::from(no_plan.reason == Reason::Impossible),
            (found, best) => panic!("seed {seed}: {found:?} against {best:?}"),
        }
    }
    assert!(solved >= 90 && proved >= 3, "{solved} {proved}");
}

#[test]
fn it_does_so_under_programmes_too_and_the_bound_stays_below() {
    let (mut solved, mut proved) = (0, 0);
    for seed in 0..120 {
        let problem = programme(seed, 3, 2).problem();
        match (problem.solve(Options::seeded(1), &Budget::default()), optimum(&problem)) {
            (Ok(plan), Some(best)) => {
                let cost = problem.price(&plan.rotations).unwrap().figures.cost();
                assert!((cost - best).amount().abs() < 0.01, "seed {seed}: {cost:?} {best:?}");
                assert!(
                    problem.lower_bound(&plan, &Budget::default()).unwrap() <= best,
                    "seed {seed}"
                );
                solved += 1;
            }
            (Err(no_plan), None) => proved += usize::from(no_plan.reason == Reason::Impossible),
            (found, best) => panic!("seed {seed}: {found:?} against {best:?}"),
        }
    }
    assert!(solved >= 70 && proved >= 3, "{solved} {proved}");
}
