//! Prices and penalties that differ by customer.

use tailpact_proto::provider::v1::{Case, Customer};
use tailpact_service_runtime::has_name;
use tailpact_shared_model::{Money, name_key};

/// Whose terms a `client` gets that has `stated` a name. Terms that name a client are for no other.
pub(crate) fn entitled<'a>(case: &'a Case, client: &str, stated: &str) -> Option<&'a Customer> {
    let is_its_own =
        |customer: &&Customer| !customer.client.is_empty() && has_name(client, &customer.client);
    let by_name =
        named(case, stated).filter(|customer| customer.client.is_empty() || is_its_own(customer));
    by_name.filter(is_its_own).or_else(|| case.customers.iter().find(is_its_own)).or(by_name)
}

pub(crate) fn named<'a>(case: &'a Case, name: &str) -> Option<&'a Customer> {
    case.customers.iter().find(|customer| name_key(&customer.name) == name_key(name))
}

/// Puts `customer`'s terms in the place of the usual ones.
pub(crate) fn apply(customer: &Customer, case: &mut Case) {
    let scaled = |price: f64| (price * customer.price_factor.unwrap_or(1.0)).min(Money::MAX_RATE);
    case.late_cost_per_minute = customer.late_cost_per_minute.or(case.late_cost_per_minute);
    for station in &mut case.stations {
        station.price = customer.price.or(station.price).map(scaled);
        station.price_per_hour = customer.price_per_hour.or(station.price_per_hour).map(scaled);
        station
            .prices
            .retain(|work, _| customer.prices.keys().all(|own| name_key(own) != name_key(work)));
        station.prices.extend(customer.prices.clone());
        station.prices.values_mut().for_each(|price| *price = scaled(*price));
    }
}
