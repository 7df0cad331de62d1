//! An ant is at a dead end when its route leaves no time for a check that it needs. It then trades
//! the rest of its route with an ant that it met on the way. Costs play no part in that.

use rand::{Rng, RngExt, seq::IndexedRandom};
use tailpact_service_runtime::Budget;
use tailpact_shared_model::Minute;

use crate::{
    problem::{Counters, Problem},
    routing::Routing,
    search::Context,
};

/// After so many trades for each aircraft, the iteration is given up.
const TRADES: usize = 200;

pub(super) fn escape(
    context: &Context,
    routing: &mut Routing,
    rng: &mut impl Rng,
    budget: &Budget,
) {
    let (problem, rotations) = (context.problem, &mut routing.0);
    let mut stuck: Vec<usize> =
        (0..rotations.len()).map(|ant| shortfall(context, ant, &rotations[ant].flights)).collect();
    for _ in (0..TRADES * rotations.len()).take_while(|_| !budget.spent()) {
        let ants: Vec<usize> = (0..stuck.len()).filter(|&ant| stuck[ant] > 0).collect();
        let Some(&ant) = ants.choose(rng) else {
            return;
        };
        let cut = rng.random_range(0..=rotations[ant].flights.len());
        let (apron, ready, leaves) = stay(problem, ant, &rotations[ant].flights, cut);
        let beside = |other: usize| {
            let flights = &rotations[other].flights;
            let first =
                flights.partition_point(|&flight| problem.flights[flight].departure < ready);
            let stays = (first..=flights.len())
                .map(move |flown| (flown, stay(problem, other, flights, flown)));
            stays
                .take_while(move |(_, stay)| stay.1 <= leaves)
                .filter(move |(_, stay)| stay.0 == apron)
                .map(move |(flown, _)| (other, flown))
        };
        let met: Vec<_> =
            (0..rotations.len()).filter(|&other| other != ant).flat_map(beside).collect();
        let Some(&(other, other_cut)) = met.choose(rng) else {
            continue;
        };
        let (own, others) =
            (rotations[ant].flights.split_at(cut), rotations[other].flights.split_at(other_cut));
        let traded = [[own.0, others.1].concat(), [others.0, own.1].concat()];
        let after = [shortfall(context, ant, &traded[0]), shortfall(context, other, &traded[1])];
        if after[0] + after[1] <= stuck[ant] + stuck[other] {
            [stuck[ant], stuck[other]] = after;
            [rotations[ant].flights, rotations[other].flights] = traded;
        }
    }
}

/// Where an ant is after `flown` flights, when it is ready, and when it leaves.
fn stay(problem: &Problem, ant: usize, flights: &[usize], flown: usize) -> (usize, Minute, Minute) {
    let stop = problem.stop(flights[..flown].last().copied().unwrap_or(problem.first_stop(ant)));
    let leaves = flights.get(flown).map_or(Minute::NEVER, |&next| problem.flights[next].departure);
    (stop.apron, stop.ready, leaves)
}

/// Flights that land over a limit, and checks too few, even with a check at every chance.
fn shortfall(context: &Context, ant: usize, flights: &[usize]) -> usize {
    let problem = context.problem;
    let (mut counters, mut stop) = (problem.aircraft[ant].counters, problem.first_stop(ant));
    let (mut over, mut checks) = (0, 0);
    for &index in flights {
        let (flight, arrival) = (&problem.flights[index], problem.stop(stop).arrival);
        if context.terms.offer(stop, flight.departure - arrival).is_some() {
            (counters, checks) = (Counters::after_check(arrival), checks + 1);
        }
        (counters, stop) = (counters.after(flight), index);
        over +=
            usize::from(problem.checks_of(ant).limits.exceeded(counters, flight.arrival).is_some());
    }
    checks += usize::from(context.terms.offer(stop, problem.last_window(stop)).is_some());
    over + problem.check.min_visits.saturating_sub(checks)
}
