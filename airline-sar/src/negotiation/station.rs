//! What the airline knows of one of the provider's stations.

use serde::{Deserialize, Serialize};
use tailpact_shared_model::Minute;

use super::{
    asks::choices,
    paces::{Lateness, Pace},
    room::Room,
};
use crate::search::Booking;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Station {
    /// By workload, then the fastest first. None for a workload means that it does no such checks.
    pub(super) paces: Vec<Pace>,
    pub(super) room: Room,
}

impl Station {
    pub(super) fn paces_for(&self, workload: usize) -> &[Pace] {
        let [from, to] = [workload, workload + 1]
            .map(|bound| self.paces.partition_point(|pace| pace.workload < bound));
        &self.paces[from..to]
    }

    /// The pace that the provider works at if it is not hurried.
    pub(super) fn natural_pace(
        &self,
        workload: usize,
        lateness: &Lateness,
        window: i32,
    ) -> Option<Pace> {
        let paces = self.paces_for(workload);
        let natural = choices(paces, lateness, i32::MAX, 0.0);
        paces.get(natural.iter().rfind(|choice| choice.window <= window)?.pace).copied()
    }

    /// `first` is the number of this station's first half hour among all.
    pub(super) fn booking(&self, first: usize, arrival: Minute, pace: Pace) -> Booking {
        let slots = self.room.slots(arrival, pace.turnaround);
        Booking {
            first: (first + slots.start) as u32,
            end: (first + slots.end) as u32,
            share: pace.share,
        }
    }
}
