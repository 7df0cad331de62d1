//! Reads the days of the book that are wanted, and writes back the pages that changed.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use prost::Message;
use tailpact_service_runtime::{LedgerPage, PageKey, Store};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};
use tonic::Status;

use super::{
    Book, Entry,
    first_format::FirstFormat,
    stored::{Contents, Page},
};

const SCHEMA: u32 = 3;

/// Which visits to read. The bookings' headings always come.
#[derive(Clone, Default)]
pub(crate) struct Wanted {
    pub(crate) span: Option<(Minute, Minute)>,
    /// By client and id. A later attempt that was booked stands for one.
    pub(crate) bookings: Vec<(String, String)>,
}

impl Wanted {
    pub(crate) fn between(from: Minute, until: Minute) -> Self {
        Self { span: Some((from, until)), bookings: Vec::new() }
    }

    pub(crate) fn all() -> Self {
        Self::between(Minute::default(), Minute::NEVER)
    }

    pub(crate) fn and_booking(mut self, client: &str, id: &str) -> Self {
        self.bookings.push((client.to_owned(), id.to_owned()));
        self
    }
}

fn count(time: Minute) -> i32 {
    time - Minute::default()
}

fn unreadable(_: impl std::error::Error) -> Status {
    Status::data_loss("the stored book cannot be read")
}

impl Book {
    /// With its version.
    pub(crate) async fn read(store: &Store, wanted: &Wanted) -> Result<(i64, Self), Status> {
        loop {
            let (version, content) = store.ledger().await?;
            let Some(contents) = Contents::decode(content.as_slice())
                .ok()
                .filter(|contents| contents.schema == SCHEMA)
            else {
                return Ok((
                    version,
                    FirstFormat::decode(content.as_slice()).map_err(unreadable)?.try_into()?,
                ));
            };
            let Contents { ended, headings, last_serial, now, absences, .. } = contents;
            let now = now.map(|minutes| Minute::default() + minutes);
            let mut book = Self { headings, ended, last_serial, now, absences, ..Self::default() };
            let serial = |(client, id): &(String, String)| {
                Some(book.find(client, id).or_else(|| book.later_attempt(client, id))?.serial)
            };
            let serials = Vec::from_iter(wanted.bookings.iter().filter_map(serial));
            let span = wanted.span.map(|(from, until)| (count(from).into(), count(until).into()));
            if span.is_none() && serials.is_empty() {
                return Ok((version, book));
            }
            let Some(pages) = store.ledger_pages(version, span, &serials).await? else { continue };
            let marks = HashMap::<_, _>::from_iter(
                book.headings.iter().map(|heading| (heading.serial, &heading.pages)),
            );
            for LedgerPage { key, content, .. } in pages {
                if marks.get(&key.booking).and_then(|pages| pages.get(&(key.day as i32)))
                    == Some(&(key.mark as u32))
                {
                    let entries = Page::decode(content.as_slice()).map_err(unreadable)?.entries;
                    book.entries.extend(
                        entries.into_iter().map(|entry| ((key.booking, entry.position), entry)),
                    );
                }
            }
            return Ok((version, book));
        }
    }

    /// In place of `before`, which was read at `version`. Returns false, and changes nothing, if another did so first.
    pub(crate) async fn write(
        mut self,
        store: &Store,
        (version, before): (i64, &Self),
    ) -> Result<bool, Status> {
        let (mark, stored) = (PageKey::new_mark(), before.pages());
        let (mut added, mut superseded) = (Vec::new(), Vec::new());
        for ((booking, day), entries) in self.pages() {
            if before.is_in_first_format || stored.get(&(booking, day)) != Some(&entries) {
                let spans = || entries.iter().map(|entry| entry.span());
                added.push(LedgerPage {
                    key: PageKey { booking, day: day.into(), mark: mark.into() },
                    first: spans().map(|span| count(span.0)).min().unwrap_or(0).into(),
                    last: spans().map(|span| count(span.1)).max().unwrap_or(0).into(),
                    content: Page { entries: entries.iter().copied().cloned().collect() }
                        .encode_to_vec(),
                });
            }
        }
        for &LedgerPage { key, .. } in &added {
            let at = self.headings.partition_point(|heading| heading.serial < key.booking);
            let earlier = self.headings[at].pages.insert(key.day as i32, mark);
            superseded.extend(earlier.map(|mark| PageKey { mark: mark.into(), ..key }));
        }
        let kept = BTreeSet::from_iter(self.headings.iter().map(|heading| heading.serial));
        let gone = Vec::from_iter(
            before
                .headings
                .iter()
                .map(|heading| heading.serial)
                .filter(|serial| !kept.contains(serial)),
        );
        let Self { headings, ended, last_serial, now, absences, .. } = self;
        let contents = Contents {
            schema: SCHEMA,
            ended,
            headings,
            last_serial,
            now: now.map(count),
            absences,
        };
        store.add_ledger_pages(&added).await?;
        let is_written = store.write_ledger(version, &contents.encode_to_vec()).await?;
        // The store has logged any failure, and pages that are left do no harm.
        let _ = match is_written {
            true => store.drop_ledger_pages(&superseded, &gone).await,
            false => {
                store
                    .drop_ledger_pages(&Vec::from_iter(added.iter().map(|page| page.key)), &[])
                    .await
            }
        };
        Ok(is_written)
    }

    /// By booking and day of arrival.
    fn pages(&self) -> BTreeMap<(i64, i32), Vec<&Entry>> {
        let mut pages = BTreeMap::<_, Vec<_>>::new();
        for (&(booking, _), entry) in &self.entries {
            pages
                .entry((booking, count(entry.arrival()) / MINUTES_PER_DAY))
                .or_default()
                .push(entry);
        }
        pages
    }
}
