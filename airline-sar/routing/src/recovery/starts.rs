//! First plans for the levers to work on, from the usual search. They may break anything.

use crate::{
    amendments::Amendments,
    feasibility::{covering, fewest_open, first_routing, needed_ferries},
    kernel::Instructions,
    problem::{Constraint, Kind, Problem},
    search::{Context, Effort, search_partial},
    solver::Attempt,
    terms::Terms,
};

/// For each aircraft, its flights in order, ferries aside.
pub(super) type Wanted = Vec<Vec<usize>>;

pub(super) fn as_assigned(problem: &Problem) -> Wanted {
    let mut wanted = vec![Vec::new(); problem.aircraft.len()];
    for flight in &problem.flights {
        flight.current.inspect(|&aircraft| wanted[aircraft].push(flight.id));
    }
    wanted
}

pub(super) fn all_waived(problem: &Problem) -> Amendments {
    let of = |aircraft: usize| problem.waivers(aircraft).map(move |own| (aircraft, own.0));
    Amendments {
        waived: (0..problem.aircraft.len()).flat_map(of).collect(),
        ..Amendments::default()
    }
}

/// The problem with its tails' preferences as rules, if it has any. The search can steer a tail only by those.
pub(super) fn hardened(problem: &Problem) -> Option<Problem> {
    let (levers, mut hard) = (problem.levers.as_ref()?, problem.clone());
    let mut any = !all_waived(problem).waived.is_empty();
    for (rules, own) in hard.rules.tails.iter_mut().zip(&levers.tails) {
        rules.constraints.extend(
            own.preferences.iter().map(|own| Constraint { break_cost: None, ..own.clone() }),
        );
        any |= !own.preferences.is_empty();
    }
    for (number, flight) in hard.flights.iter_mut().enumerate().filter(|own| own.1.owner.is_none())
    {
        let wish = levers.flights.get(flight.id).and_then(|own| own.owner.as_ref());
        if let Some(wish) = wish.filter(|wish| problem.aircraft[wish.id].fleet == flight.fleet) {
            let constraint = Constraint {
                kind: Kind::Fly(number),
                rule: "fixed",
                words: String::new(),
                field: String::new(),
                break_cost: None,
            };
            hard.rules.tails[wish.id].constraints.push(constraint);
            (flight.owner, any) = (Some(wish.id), true);
        }
    }
    any.then_some(hard)
}

impl Attempt<'_> {
    /// With the ferries that it takes to have an aircraft for each flight, if any.
    pub(super) fn ferries_by_counting(self, problem: &Problem) -> Option<Amendments> {
        let mut amendments = all_waived(problem);
        amendments.ferries = needed_ferries(&problem.amended(&amendments), self.budget);
        (!amendments.ferries.is_empty()).then_some(amendments)
    }

    /// Every flight is flown, whatever that breaks. None if there are too few aircraft.
    pub(super) fn whole_start(
        self,
        problem: &Problem,
        terms_of: &dyn Fn(&Problem) -> Terms,
    ) -> Option<Wanted> {
        let (first, terms) = (covering(problem)?, terms_of(problem));
        let context = Context::new(problem, &terms, Instructions::detect());
        let found = context.improve(
            &first,
            true,
            Effort::FULL.for_problem(problem),
            self.seed,
            self.budget,
        );
        Some(by_id(problem, found.routing.0.iter().map(|own| own.flights())))
    }

    /// Flights are left open if that is what it takes.
    pub(super) fn partial_start(
        self,
        problem: &Problem,
        terms_of: &dyn Fn(&Problem) -> Terms,
    ) -> Wanted {
        let mut problem = problem.clone();
        problem.rules.partial = true;
        let terms = terms_of(&problem);
        let context = Context::new(&problem, &terms, Instructions::detect());
        let routing = match search_partial(
            context,
            Effort::FULL.for_problem(&problem),
            self.seed,
            self.budget,
        ) {
            Ok(found) => found.routing,
            Err(_) => first_routing(&problem, &terms)
                .unwrap_or_else(|_| fewest_open(&problem, None, self.budget)),
        };
        by_id(&problem, routing.0.iter().map(|own| own.flights()))
    }
}

fn by_id(
    problem: &Problem,
    rotations: impl Iterator<Item = impl Iterator<Item = usize>>,
) -> Wanted {
    let ids = |flights| {
        Iterator::map(flights, |flight: usize| &problem.flights[flight])
            .filter(|leg| !problem.is_ferry(leg))
            .map(|leg| leg.id)
            .collect()
    };
    rotations.map(ids).collect()
}
