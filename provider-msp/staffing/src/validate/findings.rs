//! How each kind of work overruns, as it is stated or as past jobs show it.

use std::collections::BTreeMap;

use tailpact_shared_model::{FaultKind, Faults, MAX_WORKLOAD_HOURS, name_key};

use super::check_count;
use crate::{
    case,
    findings::{Distribution, Findings},
};

/// A job may grow to eleven times its size.
const MAX_PERCENT: f64 = 1000.0;
const MAX_OVERRUNS: usize = 1000;

pub(super) fn read(given: &case::Workforce, faults: &mut Faults) -> Findings {
    let mut stated = BTreeMap::new();
    for (index, findings) in given.findings.iter().enumerate() {
        let at = format!("findings[{index}]");
        check_count(
            faults,
            &format!("{at}.overruns"),
            "overruns",
            findings.overruns.len(),
            MAX_OVERRUNS,
        );
        let outcomes = Vec::from_iter(findings.overruns.iter().enumerate().map(
            |(nth, &(percent, chance))| {
                let field = |key: &str| format!("{at}.overruns[{nth}].{key}");
                (
                    faults.number(field("percent"), percent, 0.0..=MAX_PERCENT) / 100.0,
                    faults.number(field("chance"), chance, 0.0..=1.0),
                )
            },
        ));
        let all: f64 = outcomes.iter().map(|&(_, chance)| chance).sum();
        if all > 1.0 + 1e-9 {
            faults.add(
                FaultKind::Conflict,
                format_args!("{at}.overruns"),
                format!("the chances come to {all:.3}, which is over 1"),
            );
        }
        if stated
            .insert(name_key(findings.work).into_owned(), Distribution::new(outcomes))
            .is_some()
        {
            faults.add(
                FaultKind::Duplicate,
                format_args!("{at}.work"),
                "this work has findings already",
            );
        }
    }
    let mut past = BTreeMap::<String, Vec<f64>>::new();
    for (row, job) in given.past_jobs.iter().enumerate() {
        let field = |key: &str| format!("past_jobs[{row}].{key}");
        let planned =
            faults.number(field("planned_hours"), job.planned_hours, 0.01..=MAX_WORKLOAD_HOURS);
        let most = if job.planned_hours == Some(planned) { planned } else { MAX_WORKLOAD_HOURS }
            * (1.0 + MAX_PERCENT / 100.0);
        let actual = faults.number(field("actual_hours"), job.actual_hours, 0.0..=most);
        let key = name_key(job.work).into_owned();
        if stated.contains_key(&key) {
            faults.add(
                FaultKind::Conflict,
                field("work"),
                "provider.toml states the findings of this work; keep the one or the other",
            );
        }
        past.entry(key).or_default().push((actual / planned - 1.0).max(0.0));
    }
    // Work that has no jobs of its own is taken to be like all of them.
    if !past.is_empty() && !past.contains_key("") && !stated.contains_key("") {
        past.insert(String::new(), past.values().flatten().copied().collect());
    }
    let learnt = |(work, shares): (String, Vec<f64>)| {
        (
            work,
            Distribution::new(
                shares.iter().map(|&share| (share, 1.0 / shares.len() as f64)).collect(),
            ),
        )
    };
    stated.extend(past.into_iter().map(learnt));
    Findings(stated)
}
