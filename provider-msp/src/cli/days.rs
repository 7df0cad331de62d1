//! The flags for a run of dates.

use clap::Args;
use tailpact_proto::provider::v1 as wire;

#[derive(Args)]
pub(super) struct DaysArgs {
    /// Only the shifts that start on this local date, such as 2027-01-12, or on the --days from then on
    #[arg(long, env = "TAILPACT_WORK_DATE", value_parser = date)]
    date: Option<jiff::civil::Date>,
    /// How many days [default: 1]
    #[arg(long, env = "TAILPACT_WORK_DAYS", requires = "date", value_parser = clap::value_parser!(i32).range(1..=400))]
    days: Option<i32>,
}

impl DaysArgs {
    pub(super) fn on_wire(&self) -> Option<wire::Days> {
        self.date.map(|date| wire::Days { first_date: date.to_string(), days: self.days })
    }
}

fn date(text: &str) -> Result<jiff::civil::Date, &'static str> {
    text.parse().map_err(|_| "must be a date such as 2027-01-12")
}
