//! What was learnt from the provider. Airports go by their position when sorted by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use tailpact_routing::internal as live;
use tailpact_shared_model::{Band, Minute};

use super::numbering::Numbering;
use crate::negotiation::{knowledge, lean, quotes, room, station};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Knowledge {
    stations: Option<BTreeMap<usize, Station>>,
    /// Earlier releases wrote these two, by their numbering, in place of the two that follow.
    #[serde(default, skip_serializing)]
    surprises: BTreeMap<(usize, i32), f64>,
    #[serde(default, skip_serializing)]
    refused: BTreeSet<usize>,
    #[serde(default)]
    surprises_after: Vec<(Landing, i32, f64)>,
    #[serde(default)]
    refused_after: Vec<Landing>,
    #[serde(default)]
    waived_slots: BTreeSet<(usize, usize)>,
    reasons: BTreeSet<String>,
    #[serde(default)]
    unquoted: BTreeSet<usize>,
    #[serde(default)]
    refused_slots: BTreeSet<String>,
    #[serde(default)]
    slots_impossible: bool,
}

impl From<&knowledge::Knowledge> for Knowledge {
    fn from(live: &knowledge::Knowledge) -> Self {
        Self {
            stations: live.stations.as_ref().map(|all| {
                all.iter().map(|(&airport, station)| (airport, station.into())).collect()
            }),
            surprises_after: live
                .surprises
                .iter()
                .map(|(&(landing, window), &minutes)| (landing.into(), window, minutes))
                .collect(),
            refused_after: live.refused.iter().map(|&landing| landing.into()).collect(),
            waived_slots: live.waived_slots.clone(),
            reasons: live.reasons.clone(),
            unquoted: live.unquoted.clone(),
            refused_slots: live.refused_slots.clone(),
            slots_impossible: live.slots_impossible,
            ..Self::default()
        }
    }
}

impl Knowledge {
    pub(super) fn open(self, numbering: &Numbering) -> knowledge::Knowledge {
        let numbered = self
            .surprises
            .into_iter()
            .map(|((stop, window), minutes)| ((numbering.landing(stop), window), minutes));
        let surprises = self
            .surprises_after
            .into_iter()
            .map(|(landing, window, minutes)| ((landing.into(), window), minutes));
        let refused = self.refused.into_iter().map(|stop| numbering.landing(stop));
        knowledge::Knowledge {
            stations: self.stations.map(|all| {
                all.into_iter().map(|(airport, station)| (airport, station.into())).collect()
            }),
            surprises: numbered.chain(surprises).collect(),
            refused: refused.chain(self.refused_after.into_iter().map(Into::into)).collect(),
            reasons: self.reasons,
            unquoted: self.unquoted,
            waived_slots: self.waived_slots,
            refused_slots: self.refused_slots,
            slots_impossible: self.slots_impossible,
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Landing {
    Flight(usize),
    Start(usize),
    /// At an airport, at a time.
    Ferry(usize, Minute),
}

impl From<live::Landing> for Landing {
    fn from(live: live::Landing) -> Self {
        match live {
            live::Landing::Flight(flight) => Self::Flight(flight),
            live::Landing::Start(aircraft) => Self::Start(aircraft),
            live::Landing::Ferry { airport, arrival } => Self::Ferry(airport, arrival),
        }
    }
}

impl From<Landing> for live::Landing {
    fn from(stored: Landing) -> Self {
        match stored {
            Landing::Flight(flight) => Self::Flight(flight),
            Landing::Start(aircraft) => Self::Start(aircraft),
            Landing::Ferry(airport, arrival) => Self::Ferry { airport, arrival },
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Station {
    paces: Vec<Quote>,
    room: Room,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pools: BTreeMap<String, Vec<i32>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lean: Option<Lean>,
}

#[derive(Serialize, Deserialize)]
struct Lean {
    pace: Vec<f64>,
    pauses: bool,
    bands: Vec<Band>,
    load: Vec<f64>,
}

impl From<&station::Station> for Station {
    fn from(live: &station::Station) -> Self {
        Self {
            paces: live.quotes.iter().map(Into::into).collect(),
            room: (&live.room).into(),
            pools: live.pools.clone(),
            lean: live.lean.clone().map(|lean::Lean { pace, pauses, bands, load }| Lean {
                pace,
                pauses,
                bands,
                load,
            }),
        }
    }
}

impl From<Station> for station::Station {
    fn from(stored: Station) -> Self {
        Self {
            quotes: stored.paces.into_iter().map(Into::into).collect(),
            room: stored.room.into(),
            pools: stored.pools,
            lean: stored.lean.map(|Lean { pace, pauses, bands, load }| lean::Lean {
                pace,
                pauses,
                bands,
                load,
            }),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Quote {
    #[serde(default)]
    workload: usize,
    #[serde(default)]
    window: i32,
    turnaround: i32,
    share: i32,
    tolerated: f64,
}

impl From<&quotes::TurnaroundQuote> for Quote {
    fn from(live: &quotes::TurnaroundQuote) -> Self {
        Self {
            workload: live.kind,
            window: live.window,
            turnaround: live.turnaround,
            share: live.share,
            tolerated: live.tolerated,
        }
    }
}

impl From<Quote> for quotes::TurnaroundQuote {
    fn from(stored: Quote) -> Self {
        Self {
            kind: stored.workload,
            window: stored.window,
            turnaround: stored.turnaround,
            share: stored.share,
            tolerated: stored.tolerated,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Room {
    start: Minute,
    half_hours: Vec<HalfHour>,
}

impl From<&room::Room> for Room {
    fn from(live: &room::Room) -> Self {
        Self { start: live.start, half_hours: live.half_hours.iter().map(Into::into).collect() }
    }
}

impl From<Room> for room::Room {
    fn from(stored: Room) -> Self {
        Self {
            start: stored.start,
            half_hours: stored.half_hours.into_iter().map(Into::into).collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct HalfHour {
    published: f64,
    correction: f64,
    surcharge: f64,
    #[serde(default)]
    at_ceiling: bool,
}

impl From<&room::HalfHour> for HalfHour {
    fn from(live: &room::HalfHour) -> Self {
        Self {
            published: live.published,
            correction: live.correction,
            surcharge: live.surcharge,
            at_ceiling: live.at_ceiling,
        }
    }
}

impl From<HalfHour> for room::HalfHour {
    fn from(stored: HalfHour) -> Self {
        Self {
            published: stored.published,
            correction: stored.correction,
            surcharge: stored.surcharge,
            at_ceiling: stored.at_ceiling,
        }
    }
}
