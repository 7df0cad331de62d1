//! What was learnt from the provider. Airports go by their position when sorted by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use tailpact_shared_model::Minute;

use crate::negotiation::{knowledge, quotes, room, station};

#[derive(Serialize, Deserialize)]
pub(super) struct Knowledge {
    stations: Option<BTreeMap<usize, Station>>,
    surprises: BTreeMap<(usize, i32), f64>,
    refused: BTreeSet<usize>,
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
            stations: live
                .stations
                .as_ref()
                .map(|all| all.iter().map(|(&at, own)| (at, own.into())).collect()),
            surprises: live.surprises.clone(),
            refused: live.refused.clone(),
            reasons: live.reasons.clone(),
            unquoted: live.unquoted.clone(),
            refused_slots: live.refused_slots.clone(),
            slots_impossible: live.slots_impossible,
        }
    }
}

impl From<Knowledge> for knowledge::Knowledge {
    fn from(stored: Knowledge) -> Self {
        Self {
            stations: stored
                .stations
                .map(|all| all.into_iter().map(|(at, own)| (at, own.into())).collect()),
            surprises: stored.surprises,
            refused: stored.refused,
            reasons: stored.reasons,
            unquoted: stored.unquoted,
            refused_slots: stored.refused_slots,
            slots_impossible: stored.slots_impossible,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Station {
    paces: Vec<Quote>,
    room: Room,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pools: BTreeMap<String, Vec<i32>>,
}

impl From<&station::Station> for Station {
    fn from(live: &station::Station) -> Self {
        Self {
            paces: live.quotes.iter().map(Into::into).collect(),
            room: (&live.room).into(),
            pools: live.pools.clone(),
        }
    }
}

impl From<Station> for station::Station {
    fn from(stored: Station) -> Self {
        Self {
            quotes: stored.paces.into_iter().map(Into::into).collect(),
            room: stored.room.into(),
            pools: stored.pools,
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
            workload: live.workload,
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
            workload: stored.workload,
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
