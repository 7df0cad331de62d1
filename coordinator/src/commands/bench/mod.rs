//! `tailpact bench`.

mod once;
mod table;

use std::{
    collections::BTreeMap,
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use tailpact_service_runtime::print;

use once::Measurement;
pub(super) use once::Once;
use table::{Reference, Runs};

#[derive(Args)]
pub(super) struct Bench {
    /// A folder of cases, or one case
    cases: PathBuf,
    /// Costs to compare with, as JSON: {"CASE": {"alone": 1, "leader": {"airline": 1, "provider": 1}}}
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Run seeds 1 to this, and print the means
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// Measure only the airline alone, or only the negotiation
    #[arg(long, value_enum)]
    only: Option<Mode>,
    /// After each negotiation, let the airline search afresh for twice as long against the final answer
    #[arg(long)]
    challenge: bool,
    /// Threads for each run [default: every core]
    #[arg(long)]
    threads: Option<u32>,
    /// Seconds for each run [default: effort follows the size of the case]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mode {
    Alone,
    Negotiated,
}

impl Bench {
    pub(super) fn run(self) -> Result<()> {
        let mut references = self.references()?;
        let mut all = Vec::new();
        for case in self.find_cases()? {
            let whole = case.canonicalize()?;
            let name = whole.file_name().unwrap_or_default().to_string_lossy().into_owned();
            all.push(Runs {
                reference: references.remove(&name).unwrap_or_default(),
                alone: self.measure(&case, Mode::Alone)?,
                negotiated: self.measure(&case, Mode::Negotiated)?,
                name,
            });
        }
        Ok(print(&table::tables(&all))?)
    }

    fn references(&self) -> Result<BTreeMap<String, Reference>> {
        let Some(path) = &self.reference else {
            return Ok(BTreeMap::new());
        };
        let read = || {
            anyhow::Ok(serde_json::from_str(
                fs::read_to_string(path)?.trim_start_matches('\u{feff}'),
            )?)
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    fn find_cases(&self) -> Result<Vec<PathBuf>> {
        let entries = fs::read_dir(&self.cases)
            .with_context(|| format!("cannot read {}", self.cases.display()))?;
        let folders = entries.flatten().map(|entry| entry.path()).chain([self.cases.clone()]);
        let mut cases: Vec<_> = folders.filter(|folder| folder.join("airline").is_dir()).collect();
        ensure!(!cases.is_empty(), "{} holds no case", self.cases.display());
        cases.sort();
        Ok(cases)
    }

    fn measure(&self, case: &Path, mode: Mode) -> Result<Vec<Measurement>> {
        let seeds = (1..=self.seeds).filter(|_| self.only.is_none_or(|only| only == mode));
        let run = |seed: u64| {
            tracing::info!(?case, seed, negotiated = mode == Mode::Negotiated, "measuring");
            let mut command = Command::new(env::current_exe()?);
            command.args(["bench-once", "--log-level=warn", &format!("--seed={seed}")]);
            command.args(self.threads.map(|threads| format!("--threads={threads}")));
            command.args(self.time_limit.map(|seconds| format!("--time-limit={seconds}")));
            command.args((mode == Mode::Negotiated).then_some("--negotiate"));
            command.args(self.challenge.then_some("--challenge"));
            let output = command.arg("--").arg(case).stderr(Stdio::inherit()).output()?;
            ensure!(output.status.success(), "{} failed with seed {seed}", case.display());
            Ok(serde_json::from_slice(&output.stdout)?)
        };
        seeds.map(run).collect()
    }
}
