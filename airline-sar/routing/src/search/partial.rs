//! The best partial plan: the fewest open flights, and then the lowest cost.
//!
//! Counting aircraft gives the first open flights. From there on they are flown by stand-ins,
//! which have no limits and a high price for each flight. The ordinary swaps then also leave
//! flights open and take them up again.

use std::collections::VecDeque;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    context::Context,
    cooling::{Cooling, Effort},
    found::Found,
};
use crate::{
    activity::Activity,
    feasibility::{fewest_open, first_routing, unmeetable},
    kernel::Instructions,
    no_plan::{NoPlan, Reason},
    parameters::partial::{
        COUNTING_TIME, FEWEST_TIME, FORBIDDING, ROUNDS, SEARCH_TIME, SPARES, WHOLE_TIME,
    },
    problem::{Aircraft, Counters, Problem, TailRules},
    rotation::{Rotation, Routing},
};

/// A whole plan if one is found, and otherwise a partial one.
pub(crate) fn search_partial(
    context: Context,
    effort: Effort,
    seed: u64,
    budget: &Budget,
) -> Result<Found, NoPlan> {
    let (problem, terms) = (context.problem, context.terms);
    match unmeetable(problem, None) {
        causes if causes.is_empty() => {}
        causes => return Err(NoPlan::new(Reason::Impossible, causes)),
    }
    let whole = first_routing(problem, terms)
        .ok()
        .map(|first| context.improve(&first, true, effort, seed, &budget.share(WHOLE_TIME)));
    let whole = match whole {
        Some(found) if found.breaches > 0 => Some(found.routing),
        Some(found) if budget.remaining().is_none() => return Ok(found),
        Some(found) => return context.search(Some(&found.routing), effort, seed, budget),
        None => None,
    };
    let context = context.leaving_open();
    let counted = fewest_open(problem, whole.as_ref(), &budget.share(COUNTING_TIME));
    let mut best = match whole.filter(|_| counted.open_flights(problem).is_empty()) {
        Some(whole) => context.with_best_checks(&whole),
        None => context.improve(&counted, false, effort, seed, &budget.share(SEARCH_TIME)),
    };
    let rank = |found: &Found| {
        let open = found.routing.open_flights(problem).into_iter();
        (found.breaches, open.map(|flight| context.cost_if_open(flight)).sum::<Money>())
    };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for _ in 0..ROUNDS {
        let before = rank(&best);
        best = context.choose_open(&best.routing, effort, &mut rng, &budget.share(SEARCH_TIME));
        if best.breaches > 0 {
            best = context.trimmed(&best.routing);
        } else if rank(&best) == before {
            break;
        }
    }
    context.search(Some(&best.routing), effort, seed, budget)
}

impl Context<'_> {
    /// Cuts each rotation short until it breaks nothing. One that never gets there stays whole.
    fn trimmed(&self, routing: &Routing) -> Found {
        let problem = self.problem;
        let (mut cut, mut hopeless) =
            (self.with_best_checks(routing), vec![false; routing.0.len()]);
        loop {
            let mut changed = false;
            for (aircraft, rotation) in cut.routing.0.iter_mut().enumerate() {
                if hopeless[aircraft] || rotation.breaches(problem, aircraft, true).is_empty() {
                    continue;
                }
                changed = true;
                let mut flights: Vec<usize> = rotation.flights().collect();
                if flights.pop().is_none() {
                    flights.extend(routing.0[aircraft].flights());
                    hopeless[aircraft] = true;
                }
                // A kept connection is flown whole or not at all.
                let leads_on = |last: &mut usize| problem.is_private(problem.flights[*last].to);
                while flights.pop_if(leads_on).is_some() {}
                *rotation = Rotation::flying(flights);
            }
            if !changed {
                return cut;
            }
            cut = self.with_best_checks(&cut.routing);
        }
    }

    /// Anneals with stand-ins: first on how many flights are open, then on which.
    fn choose_open(
        &self,
        routing: &Routing,
        effort: Effort,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Found {
        let (problem, cast) = with_stand_ins(self.problem, routing);
        let terms = self.terms.extended_to(&problem);
        let context = Context::new(&problem, &terms, Instructions::detect()).leaving_open();
        let (open_cost, most) = (self.open_cost.amount(), &budget.share(FEWEST_TIME));
        let mut prices =
            Vec::from_iter((0..self.problem.flights.len()).map(|flight| self.cost_if_open(flight)));
        let middle = prices.len() / 2;
        let usual =
            prices.select_nth_unstable(middle).1.amount().max(self.cost_of_a_flight(routing));
        let cooling = Cooling::new(&problem, usual, effort, most);
        let fewest = context.anneal(context.with_best_checks(&cast), cooling, rng, most);
        let effort = Effort { length: effort.length / 2.0, ..effort };
        let mut cooling = Cooling::new(&problem, self.cost_of_a_flight(routing), effort, budget);
        cooling.hottest = open_cost * FORBIDDING;
        let mut best = context.anneal(fewest, cooling, rng, budget).routing;
        best.0.truncate(self.problem.aircraft.len());
        self.with_best_checks(&best)
    }
}

/// The problem with stand-ins added to its aircraft, and the routing with every flight flown.
fn with_stand_ins(real: &Problem, routing: &Routing) -> (Problem, Routing) {
    let (mut problem, mut routing) = (real.clone(), routing.clone());
    let available = real.flights[0].departure;
    let mut add = |flight: usize, routing: &mut Routing| {
        let leg = &real.flights[flight];
        problem.aircraft.push(Aircraft {
            tail: String::new(),
            fleet: leg.fleet,
            airport: leg.origin,
            available,
            turn: 0,
            id: usize::MAX,
            counters: Counters { since: available, ..Counters::default() },
        });
        problem.rules.tails.push(TailRules { stand_in: true, ..TailRules::default() });
        routing.0.push(Rotation::default());
        routing.0.len() - 1
    };
    // Each stand-in that has landed, with its last flight.
    let mut standing = vec![VecDeque::<(usize, usize)>::new(); real.nodes];
    for flight in routing.open_flights(real) {
        let leg = &real.flights[flight];
        let here = &mut standing[leg.from];
        let ready = here.iter().position(|&(_, last)| real.flights[last].ready() <= leg.departure);
        let stand_in = match ready.and_then(|at| here.remove(at)) {
            Some((stand_in, _)) => stand_in,
            None => add(flight, &mut routing),
        };
        routing.0[stand_in].0.push(Activity::Flight(flight));
        standing[leg.to].push_back((stand_in, flight));
    }
    let mut spares = vec![0; real.nodes];
    for (flight, leg) in real.flights.iter().enumerate() {
        if spares[leg.from] < SPARES && !real.is_private(leg.from) {
            spares[leg.from] += 1;
            add(flight, &mut routing);
        }
    }
    problem.delays.reserve(problem.stops());
    (problem, routing)
}
