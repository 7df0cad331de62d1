//! `provider-msp roster`.

use std::{path::PathBuf, time::Instant};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_input_files::{Output, Reading, Table};
use tailpact_proto::provider::v1 as wire;
use tailpact_report::add_roster;
use tailpact_service_runtime::{
    Budget, SolveArgs, Solving, StateArgs, invalid, print, solve_in_foreground,
};

use super::{days::DaysArgs, earlier::chosen_shifts};
use crate::{
    files::TABLES,
    folder::Folder,
    rostering::{ToCover, make_roster},
    service::{PARTY, Service},
};

#[derive(Args)]
#[command(mut_arg("date", |date| date.help("The first date to roster, such as 2027-01-11 [default: the dates of --plan, or else of needs.csv, or else of the book]")))]
pub(super) struct Roster {
    /// The folder with provider.toml and people.csv
    provider_dir: PathBuf,
    /// Where to write the roster. It keeps the rows that the folder's roster.csv has for other dates
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    days: DaysArgs,
    /// Cover the work that is booked in the service's state too
    #[arg(long)]
    book: bool,
    /// Cover the heads that this plan or staffing chose for the shifts with max_workers
    #[arg(long, value_name = "FILE", env = "TAILPACT_PLAN")]
    plan: Option<PathBuf>,
    #[command(flatten)]
    state: StateArgs,
    #[command(flatten)]
    solving: SolveArgs,
}

impl Roster {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let (Folder { problem: case, .. }, solving) =
            (Folder::read(&self.provider_dir)?, Solving::from(&self.solving));
        let other_table = TABLES
            .iter()
            .filter(|&&table| table != "roster")
            .map(|table| Table::find(&mut Reading::default(), &self.provider_dir, table));
        let mut inputs = other_table
            .chain([self.provider_dir.join("provider.toml")])
            .filter_map(|file| file.canonicalize().ok());
        ensure!(
            inputs.all(|file| self.out.canonicalize().ok() != Some(file)),
            "{} is another of the provider's files; choose a different --out",
            self.out.display()
        );
        Output::probe(&self.out)?;
        let (days, mut to_cover, mut absences) =
            (self.days.on_wire(), ToCover::default(), Vec::new());
        if self.book {
            let service = Service::new(None, solving, self.state.open_existing(PARTY).await?);
            (to_cover, absences) = service.booked_work(days.as_ref()).await?;
        } else if self.state.is_given() {
            tracing::warn!("the state is not read; add --book to cover the booked work");
        }
        if let Some(plan) = &self.plan {
            to_cover.shifts = chosen_shifts(plan, &self.provider_dir, &case)?;
        }
        let make = move |budget: &Budget| {
            let case = case.amended("", &absences).map_err(invalid)?;
            make_roster(
                (&case.case, &case.stations),
                days.as_ref(),
                &to_cover,
                solving.seed,
                budget,
            )
            .map_err(invalid)
        };
        let made = solve_in_foreground(solving, began, make).await?;
        let mut output = Output::default();
        add_roster(&mut output, &self.out, &made.roster)?;
        output.commit()?;

        made.notes.iter().for_each(|note| tracing::warn!("{note}"));
        let days = made.days.unwrap_or_default();
        print(&format!(
            "The roster for {} from {} is in {}. It costs {:.2}: heads too few or too many {:.2}, wishes {:.2}.",
            if days.days() == 1 { "1 day".to_owned() } else { format!("{} days", days.days()) },
            days.first_date,
            self.out.display(),
            made.cover_cost + made.wish_cost,
            made.cover_cost,
            made.wish_cost
        ))?;
        print(&match made.shortages.len() {
            0 => "No shift is short.".to_owned(),
            count => format!("Shortages: {count}."),
        })?;
        for wire::Shortage { station, date, shift, licences, needed, rostered } in &made.shortages {
            let with = if licences.is_empty() {
                String::new()
            } else {
                format!(" with {}", licences.join(" or "))
            };
            print(&format!("  {station}, {date}, {shift}: {rostered} of {needed}{with}"))?;
        }
        let short = String::from_iter(made.short_hours.iter().map(|short| {
            format!(
                "\n  {:?} has {} of {} hours",
                short.name, short.rostered_hours, short.least_hours
            )
        }));
        ensure!(
            short.is_empty(),
            "no roster was found that gives everybody their least hours:{short}"
        );
        Ok(())
    }
}
