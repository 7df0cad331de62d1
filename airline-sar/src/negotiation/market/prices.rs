//! What the search expects to pay: at each station, the least that any provider charges.

use std::collections::BTreeMap;

use tailpact_routing::{Problem, internal::Terms};
use tailpact_shared_model::Money;

use super::Market;

impl Market {
    pub(in crate::negotiation) fn priced(&self, problem: &Problem, mut terms: Terms) -> Terms {
        if self.suppliers.iter().all(|own| own.prices.0.is_empty() && own.aversion == Money::ZERO) {
            return terms;
        }
        let least = |airport: usize, kind: usize, hours: f64, name: Option<&str>| {
            let able = Vec::from_iter(
                self.suppliers.iter().filter(|own| own.does(problem, airport, kind)),
            );
            let prices =
                able.iter().map(|own| own.prices.of(&problem.airports[airport], hours, name));
            let aversion = able.iter().map(|own| own.aversion).min();
            prices.min().unwrap_or_default() + aversion.unwrap_or_default()
        };
        let airports = 0..problem.airports.len();
        let Some(programme) = &problem.programme else {
            let workloads = || problem.check.workloads.iter().enumerate();
            let at = |airport| {
                Vec::from_iter(workloads().map(|(kind, &hours)| least(airport, kind, hours, None)))
            };
            let prices = Vec::from_iter(airports.map(at));
            terms.charge(|stop| {
                prices[problem.stop(stop).airport][problem.checks_at(stop).workload]
            });
            return terms;
        };
        // Work that differs only in its name is priced alike here, and exactly once it is proposed.
        let items = problem.rules.tails.iter().flat_map(|tail| &tail.programme.items);
        let names = BTreeMap::from_iter(items.map(|item| (item.kind, &*item.name)));
        let at = |airport| {
            let kinds = programme.kinds.iter().enumerate();
            kinds
                .map(|(kind, own)| {
                    least(airport, kind, own.workload_hours, names.get(&kind).copied())
                })
                .collect()
        };
        terms.work.prices = airports.map(at).collect();
        terms
    }
}
