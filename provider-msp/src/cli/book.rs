//! `provider-msp book` and `provider-msp restaff`. Both may run beside the service.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_input_files::Output;
use tailpact_proto::provider::v1::{self as wire, workforce_service_server::WorkforceService};
use tailpact_report::{PAGE, accounts_table, add_book, add_work, case_name, page, promise_line};
use tailpact_service_runtime::{Progress, SolveArgs, Solving, StateArgs, invalid, json, print};
use tailpact_shared_model::Minute;
use tonic::Request;

use super::days::DaysArgs;
use crate::{
    book::{self, Entry, Wanted},
    folder::Folder,
    rostering::Dates,
    service::{PARTY, Service, accounts},
};

#[derive(Args)]
pub(super) struct Book {
    /// The folder with provider.toml. With it, the work lists in local time and the shifts' sheets are written too
    provider_dir: Option<PathBuf>,
    /// Where to write book.csv, promises.csv, customers.csv and the rest
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    days: DaysArgs,
    #[command(flatten)]
    state: StateArgs,
}

#[derive(Args)]
pub(super) struct Restaff {
    /// The folder with provider.toml, and with today's absences.csv
    provider_dir: PathBuf,
    /// Staff from this time on, such as 2027-01-12T15:00Z. Of work that is under way, the rest is staffed
    #[arg(long, value_name = "TIME")]
    now: Minute,
    /// An aircraft that lands so many minutes late for its next visit. Put CUSTOMER/ before a tail that several have
    #[arg(long, value_name = "TAIL=MINUTES", value_parser = late_aircraft)]
    late: Vec<wire::LateAircraft>,
    /// Leave the book as it is, and only show what would change
    #[arg(long)]
    dry_run: bool,
    /// Where to write the work lists, the shifts' sheets and promises.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    days: DaysArgs,
    #[command(flatten)]
    state: StateArgs,
    #[command(flatten)]
    solving: SolveArgs,
}

fn late_aircraft(text: &str) -> Result<wire::LateAircraft, &'static str> {
    let form = "must be a tail and whole minutes, as in AC07=120 or Nile/AC07=120";
    let (aircraft, minutes) = text.rsplit_once('=').ok_or(form)?;
    let (customer, tail) = aircraft.rsplit_once('/').unwrap_or(("", aircraft));
    Ok(wire::LateAircraft {
        tail: tail.to_owned(),
        customer: customer.to_owned(),
        minutes: Some(minutes.parse().map_err(|_| form)?),
    })
}

impl Book {
    pub(super) async fn run(self) -> Result<()> {
        let (days, folder) =
            (self.days.on_wire(), self.provider_dir.as_deref().map(Folder::read).transpose()?);
        ensure!(
            days.is_none() || folder.is_some(),
            "--date needs the provider's folder, for its shifts and time zones"
        );
        let service = Service::new(
            folder,
            Solving::from(&SolveArgs::default()),
            self.state.open_existing(PARTY).await?,
        );
        let dates = Dates::read(days.as_ref()).map_err(invalid)?;
        let book = service
            .book(&dates.map_or_else(Wanted::all, |dates| Wanted::beside(dates.around())))
            .await?;
        let work = match &self.provider_dir {
            Some(_) => {
                let request = wire::GetWorkRequest { case_id: String::new(), days };
                service.get_work(Request::new(request)).await?.into_inner().work.unwrap_or_default()
            }
            None => as_stored(&book),
        };
        let (mut bookings, mut output) = (book.bookings(), Output::default());
        if dates.is_some() {
            keep_those_of(&work, &mut bookings);
        }
        add_book(&mut output, &self.out, &bookings)?;
        write(output, &self.out, self.provider_dir.as_deref(), &work)?;
        print(&format!(
            "Bookings: {}, with {} visits. They are in {}.",
            bookings.len(),
            bookings.iter().map(|booking| booking.visits.len()).sum::<usize>(),
            self.out.join("book.csv").display()
        ))?;
        if !work.changed.is_empty() {
            print(&format!(
                "Booked visits that no longer fit the provider's files: {}. The lists have them waiting for room; run `provider-msp restaff`.",
                work.changed.len()
            ))?;
        }
        summarise(&work, &self.out, self.provider_dir.is_some())
    }
}

impl Restaff {
    pub(super) async fn run(self) -> Result<()> {
        let folder = Folder::read(&self.provider_dir)?;
        Output::probe(&self.out.join(PAGE))?;
        let service = Service::new(
            Some(folder),
            Solving::from(&self.solving),
            self.state.open_existing(PARTY).await?,
        );
        let request = wire::RestaffRequest {
            now: Some(self.now.into()),
            late: self.late,
            dry_run: self.dry_run,
            days: self.days.on_wire(),
            ..Default::default()
        };
        let progress = Progress::show();
        let work =
            service.restaff(Request::new(request)).await?.into_inner().work.unwrap_or_default();
        drop(progress);
        write(Output::default(), &self.out, Some(&self.provider_dir), &work)?;
        let stored =
            if self.dry_run { "The book is left as it was." } else { "The book has them now." };
        print(&format!(
            "Visits with another team or other times: {}. {stored}",
            work.changed.len()
        ))?;
        if self.days.on_wire().is_none() {
            print("Of the visits that are not over by now:")?;
        }
        summarise(&work, &self.out, true)
    }
}

fn as_stored(book: &book::Book) -> wire::Work {
    let shown = |(heading, entry): (_, &Entry)| entry.shown(heading);
    wire::Work {
        plan: Some(wire::Plan { visits: book.visits().map(shown).collect(), ..Default::default() }),
        accounts: accounts(book.visits(), 0.0),
        broken: book.visits().filter(|(_, entry)| entry.is_broken).map(shown).collect(),
        ..Default::default()
    }
}

fn keep_those_of(work: &wire::Work, bookings: &mut Vec<wire::Booking>) {
    let key = |visit: &wire::StaffedVisit| {
        (visit.customer.clone(), visit.negotiation_id.clone(), visit.tail.clone(), visit.arrival)
    };
    let listed = HashSet::<_>::from_iter(
        work.plan.iter().flat_map(|plan| &plan.visits).chain(&work.broken).map(key),
    );
    bookings.retain_mut(|booking| {
        booking.visits.retain(|visit| listed.contains(&key(visit)));
        !booking.visits.is_empty()
    });
}

/// The page needs the provider's `folder`.
fn write(mut output: Output, out: &Path, folder: Option<&Path>, work: &wire::Work) -> Result<()> {
    add_work(&mut output, out, work)?;
    if let Some(folder) = folder {
        let (name, currency) = (case_name(&work.name, folder), work.currency.clone());
        let mut side = json(&wire::GetPlanResponse {
            plan: work.plan.clone(),
            name,
            currency,
            ..Default::default()
        })?;
        side["book"] = json(&wire::Work { plan: None, ..work.clone() })?;
        output.add(&out.join(PAGE), page(None, Some(side)).as_bytes())?;
    }
    Ok(output.commit()?)
}

fn summarise(work: &wire::Work, out: &Path, has_page: bool) -> Result<()> {
    if !work.accounts.is_empty() {
        print(&accounts_table(&work.accounts))?;
        print(&match work.broken.len() {
            0 => "Every promise holds.".to_owned(),
            count => format!("Promises that no longer hold: {count}."),
        })?;
    }
    for visit in &work.broken {
        visit.promise.iter().try_for_each(|promise| {
            print(&format!("  {}: {}", visit.customer, promise_line(promise)))
        })?;
    }
    if has_page {
        print(&format!("Open {} for the work of each shift.", out.join(PAGE).display()))?;
    }
    Ok(())
}
