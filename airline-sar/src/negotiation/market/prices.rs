//! What the search expects to pay: at each station, the least that any provider charges.

use std::collections::BTreeMap;

use tailpact_routing::{Problem, internal::Terms};
use tailpact_shared_model::Money;

use super::Market;

impl Market {
    pub(in crate::negotiation) fn priced(&self, problem: &Problem, mut terms: Terms) -> Terms {
        if self
            .suppliers
            .iter()
            .all(|supplier| supplier.prices.0.is_empty() && supplier.aversion == Money::ZERO)
        {
            return terms;
        }
        let least = |airport: usize, kind: usize, hours: f64, name: Option<&str>| {
            let able = Vec::from_iter(
                self.suppliers.iter().filter(|supplier| supplier.does(problem, airport, kind)),
            );
            let prices = able
                .iter()
                .map(|supplier| supplier.prices.of(&problem.airports[airport], hours, name));
            let aversion = able.iter().map(|supplier| supplier.aversion).min();
            prices.min().unwrap_or_default() + aversion.unwrap_or_default()
        };
        // Work that differs only in its name is priced alike here, and exactly once it is proposed.
        let items = problem.rules.tails.iter().flat_map(|tail| tail.programme.useful_items());
        let names = BTreeMap::from_iter(
            items.filter(|_| problem.programme.names_work).map(|item| (item.kind, &*item.name)),
        );
        for (airport, kind) in problem.wanted_work() {
            let hours = problem.programme.kinds[kind].workload_hours;
            terms.services[airport][kind].price =
                least(airport, kind, hours, names.get(&kind).copied());
        }
        terms
    }
}
