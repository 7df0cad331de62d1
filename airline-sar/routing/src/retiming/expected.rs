//! What the searches for times expect of a routing's visits.

use tailpact_shared_model::Money;

use crate::{check::Check, problem::Problem, rotation::Routing, terms::Terms};

/// How a visit is expected to go.
#[derive(Clone, Copy, Default)]
pub(super) struct Expected {
    pub(super) turnaround: i32,
    pub(super) shortest_window: i32,
    pub(super) surcharge: Money,
}

impl Expected {
    /// In a window that is too short, it goes as in the shortest.
    pub(super) fn on(terms: &Terms, problem: &Problem, check: Check) -> Self {
        let items = problem.rules.tails[check.aircraft].programme.of(check.scope);
        let shortest = match problem.programme {
            _ if check.slot.is_some() => Some(0),
            Some(_) => items
                .map(|item| terms.work.shortest_window(problem, check.station, item))
                .try_fold(0, |most, own| Some(own?.max(most))),
            None => terms.shortest_window(check.stop),
        };
        let shortest_window = shortest.unwrap_or(check.window);
        let check = Check { window: check.window.max(shortest_window), ..check };
        let surcharge = match problem.programme {
            Some(_) => Money::ZERO,
            None => terms.offer_for(check).surcharge,
        };
        Self { turnaround: terms.turnaround(problem, check), shortest_window, surcharge }
    }
}

/// What must happen on the ground after a landing, whichever flight follows.
#[derive(Clone, Copy)]
pub(super) struct Stay {
    /// In minutes from the landing, at least a turn.
    pub(super) least: i32,
    /// Of a visit, if it has one.
    pub(super) turnaround: Option<i32>,
}

/// One for each stop. `routing` must have no slots.
pub(super) fn stays(problem: &Problem, terms: &Terms, routing: &Routing) -> Vec<Stay> {
    let stops = (0..problem.stops()).map(|stop| problem.stop(stop));
    let mut stays =
        Vec::from_iter(stops.map(|own| Stay { least: own.ready - own.arrival, turnaround: None }));
    for check in routing.checks(problem) {
        let (stay, expected) = (&mut stays[check.stop], Expected::on(terms, problem, check));
        *stay = Stay {
            least: stay.least.max(expected.shortest_window),
            turnaround: Some(expected.turnaround),
        };
    }
    stays
}
