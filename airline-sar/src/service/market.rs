//! The providers, as the coordinator tells of them.

use std::collections::HashMap;

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{NoPlan, Reason};
use tailpact_service_runtime::{invalid, required};
use tailpact_shared_model::{FaultKind, Faults, MAX_PROVIDERS, Minute, Prices};
use tonic::Status;

use crate::{
    folder::Validated,
    negotiation::{Opinion, Supplier},
};

pub(super) fn suppliers(given: &[wire::Provider]) -> Result<Vec<Supplier>, Status> {
    let (mut faults, mut all) = (Faults::default(), Vec::new());
    faults.number("providers", Some(given.len()), 0..=MAX_PROVIDERS);
    for (index, provider) in given.iter().enumerate().take(MAX_PROVIDERS) {
        let at = format!("providers[{index}]");
        if given.len() > 1 || !provider.name.is_empty() {
            faults.name(format_args!("{at}.name"), &provider.name);
        }
        if given[..index].iter().any(|other| other.name == provider.name) {
            faults.add(FaultKind::Duplicate, format_args!("{at}.name"), "is given twice");
        }
        match Prices::try_from(provider.prices.clone()) {
            Ok(prices) => {
                all.push(Supplier::new(provider.name.clone(), provider.stations.clone(), prices))
            }
            Err(more) => faults.extend(more.within(&at)),
        }
    }
    faults.or(all).map_err(invalid)
}

/// A slot that names a provider cannot be had from any other.
pub(super) fn require_providers_of_slots(
    case: &Validated,
    suppliers: &[Supplier],
) -> Result<(), NoPlan> {
    let is_unknown =
        |name: &String| !name.is_empty() && suppliers.iter().all(|supplier| supplier.name != *name);
    let has_names = suppliers.iter().any(|supplier| !supplier.name.is_empty());
    let slots = case.planned().slots.iter().filter(|slot| has_names && is_unknown(&slot.provider));
    let causes = Vec::from_iter(slots.map(|slot| {
        format!(
            "a slot of tail {:?} is with {:?}, which is none of the providers",
            slot.tail, slot.provider
        )
    }));
    if causes.is_empty() { Ok(()) } else { Err(NoPlan::new(Reason::Impossible, causes)) }
}

/// By tail and the leg before, those of the plan that a re-plan starts from.
pub(super) fn earlier_providers_after(case: &Validated) -> HashMap<(String, String), String> {
    let visits = case
        .planned()
        .replan
        .iter()
        .flat_map(|replan| &replan.visits)
        .filter(|visit| !visit.provider.is_empty());
    visits
        .map(|visit| ((visit.tail.clone(), visit.after.clone()), visit.provider.clone()))
        .collect()
}

/// The same by tail and arrival.
pub(super) fn earlier_providers(case: &Validated) -> HashMap<(String, Minute), String> {
    let visits = case
        .history
        .iter()
        .flat_map(|history| &history.visits)
        .filter(|visit| !visit.provider.is_empty());
    visits
        .filter_map(|visit| Some(((visit.tail.clone(), visit.arrival?), visit.provider.clone())))
        .collect()
}

/// One for each of so many `suppliers`, or the one provider's where there are none.
pub(super) fn opinions(
    request: wire::ReviewRequest,
    suppliers: usize,
) -> Result<Vec<Opinion>, Status> {
    let mut faults = Faults::default();
    if request.reviews.len() != suppliers {
        let message = format!("there are {} for {suppliers} providers", request.reviews.len());
        faults.add(FaultKind::Conflict, "reviews", message);
    }
    let mut reviews = faults.or(request.reviews).map_err(invalid)?;
    if reviews.is_empty() {
        reviews.push(wire::ProviderReview {
            accepts: request.provider_accepts,
            outlook: request.outlook,
            stake: request.stake,
        });
    }
    let opinion = |review: wire::ProviderReview| {
        Ok(Opinion {
            accepts: review.accepts,
            outlook: required("outlook", review.outlook)?,
            stake: review.stake.unwrap_or_default().try_into().map_err(invalid)?,
        })
    };
    reviews.into_iter().map(opinion).collect()
}

/// What a repeated call is known by. An earlier release's coordinator passed on no steering.
pub(super) fn without_steering(request: &wire::ReviewRequest) -> wire::ReviewRequest {
    let mut request = request.clone();
    let outlooks = request
        .reviews
        .iter_mut()
        .flat_map(|review| &mut review.outlook)
        .chain(&mut request.outlook);
    outlooks.flat_map(|outlook| &mut outlook.stations).for_each(|station| station.steering = None);
    request
}
