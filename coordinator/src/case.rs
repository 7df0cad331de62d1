//! A case folder, with every company's files.

use std::{fs, path::Path};

use anyhow::{Context, Result, anyhow, bail, ensure};
use tailpact_checker::Checker;
use tailpact_input_files::{EarlierPlan, InputError};
use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{Faults, MAX_PROVIDERS, Minute, same_airport};
use tracing::warn;

use crate::idle_terms;

#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) airline: airline_sar::Folder,
    pub(crate) providers: Providers,
}

/// By name. That of the folder `provider` is empty.
#[derive(Clone)]
pub(crate) struct Providers(pub(crate) Vec<(String, provider_msp::Folder)>);

impl Case {
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        require_folder(folder)?;
        let airline = airline_sar::Folder::read(&folder.join("airline"), None);
        let (airline, providers) = InputError::both(airline, Providers::read(folder)?)?;
        idle_terms::warn_of(airline.case(), providers.cases());
        Ok(Self { airline, providers })
    }

    pub(crate) fn checker(&self) -> Checker<'_> {
        Checker::among(self.airline.planned(), self.providers.cases()).after(self.airline.past())
    }

    /// For a `command` that can take no more than one provider.
    pub(crate) fn with_one_provider(folder: &Path, command: &str) -> Result<Self> {
        let case = Self::read(folder)?;
        ensure!(
            case.providers.0.len() == 1,
            "{command} takes a case with one provider, and this has {}",
            case.providers.0.len()
        );
        Ok(case)
    }

    /// As of `now`. Each company learns what the others know of late aircraft: when they landed, and how long
    /// a handover takes.
    pub(crate) fn resume(
        folder: &Path,
        earlier: &mut EarlierPlan,
        now: Option<Minute>,
    ) -> Result<Self> {
        require_folder(folder)?;
        let providers = Providers::read(folder)?;
        earlier.handover_minutes = providers.as_ref().ok().and_then(Providers::longest_handover);
        let airline = airline_sar::Folder::read_from(
            &folder.join("airline"),
            None,
            Some(earlier.airline(now)),
        );
        let (airline, providers) = InputError::both(airline, providers)?;
        idle_terms::warn_of(airline.case(), providers.cases());
        Ok(Self { providers: providers.resumed(earlier, now, &airline)?, airline })
    }
}

impl Providers {
    pub(crate) fn are_in(case: &Path) -> bool {
        ["provider", "providers"].iter().any(|name| case.join(name).is_dir())
    }

    /// The inner error has the faults in their files, to be told with the airline's.
    pub(crate) fn read(case: &Path) -> Result<Result<Self, InputError>> {
        let (sole, several) = (case.join("provider"), case.join("providers"));
        if !several.is_dir() {
            return Ok(
                provider_msp::Folder::read(&sole).map(|folder| Self(vec![(String::new(), folder)]))
            );
        }
        ensure!(
            !sole.join("provider.toml").exists(),
            "{} has both provider and providers; move the first into the second",
            case.display()
        );
        let mut all = Ok(Vec::new());
        for name in names(&several)? {
            let folder = provider_msp::Folder::read(&several.join(&name));
            all = InputError::both(all, folder).map(|(mut all, folder)| {
                all.push((name, folder));
                all
            });
        }
        Ok(all.map(Self))
    }

    pub(crate) fn cases(&self) -> impl Iterator<Item = (&str, &provider::Case)> {
        self.0.iter().map(|(name, folder)| (name.as_str(), folder.case()))
    }

    /// On the terms that any of them has for `customer`. It is an error if none has any.
    pub(crate) fn for_customer(mut self, customer: Option<&str>) -> Result<Self> {
        let Some(customer) = customer else { return Ok(self) };
        let on_terms =
            Vec::from_iter(self.0.iter().map(|(_, folder)| folder.for_customer(customer)));
        if let Some(Err(faults)) = on_terms.first().filter(|_| on_terms.iter().all(Result::is_err))
        {
            bail!("{faults}");
        }
        for ((_, folder), on_terms) in self.0.iter_mut().zip(on_terms) {
            on_terms.into_iter().for_each(|on_terms| *folder = on_terms);
        }
        Ok(self)
    }

    pub(crate) fn longest_handover(&self) -> Option<i32> {
        self.cases().filter_map(|(_, case)| case.handover_minutes).max()
    }

    pub(crate) fn resumed(
        self,
        earlier: &EarlierPlan,
        now: Option<Minute>,
        airline: &airline_sar::Folder,
    ) -> Result<Self> {
        let begun = airline.past().map(|past| &past.past_visits[..]);
        let resumed = |(name, folder): (String, provider_msp::Folder)| {
            let mut replan = earlier.provider(&name, now, begun);
            // A plan that names nobody has other providers' stations too.
            if !name.is_empty() {
                replan.visits.retain(|work| {
                    folder.case().stations.iter().any(|at| same_airport(&at.airport, &work.station))
                });
            }
            let folder = folder
                .resumed(replan)
                .map_err(|faults| anyhow!("the earlier plan's work cannot be used: {faults}"))?;
            Ok((name, folder))
        };
        self.0.into_iter().map(resumed).collect::<Result<_>>().map(Self)
    }
}

/// Of the folders in `providers`, in order.
fn names(providers: &Path) -> Result<Vec<String>> {
    let (mut names, place) = (Vec::new(), providers.display());
    for entry in fs::read_dir(providers).with_context(|| format!("cannot read {place}"))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut faults = Faults::default();
        if name.starts_with('.') || !path.is_dir() {
            warn!(name, "passed over in providers, since it is no provider's folder");
        } else if !faults.name("name", &name)
            || name != name.trim()
            || name.contains(['=', ';', ':', '\\'])
        {
            bail!(
                "{place}: {name:?} cannot be a provider's name; it must be short and have none of = ; : \\"
            );
        } else {
            names.push(name);
        }
    }
    ensure!(
        (1..=MAX_PROVIDERS).contains(&names.len()),
        "{place} must have a folder for each provider, from 1 to {MAX_PROVIDERS}, but has {}",
        names.len()
    );
    names.sort();
    Ok(names)
}

pub(crate) fn require_folder(folder: &Path) -> Result<()> {
    ensure!(
        folder.join("airline").is_dir(),
        "{} is not a case: it has no folder named airline; `tailpact example DIR` writes one",
        folder.display()
    );
    Ok(())
}
