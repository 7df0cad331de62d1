//! Every plan passes the checker before it is given out or let stand.

use tailpact_checker::{Checker, Unsound};
use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1 as wire;

use crate::{candidate::Candidate, folder::Validated};

/// `plan` is that of `candidate`.
pub(super) fn audit(
    case: &Validated,
    plan: &wire::Plan,
    candidate: &Candidate,
) -> Result<(), Unsound> {
    let visits = &candidate.proposal.visits;
    // Until it is answered, its costs are those of the turnarounds that it expects.
    let expected = visits
        .iter()
        .zip(&candidate.asks)
        .map(|(visit, ask)| Vec::from_iter(visit.landed.iter().map(|late| late + ask.turnaround)));
    let expected =
        Vec::from_iter(expected.filter(|_| !candidate.alone && candidate.answer.is_none()));
    let ready =
        candidate.ready_times().unwrap_or_else(|| expected.iter().map(Vec::as_slice).collect());
    let answers =
        visits.iter().map(|visit| (visit.tail.as_str(), visit.arrival)).zip(ready).collect();
    Checker::new(case.planned(), None)
        .after(case.past())
        .answered(answers)
        .vouch(&PlanFile::from(plan.clone()))
}

#[cfg(test)]
mod tests {
    use tailpact_routing::{Budget, Options};
    use tailpact_test_cases::shuttles;

    use super::*;
    use crate::service::solve_alone;

    #[test]
    fn a_dropped_visit_or_flight_a_wrong_cost_and_a_false_bound_are_withheld_as_tailpacts_fault() {
        let case = Validated::try_from(shuttles(1, 3, 4)).unwrap();
        let (plan, candidate) =
            solve_alone(&case, Options::seeded(1), false, &Budget::default()).unwrap();
        let causes = |spoil: fn(&mut wire::Plan)| {
            let mut plan = plan.clone();
            spoil(&mut plan);
            audit(&case, &plan, &candidate)
                .err()
                .map(|unsound| unsound.to_string())
                .unwrap_or_default()
        };
        assert_eq!(causes(|_| {}), "");
        let unchecked = causes(|plan| plan.visits.clear());
        assert!(
            unchecked.contains("the fault is tailpact's") && unchecked.contains("(max_"),
            "{unchecked}"
        );
        assert!(
            causes(|plan| plan
                .open_flights
                .extend(plan.routes[0].flights.pop().and(plan.routes[0].legs.pop())))
            .contains("(coverage)")
        );
        assert!(
            causes(|plan| plan.costs.as_mut().unwrap().delay_cost += 0.05)
                .contains("(stated_cost)")
        );
        assert!(
            causes(|plan| plan.costs.as_mut().unwrap().lower_bound = Some(1e12))
                .contains("(lower_bound)")
        );
    }
}
