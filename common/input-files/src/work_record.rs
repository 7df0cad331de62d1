//! A visit's `work` in the JSON files: what it needs of a station beside its workload.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tailpact_proto::exchange::v1 as wire;
use tailpact_shared_model::WorkPackage;

use crate::json::Object;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct WorkRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    max_team: Option<i32>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    licences: BTreeMap<String, i32>,
    hangar: bool,
}

impl From<&WorkPackage> for WorkRecord {
    fn from(work: &WorkPackage) -> Self {
        Self { max_team: work.max_team, licences: work.licences.clone(), hangar: work.hangar }
    }
}

impl From<&wire::WorkPackage> for WorkRecord {
    fn from(work: &wire::WorkPackage) -> Self {
        Self { max_team: work.max_team, licences: work.licences.clone(), hangar: work.hangar }
    }
}

impl From<WorkRecord> for wire::WorkPackage {
    fn from(WorkRecord { max_team, licences, hangar }: WorkRecord) -> Self {
        Self { max_team, licences, hangar, ..Self::default() }
    }
}

/// The package of `visit`, with the names that stand beside its `work`.
pub(crate) fn read(visit: &mut Object) -> Option<wire::WorkPackage> {
    let work: WorkRecord = visit.optional("work")?;
    let [checks, tasks] = ["checks", "tasks"].map(|key| visit.optional(key).unwrap_or_default());
    Some(wire::WorkPackage { checks, tasks, ..work.into() })
}
