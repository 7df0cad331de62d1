//! The book as one plan, and rosters, for the provider's own tools and its commands alike.

use std::{sync::Arc, time::Instant};

use tailpact_proto::provider::v1::{self as wire, workforce_service_server::WorkforceService};
use tailpact_service_runtime::{Budget, Reply, from_client, invalid, reply};
use tailpact_shared_model::{Faults, MINUTES_PER_DAY, Minute, same_airport};
use tonic::{Request, Status};
use tracing::{info, warn};

use super::{
    PARTY, Service,
    restaffing::{land, restaff},
    work::work,
};
use crate::{
    book::{Book, Entry, Wanted},
    folder::Validated,
    message::read_shifts,
    rostering::{Dates, ToCover, make_roster},
};

/// An aircraft may be this late, so its visit may have been due so long before now.
const LOOKING_BACK: i32 = 15 * MINUTES_PER_DAY;

impl Service {
    /// What the book has for a roster of `days`, with the absences that it knows of.
    pub(crate) async fn booked_work(
        &self,
        days: Option<&wire::Days>,
    ) -> Result<(ToCover, Vec<wire::Absence>), Status> {
        let dates = Dates::read(days).map_err(invalid)?;
        let book = self
            .book(&dates.map_or_else(Wanted::all, |dates| Wanted::beside(dates.around())))
            .await?;
        let spans = || book.entries.values().map(Entry::span);
        let booked_span = spans().map(|span| span.0).min().zip(spans().map(|span| span.1).max());
        let (first, last) = dates.map(Dates::around).or(booked_span).unwrap_or_default();
        let shifts = book.shifts_between(first, last);
        Ok((
            ToCover {
                shifts,
                booked: Some(book.entries.into_values().map(|entry| entry.visit).collect()),
            },
            book.absences,
        ))
    }
}

#[tonic::async_trait]
impl WorkforceService for Service {
    async fn get_work(
        &self,
        request: Request<wire::GetWorkRequest>,
    ) -> Reply<wire::GetWorkResponse> {
        let (client, request) = from_client(request);
        let case = self.journal.cases.get(&client, &request.case_id).await?;
        let dates = Dates::read(request.days.as_ref()).map_err(invalid)?;
        let book = self
            .book(&dates.map_or_else(Wanted::all, |dates| Wanted::around(dates.around())))
            .await?;
        let view = move |_: &Budget| {
            let case = case.amended("", &book.absences).map_err(invalid)?;
            work(&case, book.clone(), &book, (dates, Minute::default()))
        };
        reply(wire::GetWorkResponse { work: Some(self.journal.workers.briefly(view).await?) })
    }

    async fn restaff(
        &self,
        request: Request<wire::RestaffRequest>,
    ) -> Reply<wire::RestaffResponse> {
        let (began, (client, request)) = (Instant::now(), from_client(request));
        let (solving, mut faults) =
            (self.journal.solving.with(request.options)?, Faults::default());
        let now = faults.time("now", request.now).unwrap_or_default();
        let dates = faults.and(Dates::read(request.days.as_ref())).map_err(invalid)?;
        let mut case = self.journal.cases.get(&client, &request.case_id).await?;
        if !request.absences.is_empty() {
            // They come first, so that a fault has its position in the request.
            let absences = [&request.absences[..], &case.case.absences].concat();
            case = self
                .journal
                .cases
                .validate(Some(wire::Case { absences, ..case.case.clone() }))
                .await?;
        }
        let (request, from) =
            (Arc::new(request), dates.map_or(now, |dates| now.min(dates.around().0)));
        let change = |before: Book| {
            let (case, request): (Arc<Validated>, _) = (case.clone(), request.clone());
            self.journal.workers.solve(solving.threads, solving.deadline(began), move |budget| {
                let mut book = before.clone();
                (book.now, book.absences) = (Some(now), case.absences_from(now));
                land(&mut book, &request.late, now, case.case.handover_minutes())
                    .map_err(invalid)?;
                let left = || book.entries.values().filter(|entry| entry.is_left_at(now));
                let is_served = |entry: &Entry| case.stations.iter().any(|station| same_airport(&station.airport, &entry.visit.station));
                if left().next().is_none() {
                    return Err(Status::failed_precondition(format!(
                        "no booked work is left at {now}, so nothing was changed"
                    )));
                } else if !left().any(is_served) {
                    return Err(Status::failed_precondition(
                        "the provider's case has none of the stations of the booked work, so nothing was changed",
                    ));
                }
                restaff(&case, &mut book, now, solving.into(), budget)?;
                let work = work(&case, book.clone(), &before, (dates, now))?;
                Ok((if request.dry_run { before } else { book }, work))
            })
        };
        let work =
            self.change_book(&Wanted::between(from - LOOKING_BACK, Minute::NEVER), change).await?;
        let (changed, broken) = (work.changed.len(), work.broken.len());
        match broken {
            _ if request.dry_run => {}
            0 => info!(party = PARTY, provider = self.name, changed, broken, "restaffed"),
            _ => warn!(party = PARTY, provider = self.name, changed, broken, "restaffed"),
        }
        reply(wire::RestaffResponse { work: Some(work) })
    }

    async fn make_roster(
        &self,
        request: Request<wire::MakeRosterRequest>,
    ) -> Reply<wire::MakeRosterResponse> {
        let (began, (client, request)) = (Instant::now(), from_client(request));
        let (case, solving) = (
            self.journal.cases.get(&client, &request.case_id).await?,
            self.journal.solving.with(request.options)?,
        );
        let mut faults = Faults::default();
        let shifts = read_shifts(&request.shifts, "shifts", &mut faults);
        let shifts = faults.or(shifts).map_err(invalid)?;
        let (mut to_cover, absences) = match request.cover_book {
            true => self.booked_work(request.days.as_ref()).await?,
            false => (
                ToCover::default(),
                Book::read(&self.journal.store, &Wanted::default()).await?.1.absences,
            ),
        };
        if !shifts.is_empty() {
            to_cover.shifts = shifts;
        }
        let make = move |budget: &Budget| {
            let case = case.amended("", &absences).map_err(invalid)?;
            make_roster(
                (&case.case, &case.stations),
                request.days.as_ref(),
                &to_cover,
                solving.seed,
                budget,
            )
            .map_err(invalid)
        };
        reply(self.journal.workers.solve(solving.threads, solving.deadline(began), make).await?)
    }
}
