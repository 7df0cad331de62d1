//! `tailpact example`.

use std::{collections::BTreeMap, fs, path::PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_input_files::Output;
use tailpact_service_runtime::print;

macro_rules! bundled {
    ($folder:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../", $folder, "/", $name)))),*]
    };
}

const PLAIN: &[(&str, &str)] = bundled!(
    "example":
    "airline/airline.toml",
    "airline/flights.csv",
    "airline/aircraft.csv",
    "airline/delays.csv",
    "provider/provider.toml"
);

const WITH_RULES: &[(&str, &str)] = bundled!(
    "example-rules":
    "airline/airline.toml",
    "airline/flights.csv",
    "airline/aircraft.csv",
    "airline/delays.csv",
    "airline/rules/connections.csv",
    "airline/rules/bans.csv",
    "airline/rules/slots.csv",
    "airline/rules/outages.csv",
    "airline/rules/ends.csv",
    "provider/provider.toml",
    "provider/rules/booked.csv"
);

/// It has the flights and delays of the first.
const PROGRAMME: &[(&str, &str)] = bundled!(
    "example-programme":
    "airline/airline.toml", "airline/aircraft.csv", "airline/counters.csv", "airline/rules/tasks.csv",
    "airline/rules/slots.csv", "provider/provider.toml"
);

/// They take the place of the first example's provider.
const PROVIDERS: &[(&str, &str)] = bundled!(
    "example-providers": "providers/delta/provider.toml", "providers/oasis/provider.toml"
);

/// It takes the place of the programme's provider.
const WORKFORCE: &[(&str, &str)] = bundled!(
    "example-workforce":
    "provider/provider.toml", "provider/people.csv", "provider/roster.csv", "provider/absences.csv",
    "provider/past_jobs.csv", "provider/needs.csv", "provider/wishes.csv"
);

/// It takes the place of the first example's provider.
const PAYROLL: &[(&str, &str)] = bundled!("example-payroll": "provider/provider.toml");

#[derive(Args)]
pub(super) struct Example {
    /// The folder to write it to
    dir: PathBuf,
    /// Write the second example, which has two fleets and uses every planning rule
    #[arg(long)]
    rules: bool,
    /// Write the third example, with daily, weekly and A checks, tasks and licensed engineers
    #[arg(long, conflicts_with = "rules")]
    programme: bool,
    /// Write the first example with two providers, who publish prices and both work at the hub
    #[arg(long, conflicts_with_all = ["rules", "programme"])]
    providers: bool,
    /// Write the third example with a provider that has people, rosters, breaks, overtime, findings and customers
    #[arg(long, conflicts_with_all = ["rules", "programme", "providers"])]
    workforce: bool,
    /// Write the first example with a provider that pays for every rostered hour, and has its heads chosen
    #[arg(long, conflicts_with_all = ["rules", "programme", "providers", "workforce"])]
    payroll: bool,
}

impl Example {
    pub(super) fn run(self) -> Result<()> {
        let mut files =
            BTreeMap::from_iter(if self.rules { WITH_RULES } else { PLAIN }.iter().copied());
        files
            .extend(if self.programme || self.workforce { PROGRAMME } else { &[] }.iter().copied());
        files.extend(if self.workforce { WORKFORCE } else { &[] }.iter().copied());
        files.extend(if self.payroll { PAYROLL } else { &[] }.iter().copied());
        if self.providers {
            files.retain(|name, _| name.starts_with("airline/"));
            files.extend(PROVIDERS.iter().copied());
        }
        for (name, contents) in &files {
            let path = self.dir.join(name);
            let differs = path.exists()
                && fs::read(&path).ok().is_none_or(|found| found != contents.as_bytes());
            ensure!(
                !differs,
                "{} exists and is not the example's; choose another folder",
                path.display()
            );
        }
        let mut output = Output::default();
        for (name, contents) in files {
            output.add(&self.dir.join(name), contents.as_bytes())?;
        }
        output.commit()?;
        let dir = self.dir.display();
        Ok(print(&format!("Wrote the example case. Next: tailpact run {dir} --out out"))?)
    }
}
