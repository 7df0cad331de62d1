//! Commands that make a case from the files that planners already have.

mod bts;
mod fleets;
mod folder;
mod options;
mod provider;
mod records;
mod scenarios;
mod ssim;
mod zones;

use anyhow::Result;
use clap::{Args, Subcommand};

pub(crate) use zones::Zones;

// Other headings for the columns that several tables have.
pub(crate) const ORIGIN: &[&str] = &[
    "origin_airport",
    "from",
    "orig",
    "departure_airport",
    "dep_airport",
    "departure_station",
    "adep",
];
pub(crate) const DESTINATION: &[&str] = &[
    "destination_airport",
    "dest",
    "to",
    "arrival_airport",
    "arr_airport",
    "arrival_station",
    "ades",
];
pub(crate) const TAIL: &[&str] = &[
    "tail_number",
    "tail_num",
    "tail_no",
    "registration",
    "reg",
    "aircraft_registration",
    "aircraft_id",
];
pub(crate) const FLEET: &[&str] =
    &["fleet_type", "subfleet", "aircraft_type", "ac_type", "equipment", "type"];

/// The commands that prepare a case, for a program that offers them beside its own.
#[derive(Subcommand)]
#[non_exhaustive]
pub enum DataCommand {
    /// Write an airline folder from on-time records or a schedule file
    #[command(
        after_help = "Example:\n  tailpact import bts 2008.csv.gz --carrier F9 --from 2008-03-24 --days 7 --out case/airline"
    )]
    Import(Import),
    /// Write delay scenarios, learnt from history or drawn from a stated distribution
    #[command(
        after_help = "Example:\n  tailpact scenarios case/airline --history 2008.csv.gz --until 2008-03-23 --out case/airline/delays.csv"
    )]
    Scenarios(scenarios::Scenarios),
    /// Write an invented provider that fits an airline's stations, to start from
    #[command(
        after_help = "Example:\n  tailpact starter-provider case/airline --out case/provider"
    )]
    StarterProvider(provider::StarterProvider),
}

#[derive(Args)]
pub struct Import {
    #[command(subcommand)]
    source: Source,
}

#[derive(Subcommand)]
enum Source {
    /// From the on-time records of the US Bureau of Transportation Statistics
    #[command(
        after_help = "Example:\n  tailpact import bts 2008.csv.gz --carrier F9 --from 2008-03-24 --days 7 --tails plane-data.csv --out case/airline"
    )]
    Bts(bts::Bts),
    /// From a schedule in the format of IATA's SSIM, chapter 7
    #[command(
        after_help = "Example:\n  tailpact import ssim summer.ssim --from 2005-07-04 --days 7 --out case/airline"
    )]
    Ssim(ssim::Ssim),
}

impl DataCommand {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Import(Import { source: Source::Bts(command) }) => command.run(),
            Self::Import(Import { source: Source::Ssim(command) }) => command.run(),
            Self::Scenarios(command) => command.run(),
            Self::StarterProvider(command) => command.run(),
        }
    }
}

/// The first few of `items`, for a message.
fn some_of<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 20;
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A sentence for each count that is not zero, each after a space.
fn tally(counts: &[(&str, usize)]) -> String {
    let counts = counts.iter().filter(|(_, count)| *count > 0);
    counts.map(|(what, count)| format!(" {what}: {count}.")).collect()
}
