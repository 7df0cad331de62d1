//! One of the providers that the airline chooses among.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use tailpact_shared_model::{Money, Prices};

use super::{
    knowledge::{Knowledge, Landing},
    numbering::Numbering,
};
use crate::negotiation::market::{self, Occasion};

#[derive(Serialize, Deserialize)]
pub(super) struct Supplier {
    name: String,
    stations: Vec<String>,
    prices: Prices,
    knowledge: Knowledge,
    /// From earlier releases, by their numbering: an aircraft and its slot, or a ground time.
    #[serde(default, skip_serializing)]
    turned_down: BTreeSet<(Option<usize>, usize)>,
    /// By aircraft and number.
    #[serde(default)]
    refused_slots: Vec<(usize, usize)>,
    #[serde(default)]
    refused_after: Vec<Landing>,
    accepted_hours: f64,
    most_hours: Option<f64>,
    aversion: Money,
}

impl From<&market::Supplier> for Supplier {
    fn from(live: &market::Supplier) -> Self {
        let (mut refused_slots, mut refused_after) = (Vec::new(), Vec::new());
        for &occasion in &live.turned_down {
            match occasion {
                Occasion::Slot { aircraft, slot } => refused_slots.push((aircraft, slot)),
                Occasion::After(landing) => refused_after.push(landing.into()),
            }
        }
        Self {
            name: live.name.clone(),
            stations: live.stations.clone(),
            prices: live.prices.clone(),
            knowledge: (&live.knowledge).into(),
            turned_down: BTreeSet::new(),
            refused_slots,
            refused_after,
            accepted_hours: live.accepted_hours,
            most_hours: live.most_hours,
            aversion: live.aversion,
        }
    }
}

impl Supplier {
    pub(super) fn open(self, numbering: &Numbering) -> market::Supplier {
        let numbered =
            self.turned_down.into_iter().filter_map(|(aircraft, number)| match aircraft {
                Some(aircraft) => numbering
                    .slots(aircraft)
                    .nth(number)
                    .map(|slot| Occasion::Slot { aircraft, slot }),
                None => Some(Occasion::After(numbering.landing(number))),
            });
        let slots = self
            .refused_slots
            .into_iter()
            .map(|(aircraft, slot)| Occasion::Slot { aircraft, slot });
        let after = self.refused_after.into_iter().map(|landing| Occasion::After(landing.into()));
        market::Supplier {
            name: self.name,
            stations: self.stations,
            prices: self.prices,
            knowledge: self.knowledge.open(numbering),
            turned_down: numbered.chain(slots).chain(after).collect(),
            accepted_hours: self.accepted_hours,
            most_hours: self.most_hours,
            aversion: self.aversion,
        }
    }
}
