//! The earlier plan that `--previous` and `--now` name.

use std::{collections::BTreeSet, path::Path};

use anyhow::{Context, Result, ensure};
use tailpact_input_files::EarlierPlan;
use tailpact_proto::provider::v1 as wire;
use tailpact_service_runtime::ReplanArgs;
use tracing::info;

use crate::{folder::folder_name, service::PARTY};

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
