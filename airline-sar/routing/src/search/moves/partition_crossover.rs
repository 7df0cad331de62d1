//! Takes the best of two routings. They differ in sets of aircraft that fly the same flights between
//! them in both, so each such set can be taken from either.

use tailpact_shared_model::Money;

use crate::{
    rotation::Routing,
    search::found::{Found, Standing},
};

/// Gives `best` each set that is better in `other`. `standings` has one for each of its rotations.
pub(in crate::search) fn adopt(
    best: &mut Found,
    other: &Routing,
    standings: &[Standing],
    flights: usize,
) {
    let mut flown_by = vec![0; flights];
    for (aircraft, rotation) in best.routing.0.iter().enumerate() {
        rotation.flights().for_each(|flight| flown_by[flight] = aircraft);
    }
    // Each aircraft points towards the one that stands for its set.
    let mut towards = Vec::from_iter(0..standings.len());
    for (aircraft, rotation) in other.0.iter().enumerate() {
        for flight in rotation.flights() {
            let (own, giver) = (root(&mut towards, aircraft), root(&mut towards, flown_by[flight]));
            towards[giver] = own;
        }
    }
    let mut by_set = Vec::from_iter((0..standings.len()).map(|own| (root(&mut towards, own), own)));
    by_set.sort_unstable();
    for set in by_set.chunk_by(|one, other| one.0 == other.0) {
        let total = |standings: &[Standing]| {
            let breaches = set.iter().filter(|own| standings[own.1].in_breach).count();
            (breaches, set.iter().map(|own| standings[own.1].cost).sum::<Money>())
        };
        let (before, after) = (total(&best.standings), total(standings));
        if after < before {
            (best.breaches, best.cost) =
                (best.breaches - before.0 + after.0, best.cost - before.1 + after.1);
            for &(_, aircraft) in set {
                best.routing.0[aircraft].clone_from(&other.0[aircraft]);
                best.standings[aircraft] = standings[aircraft];
            }
        }
    }
}

fn root(towards: &mut [usize], mut aircraft: usize) -> usize {
    while towards[aircraft] != aircraft {
        towards[aircraft] = towards[towards[aircraft]];
        aircraft = towards[aircraft];
    }
    aircraft
}
