//! The heads that a plan has chosen for a shift.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tailpact_proto::provider::v1::ChosenShift;

use crate::json::Object;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlanShift {
    pub station: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub provider: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub date: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roster: Option<u32>,
    pub start: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub end: String,
    pub workers: i32,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub licences: BTreeMap<String, i32>,
}

impl PlanShift {
    pub(crate) fn read(shift: &mut Object) -> Self {
        Self {
            station: shift.required("station"),
            provider: shift.optional("provider").unwrap_or_default(),
            name: shift.optional("name").unwrap_or_default(),
            date: shift.optional("date").unwrap_or_default(),
            roster: shift.optional("roster"),
            start: shift.required("start"),
            end: shift.optional("end").unwrap_or_default(),
            workers: shift.required("workers"),
            licences: shift.optional("licences").unwrap_or_default(),
        }
    }
}

impl From<ChosenShift> for PlanShift {
    fn from(
        ChosenShift { station, start, workers, end, date, roster, name, licences, provider }: ChosenShift,
    ) -> Self {
        Self {
            station,
            provider,
            name,
            date,
            roster: Some(roster).filter(|&roster| roster > 0),
            start,
            end,
            workers,
            licences,
        }
    }
}

impl From<PlanShift> for ChosenShift {
    fn from(
        PlanShift { station, provider, name, date, roster, start, end, workers, licences }: PlanShift,
    ) -> Self {
        Self {
            station,
            start,
            workers,
            end,
            date,
            roster: roster.unwrap_or(0),
            name,
            licences,
            provider,
        }
    }
}
