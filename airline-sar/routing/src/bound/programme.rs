//! A programme is left out of the network. Its visits never shorten a turn, so without them no delay is longer.

use tailpact_shared_model::Money;

use crate::problem::{Kind, Problem, Programme, TailProgramme};

/// The problem with no checks, in which a slot only keeps its tail on the ground.
pub(super) fn left_aside(whole: &Problem) -> Problem {
    // A visit clears delay that accumulates, but never takes it below what slack would leave.
    let mut problem = Problem { programme: None, accumulate_delay: false, ..whole.clone() };
    for tail in &mut problem.rules.tails {
        (tail.programme, tail.slots, tail.reserve) = (TailProgramme::default(), Vec::new(), None);
        for constraint in &mut tail.constraints {
            if let Kind::Visit(stand) = constraint.kind {
                constraint.kind = Kind::Stand(stand);
            }
        }
    }
    problem
}

/// What every plan pays: for the slots, and for the tasks that fall due within it. It is rounded down.
pub(super) fn certain_fees(problem: &Problem, programme: &Programme) -> Money {
    let of_tail = |tail: &TailProgramme| {
        let booked = tail.slots.iter().flat_map(|slot| tail.of(slot.scope));
        let due =
            tail.items.iter().enumerate().filter(|(at, item)| {
                tail.booked >> at & 1 == 0 && item.is_due_before(programme.end)
            });
        booked.chain(due.map(|own| own.1)).map(|item| item.fee).sum::<f64>()
    };
    let fees: f64 = problem.rules.tails.iter().map(|tail| of_tail(&tail.programme)).sum();
    Money::new((fees * 100.0).floor() / 100.0)
}
