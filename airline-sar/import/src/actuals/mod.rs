//! `import actuals`.

mod flown;
mod movements;
mod news;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_airline_case::{read_actual_cells, read_schedule};
use tailpact_input_files::{Output, Reading};
use tailpact_service_runtime::print;
use tailpact_shared_model::Minute;

use crate::options::TableArgs;
use news::News;

#[derive(Args)]
pub(super) struct Actuals {
    /// Tables of flights as flown, in BTS's layouts or any other, or text with MVT and DIV messages. Later
    /// messages correct earlier ones, and the tables
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The airline's folder, whose flights they tell of
    #[arg(long, value_name = "DIR")]
    airline: PathBuf,
    /// Where to write the table, which a re-plan reads as actuals.csv in that folder. If it exists, its rows of
    /// other flights are kept
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Keep only what was known by then, to replay a day from records [default: all]
    #[arg(long, value_name = "TIME")]
    now: Option<Minute>,
    /// Only these airlines' rows of a table [default: all]
    #[arg(long, value_name = "CODE,...")]
    carrier: Option<String>,
    /// Pass over the tails that the files give, so that the earlier plan's tails count as having flown
    #[arg(long)]
    without_tails: bool,
    #[command(flatten)]
    tables: TableArgs,
}

impl Actuals {
    pub(super) fn run(self) -> Result<()> {
        Output::probe(&self.out)?;
        let schedule = read_schedule(&self.airline)?;
        let (mut news, mut reading) = (News::new(&schedule.case), Reading::default());
        let (messages, tables): (Vec<_>, Vec<_>) =
            self.files.iter().cloned().partition(|path| movements::are_in(path));
        ensure!(
            !tables.is_empty() || self.carrier.is_none(),
            "--carrier chooses rows of a table, and these files hold messages"
        );
        let mut account = Vec::new();
        if !tables.is_empty() {
            account.push(flown::read(&self, &tables, &mut reading, &mut news)?);
        }
        if !messages.is_empty() {
            account.push(movements::read(&messages, &mut reading, &mut news));
        }
        let exists = self.out.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
        let earlier = if exists { read_actual_cells(&self.out, &mut reading) } else { Vec::new() };
        reading.finish(Ok(()))?;
        let account = account.join("\n");
        ensure!(
            !news.is_empty(),
            "the files tell of none of the flights in {}. {account}",
            self.airline.display()
        );
        let (table, written) = news.table(self.now, !self.without_tails, earlier)?;
        let mut output = Output::default();
        output.add(&self.out, &table)?;
        output.commit()?;
        Ok(print(&format!("{account}\nWrote {}: {written}", self.out.display()))?)
    }
}
