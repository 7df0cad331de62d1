//! Reading and changing the book, and bringing one of an earlier release up to date.

use std::collections::HashMap;

use tailpact_shared_model::airport_key;
use tailpact_staffing::internal::Timetable;
use tonic::{Code, Status};

use super::{PARTY, Service, agreement::agreed_entries};
use crate::book::{Book, Entry, Wanted};

impl Service {
    pub(crate) async fn book(&self, wanted: &Wanted) -> Result<Book, Status> {
        let mut book = Book::read(&self.journal.store, wanted).await?.1;
        self.recover_scenarios(&mut book).await?;
        Ok(book)
    }

    /// `change` is given the book until it has changed one that nobody else did meanwhile, or has left one alone.
    pub(super) async fn change_book<T, F>(
        &self,
        wanted: &Wanted,
        change: impl Fn(Book) -> F,
    ) -> Result<T, Status>
    where
        F: Future<Output = Result<(Book, T), Status>>,
    {
        loop {
            let (version, mut before) = Book::read(&self.journal.store, wanted).await?;
            self.recover_scenarios(&mut before).await?;
            let (after, outcome) = change(before.clone()).await?;
            if after == before && !before.is_in_first_format {
                return Ok(outcome);
            } else if after.write(&self.journal.store, (version, &before)).await? {
                if before.is_in_first_format {
                    tracing::info!(party = PARTY, visits = before.entries.len(), "book migrated");
                }
                return Ok(outcome);
            }
        }
    }

    /// A booking of schema 2 gets its scenarios, prices and promises from its negotiation, unless that is deleted.
    async fn recover_scenarios(&self, book: &mut Book) -> Result<(), Status> {
        for heading in book.headings.iter().filter(|_| book.is_in_first_format) {
            let (client, id) = (&heading.booking.client, &heading.booking.negotiation_id);
            let (case, stored, _) = match self.journal.read_opened(client, id, id).await {
                Err(status) if status.code() == Code::NotFound => continue,
                read => read?,
            };
            let recover = move |_: &_| {
                let (found, standing) = (stored.side.surroundings, stored.side.standing);
                let agreed = standing.map(|staffing| {
                    agreed_entries(
                        &case,
                        &staffing,
                        &Timetable::new(&found.around(&case), &staffing),
                    )
                });
                Ok(agreed.unwrap_or_default())
            };
            let key = |Entry { visit, .. }: &Entry| {
                (
                    visit.tail.clone(),
                    airport_key(&visit.station).into_owned(),
                    visit.arrival,
                    visit.start,
                    visit.team,
                )
            };
            let mut agreed = HashMap::<_, _>::from_iter(
                self.journal
                    .workers
                    .briefly(recover)
                    .await?
                    .into_iter()
                    .map(|entry| (key(&entry), entry)),
            );
            for (_, entry) in book.entries.range_mut((heading.serial, 0)..(heading.serial + 1, 0)) {
                if let Some(whole) = agreed.remove(&key(entry)) {
                    *entry = Entry { position: entry.position, ..whole };
                }
            }
        }
        Ok(())
    }
}
