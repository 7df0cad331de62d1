//! The earlier plan that `--previous` and `--now` name, or `--plan`.

use std::{collections::BTreeSet, path::Path};

use anyhow::{Context, Result, ensure};
use tailpact_input_files::EarlierPlan;
use tailpact_proto::provider::v1 as wire;
use tailpact_service_runtime::ReplanArgs;
use tailpact_shared_model::Faults;
use tailpact_staffing::internal::ChosenShift;
use tracing::info;

use crate::{
    folder::{Validated, folder_name},
    message::read_shifts,
    service::PARTY,
};

/// Of a plan with several providers, the one that has the folder's name.
pub(super) fn replan(args: &ReplanArgs, folder: Option<&Path>) -> Result<Option<wire::Replan>> {
    let Some(earlier) = EarlierPlan::for_provider(args.previous.as_deref(), args.now)? else {
        return Ok(None);
    };
    let name = own_name(
        earlier.providers(),
        folder.context("--previous and --now need the provider's folder")?,
    )?;
    Ok(Some(earlier.provider(&name, args.now, None)))
}

/// Those that hold on every day are given for each of the plan's dates too.
pub(super) fn chosen_shifts(
    plan: &Path,
    folder: &Path,
    case: &Validated,
) -> Result<Vec<ChosenShift>> {
    let earlier = EarlierPlan::for_provider(Some(plan), None)?.unwrap_or_default();
    let (name, mut faults) = (own_name(earlier.providers(), folder)?, Faults::default());
    let mut shifts =
        read_shifts(&earlier.provider(&name, None, None).shifts, "shifts", &mut faults);
    faults.or(()).with_context(|| plan.display().to_string())?;
    ensure!(
        !shifts.is_empty(),
        "{} has no shifts; heads are chosen only for shifts with max_workers, whose people are not rostered yet",
        plan.display()
    );
    let alike = Vec::from_iter(shifts.iter().filter(|shift| shift.date.is_none()).cloned());
    shifts.extend(earlier.planned_days().iter().flat_map(|&days| case.dated(&alike, days)));
    Ok(shifts)
}

/// Which of the providers that a file has `named` is this one. Empty if it names none.
pub(super) fn own_name(named: BTreeSet<&str>, folder: &Path) -> Result<String> {
    if named.is_empty() {
        return Ok(String::new());
    }
    let name = folder_name(folder);
    ensure!(
        named.contains(&*name),
        "the visits are for the providers {named:?}, but this one's folder is called {name:?}"
    );
    info!(party = PARTY, provider = &*name, "only this provider's visits are read");
    Ok(name)
}
