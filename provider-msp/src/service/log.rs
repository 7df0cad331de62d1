//! What the provider logs of each round. It is the provider's own, and has its costs.

use tailpact_service_runtime::log_visits_of;
use tracing::info;

use super::{PARTY, costs};
use crate::negotiation::{DearerVisit, Decline, Review};

const NAMED_VISITS: usize = 10;

pub(super) fn log_round(provider: Option<&str>, negotiation: &str, round: u32, review: &Review) {
    let staffing = &review.staffing;
    let costs = costs(staffing.costs, review.income);
    info!(
        party = PARTY,
        provider,
        negotiation,
        round,
        accepts = review.accepts,
        plan_changed = review.plan_changed,
        visits = staffing.assignments.len(),
        refused = staffing.assignments.iter().filter(|assigned| assigned.is_none()).count(),
        labour_cost = costs.labour_cost,
        late_cost = costs.late_cost,
        provider_cost = costs.provider_cost,
        income = Some(costs.income).filter(|&income| income > 0.0),
        "round"
    );
    if let Some(Decline { limit, excess, dearer }) = &review.decline {
        info!(
            party = PARTY,
            provider,
            negotiation,
            round,
            limit = limit.to_the_cent(),
            excess = excess.to_the_cent(),
            dearer_visits = dearer.len(),
            dearest = Vec::from_iter(dearer.iter().take(NAMED_VISITS).map(describe)).join("; "),
            "declined"
        );
    }
    log_visits_of((PARTY, provider), negotiation, round, &staffing.proposal, &staffing.answer);
}

fn describe(DearerVisit { tail, station, arrival, is_new, more }: &DearerVisit) -> String {
    let new = if *is_new { " (new)" } else { "" };
    format!("{tail} at {station} {arrival} +{:.2}{new}", more.to_the_cent())
}
