//! An ant is at a dead end when its route leaves no time for a check that it needs. It then trades
//! the rest of its route with an ant that it met on the way. Costs play no part in that.

use rand::{Rng, RngExt, seq::IndexedRandom};
use tailpact_shared_model::Minute;
use tailpact_solver_options::Budget;

use crate::{
    evaluation::Context,
    model::{Counters, Leg, Problem},
    parameters::ants::TRADES,
};

pub(super) fn escape(
    context: &Context,
    rotations: &mut [Vec<Leg>],
    rng: &mut impl Rng,
    budget: &Budget,
) {
    let problem = context.problem;
    let mut stuck: Vec<usize> =
        (0..rotations.len()).map(|ant| shortfall(context, ant, &rotations[ant])).collect();
    for _ in (0..TRADES * rotations.len()).take_while(|_| !budget.spent()) {
        let ants: Vec<usize> = (0..stuck.len()).filter(|&ant| stuck[ant] > 0).collect();
        let Some(&ant) = ants.choose(rng) else {
            return;
        };
        let cut = rng.random_range(0..=rotations[ant].len());
        let (node, ready, leaves) = stay(problem, ant, &rotations[ant], cut);
        let beside = |other: usize| {
            let flights = &rotations[other];
            let first = flights.partition_point(|leg| leg.departure < ready);
            let stays = (first..=flights.len())
                .map(move |flown| (flown, stay(problem, other, flights, flown)));
            stays
                .take_while(move |(_, stay)| stay.1 <= leaves)
                .filter(move |(_, stay)| stay.0 == node)
                .map(move |(flown, _)| (other, flown))
        };
        let met: Vec<_> =
            (0..rotations.len()).filter(|&other| other != ant).flat_map(beside).collect();
        let Some(&(other, other_cut)) = met.choose(rng) else {
            continue;
        };
        let (its, others) = (rotations[ant].split_at(cut), rotations[other].split_at(other_cut));
        let traded = [[its.0, others.1].concat(), [others.0, its.1].concat()];
        let after = [shortfall(context, ant, &traded[0]), shortfall(context, other, &traded[1])];
        if after[0] + after[1] <= stuck[ant] + stuck[other] {
            [stuck[ant], stuck[other]] = after;
            [rotations[ant], rotations[other]] = traded;
        }
    }
}

/// Where an ant is after `flown` flights, when it is ready, and when it leaves.
fn stay(problem: &Problem, ant: usize, legs: &[Leg], flown: usize) -> (usize, Minute, Minute) {
    let inbound = legs[..flown].last().copied().unwrap_or(problem.start(ant));
    let leaves = legs.get(flown).map_or(Minute::NEVER, |next| next.departure);
    (problem.nodes_of(&inbound, problem.aircraft[ant].fleet)[1], inbound.ready, leaves)
}

/// Flights that land over a limit, and checks too few, even with a check at every chance.
fn shortfall(context: &Context, ant: usize, legs: &[Leg]) -> usize {
    let (problem, check) = (context.problem, &context.problem.programme_of(ant).items[0]);
    let (mut inbound, mut counters, mut over, mut checks) =
        (problem.start(ant), check.counters, 0, 0);
    for (flown, leg) in legs.iter().map(Some).chain([None]).enumerate() {
        let window = leg.map_or_else(
            || problem.last_window(ant, inbound.arrival),
            |leg| leg.departure - inbound.arrival,
        );
        let site = context.terms.site(problem, inbound.landing(ant, flown), inbound.destination);
        if site.offer(check, window).is_some() {
            (counters, checks) = (Counters::checked(inbound.arrival), checks + 1);
        }
        if let Some(&leg) = leg {
            (inbound, counters) = (leg, counters.after(leg.usage()));
            over += usize::from(check.limits.exceeded(counters, leg.arrival).is_some());
        }
    }
    over + problem.programme.min_visits.saturating_sub(checks)
}
