//! Why a proposal is declined, for the provider's own log.

use std::collections::HashMap;

use tailpact_shared_model::{Minute, Money};
use tailpact_staffing::{Problem, internal::Staffing};

pub(crate) struct Decline {
    /// The most that the provider would have accepted, and how far above that the proposal is.
    pub(crate) limit: Money,
    pub(crate) excess: Money,
    /// The visits that are new or cost more than in the plan that sets the limit, by how much more.
    pub(crate) dearer: Vec<DearerVisit>,
}

pub(crate) struct DearerVisit {
    pub(crate) tail: String,
    pub(crate) station: String,
    pub(crate) arrival: Minute,
    pub(crate) is_new: bool,
    pub(crate) more: Money,
}

impl Decline {
    pub(super) fn of(
        problem: &Problem,
        [baseline, proposed]: [&Staffing; 2],
        limit: Money,
    ) -> Self {
        let keys = baseline.proposal.visits.iter().map(|visit| (&visit.tail, visit.arrival));
        let before = HashMap::<_, _>::from_iter(keys.zip(baseline.visit_costs(problem)));
        let costs = proposed.proposal.visits.iter().zip(proposed.visit_costs(problem));
        let mut dearer = Vec::from_iter(costs.map(|(visit, cost)| {
            let before = before.get(&(&visit.tail, visit.arrival));
            DearerVisit {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                arrival: visit.arrival,
                is_new: before.is_none(),
                more: cost - before.copied().unwrap_or_default(),
            }
        }));
        dearer.retain(|visit| visit.more > Money::ZERO);
        dearer.sort_by_key(|visit| std::cmp::Reverse(visit.more));
        Self { limit, excess: proposed.costs.total() - limit, dearer }
    }
}
