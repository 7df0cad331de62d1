//! What a provider names that the airline's case does not have. It may be for another customer, so it
//! is no fault. But a slip would look just the same.

use std::collections::{BTreeSet, HashSet};

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{airport_key, name_key};
use tracing::warn;

pub(crate) fn warn_of<'a>(
    airline: &airline::Case,
    providers: impl Iterator<Item = (&'a str, &'a provider::Case)>,
) {
    let flown = airline.flights.iter().flat_map(|flight| [&flight.origin, &flight.destination]);
    let parked = airline.aircraft.iter().map(|aircraft| &aircraft.airport);
    let booked = airline.slots.iter().map(|slot| &slot.station);
    let airports: HashSet<_> =
        flown.chain(parked).chain(booked).map(|name| airport_key(name)).collect();
    let checks = airline.settings.iter().flat_map(|settings| &settings.check_types);
    let tasks = airline.tasks.iter().map(|task| &task.task);
    let work: HashSet<_> =
        checks.map(|check| &check.name).chain(tasks).map(|name| name_key(name)).collect();
    for (name, case) in providers {
        let provider = Some(name).filter(|name| !name.is_empty());
        let (served, idle): (Vec<_>, Vec<_>) = (case.stations.iter())
            .partition(|station| airports.contains(&airport_key(&station.airport)));
        let idle = BTreeSet::from_iter(idle.iter().map(|station| &station.airport));
        if !idle.is_empty() {
            warn!(
                provider,
                "provider.toml has stations that are no airports of this case: {idle:?}"
            );
        }
        let priced = served.iter().flat_map(|station| station.prices.keys());
        let priced = priced.chain(case.customers.iter().flat_map(|terms| terms.prices.keys()));
        let is_unknown = |key: &&String| !key.is_empty() && !work.contains(&name_key(key));
        let stated = case.findings.iter().map(|findings| &findings.work);
        let overrun = stated.chain(case.past_jobs.iter().map(|job| &job.work));
        let unknown = BTreeSet::from_iter(overrun.filter(is_unknown));
        if !unknown.is_empty() {
            warn!(
                provider,
                "findings or past jobs name no check or task of this case: {unknown:?}"
            );
        }
        let unknown = BTreeSet::from_iter(priced.filter(is_unknown));
        if !unknown.is_empty() {
            warn!(
                provider,
                "prices in provider.toml name no check or task of this case, and so apply to \
                 nothing: {unknown:?}"
            );
        }
    }
}
