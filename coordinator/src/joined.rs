//! Several providers' books as one, for whoever owns them all.

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::two_decimals;

/// `led` says whose each visit is. The books of a sole provider with no name stay as they are.
pub(crate) fn joined(
    led: &airline::GetPlanResponse,
    books: &[(String, provider::GetPlanResponse)],
) -> provider::GetPlanResponse {
    let mut all = books.first().map(|(_, book)| book.clone()).unwrap_or_default();
    if books.iter().any(|(name, _)| name.is_empty()) {
        return all;
    }
    let plan = |routing: &Option<airline::Plan>,
                pick: fn(&provider::GetPlanResponse) -> Option<&provider::Plan>| {
        let plans = books.iter().map(|(name, book)| Some((name, pick(book)?)));
        Some(joined_plan(routing.as_ref()?, &plans.collect::<Option<Vec<_>>>()?))
    };
    all.plan = plan(&led.plan, |book| book.plan.as_ref());
    all.non_joint = plan(&led.non_joint, |book| book.non_joint.as_ref());
    all.told_once = plan(&led.told_once, |book| book.told_once.as_ref());
    all.payment = books.iter().map(|(_, book)| book.payment).sum();
    for (_, other) in books.iter().skip(1) {
        for (round, added) in all.rounds.iter_mut().zip(&other.rounds) {
            round.costs = round.costs.zip(added.costs).map(|(so_far, costs)| sum(so_far, costs));
            (round.visits, round.changed) =
                (round.visits + added.visits, round.changed + added.changed);
            round.accepted &= added.accepted;
        }
    }
    all
}

fn joined_plan(routing: &airline::Plan, plans: &[(&String, &provider::Plan)]) -> provider::Plan {
    let mut all = provider::Plan { overloads: routing.overloads.clone(), ..Default::default() };
    let mut left = Vec::from_iter(plans.iter().map(|(name, plan)| (*name, plan.visits.iter())));
    for visit in &routing.visits {
        let staffed = left
            .iter_mut()
            .find(|(name, _)| **name == visit.provider)
            .and_then(|(_, visits)| visits.next());
        all.visits.extend(staffed.map(|work| provider::StaffedVisit {
            provider: visit.provider.clone(),
            ..work.clone()
        }));
    }
    for &(name, plan) in plans {
        all.stations.extend(
            plan.stations
                .iter()
                .map(|duty| provider::StationDuty { provider: name.clone(), ..duty.clone() }),
        );
        all.assignments.extend(
            plan.assignments
                .iter()
                .map(|row| provider::Assignment { provider: name.clone(), ..row.clone() }),
        );
        all.planned_days = all.planned_days.or(plan.planned_days);
        all.shifts.extend(
            plan.shifts
                .iter()
                .map(|shift| provider::ChosenShift { provider: name.clone(), ..shift.clone() }),
        );
        all.shift_needs.extend(
            plan.shift_needs
                .iter()
                .map(|need| provider::ShiftNeed { provider: name.clone(), ..need.clone() }),
        );
    }
    all.costs = plans.iter().filter_map(|(_, plan)| plan.costs).reduce(sum);
    all
}

fn sum(one: provider::Costs, other: provider::Costs) -> provider::Costs {
    provider::Costs {
        labour_cost: two_decimals(one.labour_cost + other.labour_cost),
        late_cost: two_decimals(one.late_cost + other.late_cost),
        change_cost: two_decimals(one.change_cost + other.change_cost),
        extra_cost: two_decimals(one.extra_cost + other.extra_cost),
        book_cost: two_decimals(one.book_cost + other.book_cost),
        payroll_cost: two_decimals(one.payroll_cost + other.payroll_cost),
        provider_cost: two_decimals(one.provider_cost + other.provider_cost),
        income: two_decimals(one.income + other.income),
    }
}
