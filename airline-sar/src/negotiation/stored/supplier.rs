//! One of the providers that the airline chooses among.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use tailpact_shared_model::{Money, Prices};

use super::knowledge::Knowledge;
use crate::negotiation::market;

#[derive(Serialize, Deserialize)]
pub(super) struct Supplier {
    name: String,
    stations: Vec<String>,
    prices: Prices,
    knowledge: Knowledge,
    turned_down: BTreeSet<(Option<usize>, usize)>,
    accepted_hours: f64,
    most_hours: Option<f64>,
    aversion: Money,
}

impl From<&market::Supplier> for Supplier {
    fn from(live: &market::Supplier) -> Self {
        Self {
            name: live.name.clone(),
            stations: live.stations.clone(),
            prices: live.prices.clone(),
            knowledge: (&live.knowledge).into(),
            turned_down: live.turned_down.clone(),
            accepted_hours: live.accepted_hours,
            most_hours: live.most_hours,
            aversion: live.aversion,
        }
    }
}

impl From<Supplier> for market::Supplier {
    fn from(stored: Supplier) -> Self {
        Self {
            name: stored.name,
            stations: stored.stations,
            prices: stored.prices,
            knowledge: stored.knowledge.into(),
            turned_down: stored.turned_down,
            accepted_hours: stored.accepted_hours,
            most_hours: stored.most_hours,
            aversion: stored.aversion,
        }
    }
}
