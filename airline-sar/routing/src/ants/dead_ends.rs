//! An ant is at a dead end when its route leaves no time for a check that it needs. It then trades
//! the rest of its route with an ant that it met on the way. Costs play no part in that.

use rand::{Rng, RngExt, seq::IndexedRandom};
use tailpact_shared_model::Minute;
use tailpact_solver_options::Budget;

use crate::{
    activity::{Activity, State},
    parameters::ants::TRADES,
    problem::Problem,
    search::Context,
};

pub(super) fn escape(
    context: &Context,
    rotations: &mut [Vec<usize>],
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
            let first =
                flights.partition_point(|&flight| problem.flights[flight].departure < ready);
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
        let (own, others) = (rotations[ant].split_at(cut), rotations[other].split_at(other_cut));
        let traded = [[own.0, others.1].concat(), [others.0, own.1].concat()];
        let after = [shortfall(context, ant, &traded[0]), shortfall(context, other, &traded[1])];
        if after[0] + after[1] <= stuck[ant] + stuck[other] {
            [stuck[ant], stuck[other]] = after;
            [rotations[ant], rotations[other]] = traded;
        }
    }
}

/// Where an ant is after `flown` flights, when it is ready, and when it leaves.
fn stay(problem: &Problem, ant: usize, flights: &[usize], flown: usize) -> (usize, Minute, Minute) {
    let stop = problem.stop(flights[..flown].last().copied().unwrap_or(problem.first_stop(ant)));
    let leaves = flights.get(flown).map_or(Minute::NEVER, |&next| problem.flights[next].departure);
    (stop.node, stop.ready, leaves)
}

/// Flights that land over a limit, and checks too few, even with a check at every chance.
fn shortfall(context: &Context, ant: usize, flights: &[usize]) -> usize {
    let problem = context.problem;
    let (mut state, mut over, mut checks) = (State::first(problem, ant), 0, 0);
    for &flight in flights {
        let window = problem.flights[flight].departure - problem.stop(state.stop).arrival;
        if context.terms.offer(state.stop, window).is_some() {
            (state, checks) = (state.after(problem, Activity::Check, None), checks + 1);
        }
        state = state.after(problem, Activity::Flight(flight), None);
        over += usize::from(state.exceeded(problem).is_some());
    }
    checks +=
        usize::from(context.terms.offer(state.stop, problem.last_window(state.stop)).is_some());
    over + problem.check.min_visits.saturating_sub(checks)
}
