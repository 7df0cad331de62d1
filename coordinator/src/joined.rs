//! Several providers' books as one, for whoever owns them all.

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::two_decimals;

/// `led` says whose each visit is. The books of a sole provider with no name stay as they are.
pub(crate) fn joined(
    led: &airline::GetPlanResponse,
    books: &[(String, provider::GetPlanResponse)],
) -> provider::GetPlanResponse {
    let mut all = books.first().map(|own| own.1.clone()).unwrap_or_default();
    if books.iter().any(|own| own.0.is_empty()) {
        return all;
    }
    let plan = |routing: &Option<airline::Plan>,
                pick: fn(&provider::GetPlanResponse) -> Option<&provider::Plan>| {
        let plans = books.iter().map(|(name, own)| Some((name, pick(own)?)));
        Some(joined_plan(routing.as_ref()?, &plans.collect::<Option<Vec<_>>>()?))
    };
    all.plan = plan(&led.plan, |own| own.plan.as_ref());
    all.non_joint = plan(&led.non_joint, |own| own.non_joint.as_ref());
    all.told_once = plan(&led.told_once, |own| own.told_once.as_ref());
    for (_, other) in books.iter().skip(1) {
        for (round, own) in all.rounds.iter_mut().zip(&other.rounds) {
            round.costs = round.costs.zip(own.costs).map(|(so_far, own)| sum(so_far, own));
            (round.visits, round.changed) =
                (round.visits + own.visits, round.changed + own.changed);
            round.accepted &= own.accepted;
        }
    }
    all
}

fn joined_plan(routing: &airline::Plan, plans: &[(&String, &provider::Plan)]) -> provider::Plan {
    let mut all = provider::Plan { overloads: routing.overloads.clone(), ..Default::default() };
    let mut left = Vec::from_iter(plans.iter().map(|(name, plan)| (*name, plan.visits.iter())));
    for visit in &routing.visits {
        let staffed =
            left.iter_mut().find(|own| *own.0 == visit.provider).and_then(|own| own.1.next());
        all.visits.extend(
            staffed.map(|own| provider::StaffedVisit {
                provider: visit.provider.clone(),
                ..own.clone()
            }),
        );
    }
    for &(name, plan) in plans {
        all.stations.extend(
            plan.stations
                .iter()
                .map(|own| provider::StationDuty { provider: name.clone(), ..own.clone() }),
        );
        all.shift_needs.extend(
            plan.shift_needs
                .iter()
                .map(|own| provider::ShiftNeed { provider: name.clone(), ..own.clone() }),
        );
    }
    all.costs = plans.iter().filter_map(|own| own.1.costs).reduce(sum);
    all
}

fn sum(one: provider::Costs, other: provider::Costs) -> provider::Costs {
    provider::Costs {
        labour_cost: two_decimals(one.labour_cost + other.labour_cost),
        late_cost: two_decimals(one.late_cost + other.late_cost),
        change_cost: two_decimals(one.change_cost + other.change_cost),
        provider_cost: two_decimals(one.provider_cost + other.provider_cost),
        income: two_decimals(one.income + other.income),
    }
}
