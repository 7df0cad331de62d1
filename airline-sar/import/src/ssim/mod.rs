//! `import ssim`.

mod file;
mod legs;
mod record;
#[cfg(test)]
mod tests;

use std::{collections::BTreeSet, path::PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use tailpact_airline_case::Zones;
use tailpact_service_runtime::print;

use super::{
    folder::{FolderArgs, Imported},
    options::Period,
};
use crate::summary::{some_of, tally};
use file::File;

#[derive(Args)]
pub(super) struct Ssim {
    /// The schedule: plain, gzipped or zipped
    file: PathBuf,
    #[command(flatten)]
    period: Period,
    /// Only this airline's flights [default: all, each airline with fleets of its own]
    #[arg(long, value_name = "CODE")]
    carrier: Option<String>,
    #[command(flatten)]
    folder: FolderArgs,
}

impl Ssim {
    pub(super) fn run(self) -> Result<()> {
        self.folder.probe()?;
        let (file, name, dates) =
            (File::read(&self.file)?, self.file.display(), self.period.dates());
        let cut_short = file.is_cut_short();
        let mut records = file.legs;
        let all = records.len();
        ensure!(all > 0, "{name} has no flight leg records (type 3)");
        if let Some(carrier) = &self.carrier {
            let carriers: BTreeSet<_> = records.iter().map(|leg| leg.carrier.clone()).collect();
            records.retain(|leg| leg.carrier.eq_ignore_ascii_case(carrier));
            ensure!(
                !records.is_empty(),
                "{name} has no flight of {carrier}; choose a --carrier from {}",
                some_of(carriers)
            );
        }
        let unfolded = legs::unfold(&records, &dates);
        if unfolded.legs.is_empty() {
            let first = records.iter().filter_map(|leg| leg.first).min();
            let last = records.iter().filter_map(|leg| leg.last).max();
            let span = first
                .zip(last)
                .map(|(first, last)| format!("; its periods run from {first} to {last}"));
            bail!(
                "{name} has no flight from {} to {}{}",
                dates.start(),
                dates.end(),
                span.unwrap_or_default()
            );
        }
        let account = format!("Read {all} leg records.")
            + &tally(&[
                ("Of other carriers", all - records.len()),
                ("Flown on other dates only", unfolded.idle),
                ("Legs given twice, which count once", unfolded.repeated),
            ]);
        let mut assumed = Vec::new();
        if !unfolded.conflicts.is_empty() {
            let pairs =
                unfolded.conflicts.iter().map(|(kept, other)| format!("{kept} over {other}"));
            assumed.push(format!(
                "of two records that disagree on one leg, the first is right (line {})",
                some_of(pairs)
            ));
        }
        if cut_short {
            assumed.push(
                "the file is whole, though it ends with no trailer record (type 5)".to_owned(),
            );
        }
        let imported =
            Imported { legs: unfolded.legs, dates, zones: Zones::default(), account, assumed };
        Ok(print(&self.folder.write(imported)?)?)
    }
}
