//! `import bts`.

use std::{collections::HashMap, path::PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use tailpact_input_files::Reading;
use tailpact_service_runtime::print;

use super::{
    fleets::TailList,
    folder::{FolderArgs, Imported, Leg},
    options::{Period, TableArgs},
    records::{Operation, Records, Selection},
};
use crate::summary::tally;

#[derive(Args)]
pub(super) struct Bts {
    /// On-time records in the Data Expo, TranStats or Kaggle layout: plain, gzipped, zipped or xlsx
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The airline's code in the records, such as F9
    #[arg(long, value_name = "CODE")]
    carrier: String,
    #[command(flatten)]
    period: Period,
    /// A table with the columns tail, and fleet or model [default: one fleet]
    #[arg(long, value_name = "FILE")]
    tails: Option<PathBuf>,
    #[command(flatten)]
    folder: FolderArgs,
    #[command(flatten)]
    tables: TableArgs,
}

impl Bts {
    pub(super) fn run(self) -> Result<()> {
        self.folder.probe()?;
        let (conventions, zones) = (self.tables.conventions(), self.tables.airports.zones());
        let (carrier, dates) = (self.carrier.to_ascii_uppercase(), self.period.dates());
        let is_carrier = |code: &str| code.eq_ignore_ascii_case(&carrier);
        let selection = Selection { carrier: &is_carrier, dates: dates.clone() };
        let mut reading = Reading::default();
        let records = Records::read(&mut reading, &self.files, (&conventions, &zones), &selection);
        let tails =
            self.tails.as_ref().map(|path| TailList::read(&mut reading, path, &conventions));
        reading.finish(Ok(()))?;
        let operations = &records.operations;
        ensure!(
            !operations.is_empty(),
            "{carrier} has no flight from {} to {}; {}",
            dates.start(),
            dates.end(),
            records.on_offer()
        );

        let mut legs = legs(operations, &carrier);
        let assumed = match tails.zip(self.tails) {
            Some((list, path)) => {
                list.assign(&mut legs).map_err(|cause| anyhow!("{} {cause}", path.display()))?
            }
            None => Some("any aircraft can fly any flight; give --tails for fleets".to_owned()),
        };
        let cancelled = operations.iter().filter(|operation| operation.cancelled).count();
        let account = records.account() + &tally(&[("Kept, though cancelled", cancelled)]);
        let imported = Imported { legs, dates, zones, account, assumed: Vec::from_iter(assumed) };
        Ok(print(&self.folder.write(imported)?)?)
    }
}

fn legs(operations: &[Operation], carrier: &str) -> Vec<Leg> {
    let mut legs: Vec<Leg> = Vec::new();
    let mut last_of_tail = HashMap::new();
    for operation in operations {
        if !operation.tail.is_empty()
            && let Some(previous) = last_of_tail.insert(&operation.tail, legs.len())
        {
            legs[previous].onward = Some(legs.len());
        }
        let number = operation.number.strip_prefix(carrier).unwrap_or(&operation.number);
        legs.push(Leg {
            designator: format!("{carrier}{number}"),
            date: operation.date,
            origin: operation.origin.clone(),
            destination: operation.destination.clone(),
            departure: operation.departure,
            arrival: operation.arrival,
            fleet: carrier.to_owned(),
            tail: operation.tail.clone(),
            onward: None,
        });
    }
    legs
}
