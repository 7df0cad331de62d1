//! The search against every solution of small cases. Each is judged by the plain simulation, which
//! shares none of the search's shortcuts.

use super::{generated::small, programmes::programme};
use crate::{
    Budget, Money, Options, Problem, Reason,
    model::{Leg, Scope, members},
    solution::{PlannedVisit, Rotation, Solution, Trip},
    terms::Terms,
};

/// The least that `legs` can cost `aircraft`, with any work in any ground time.
pub(crate) fn best_work(problem: &Problem, aircraft: usize, legs: &[Leg]) -> Option<Money> {
    let (terms, tail) = (Terms::default(), problem.programme_of(aircraft));
    let bare = Trip { problem, aircraft, legs, visits: &[] };
    let slots = Vec::from_iter(bare.slots_in_reach());
    let is_offered = |visit: &PlannedVisit| {
        let site = terms.site(problem, visit.landing, visit.station);
        visit.slot.is_some()
            || tail.of(visit.scope).all(|item| site.offer(item, visit.window).is_some())
    };
    let mut placements: Vec<Vec<(usize, Scope)>> = vec![Vec::new()];
    for flown in 0..=legs.len() {
        let fits = |&scope: &Scope| {
            tail.pruned(scope) == scope
                && is_offered(&bare.visit(flown, scope, bare.inbound(flown).arrival))
        };
        let scopes = Vec::from_iter((0..1 << tail.items.len()).filter(fits));
        let extended = |before: &Vec<_>| {
            Vec::from_iter(scopes.iter().map(|&scope| [&before[..], &[(flown, scope)]].concat()))
        };
        placements = placements.iter().flat_map(extended).collect();
        placements
            .retain(|work| work.iter().filter(|&&(_, scope)| tail.tasks(scope) != 0).count() <= 1);
    }
    let with = |work: &[(usize, Scope)]| {
        Rotation::with_work(
            problem,
            aircraft,
            legs.to_vec(),
            slots.iter().copied(),
            work.iter().copied(),
        )
    };
    let is_sound = |rotation: &Rotation| rotation.on(problem, aircraft).breaches().is_empty();
    // Doing a check again before its slot has ended can lower the price of its interval, and is still no plan.
    let repeats_a_slot = |work: &[(usize, Scope)], rotation: &Rotation| {
        rotation.visits.iter().filter(|visit| visit.slot.is_none()).any(|visit| {
            let running = rotation.visits.iter().filter(|slot| {
                slot.slot.is_some()
                    && slot.flown == visit.flown
                    && visit.arrival < slot.arrival + slot.window
            });
            members(visit.scope & running.fold(0, |all, slot| all | tail.covers(slot.scope))).any(
                |item| {
                    let mut without = work.to_vec();
                    without[visit.flown].1 &= !(1 << item);
                    is_sound(&with(&without))
                },
            )
        })
    };
    let idle =
        Solution { rotations: vec![Rotation::default(); problem.aircraft.len()], open: Vec::new() };
    // The other aircraft stand still in both, at a cost of their own.
    let of_others = idle.simulate_alone(problem).cost()
        - idle.rotations[0].on(problem, aircraft).intervals().cost;
    let cost = |work: Vec<(usize, Scope)>| {
        let rotation = with(&work);
        let shares_ground = rotation.visits.windows(2).any(|pair| pair[0].flown == pair[1].flown);
        let is_allowed = rotation.visits.iter().all(is_offered)
            && (problem.programme.names_work || !shares_ground);
        (is_allowed && is_sound(&rotation) && !repeats_a_slot(&work, &rotation)).then_some(())?;
        let mut alone = idle.clone();
        alone.rotations[aircraft] = rotation;
        Some(alone.simulate_alone(problem).cost() - of_others)
    };
    placements.into_iter().filter_map(cost).min()
}

pub(crate) fn optimum(problem: &Problem) -> Option<Money> {
    optimum_with(
        problem,
        &Vec::from_iter((0..problem.flights.len()).map(|flight| problem.stated_leg(flight))),
    )
}

/// With every flight at the times that it has among `legs`.
pub(crate) fn optimum_with(problem: &Problem, legs: &[Leg]) -> Option<Money> {
    let mut legs = legs.to_vec();
    legs.sort_by_key(|leg| leg.departure);
    extend(problem, &mut vec![Vec::new(); problem.aircraft.len()], &legs)
}

fn extend(problem: &Problem, routes: &mut [Vec<Leg>], left: &[Leg]) -> Option<Money> {
    let Some((&leg, later)) = left.split_first() else {
        return (0..routes.len())
            .map(|aircraft| best_work(problem, aircraft, &routes[aircraft]))
            .sum();
    };
    let give_to = |aircraft: usize| {
        routes[aircraft].push(leg);
        let is_allowed = problem.flights[leg.flight?].owner.is_none_or(|owner| owner == aircraft)
            && Trip { problem, aircraft, legs: &routes[aircraft], visits: &[] }
                .missed_connection()
                .is_none();
        let best = is_allowed.then(|| extend(problem, routes, later));
        routes[aircraft].pop();
        best?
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
