//! The provider's book: one value that lists the bookings, and pages of their visits, which are read by their times.
//!
//! A page never changes. A writer adds its pages under a mark of its own, and they count once the value names them. Of
//! two replicas that change that value at once, only one succeeds.

use sqlx::{AssertSqlSafe, Executor, query, query_as, query_scalar};
use tonic::Status;
use uuid::Uuid;

use super::{Store, bounded, schema::STAMP_LEDGER};

const PAGES: &str =
    "SELECT booking, day, mark, first_minute, last_minute, content FROM ledger_pages";

/// Pages in one transaction.
const AT_ONCE: usize = 500;

pub struct LedgerPage {
    pub key: PageKey,
    /// The minutes that it spans.
    pub first: i64,
    pub last: i64,
    pub content: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct PageKey {
    pub booking: i64,
    pub day: i64,
    pub mark: i64,
}

impl PageKey {
    pub fn new_mark() -> u32 {
        Uuid::new_v4().as_fields().0
    }
}

#[doc(hidden)]
impl Store {
    /// Its version and its content. They are 0 and empty until it is first written.
    pub async fn ledger(&self) -> Result<(i64, Vec<u8>), Status> {
        let found = query_as("SELECT version, content FROM ledger").fetch_optional(&self.pool);
        Ok(bounded(found).await?.unwrap_or_default())
    }

    /// Returns false, and writes nothing, if it has changed since it was read at `version`.
    pub async fn write_ledger(&self, version: i64, content: &[u8]) -> Result<bool, Status> {
        // Each statement commits by itself, so no lock is held while the server waits for this replica.
        bounded(self.pool.execute(STAMP_LEDGER)).await?;
        let put = "INSERT INTO ledger VALUES (1, $1 + 1, $2) ON CONFLICT (id) DO UPDATE SET version = excluded.version, content = excluded.content WHERE ledger.version = $1";
        let written = bounded(query(put).bind(version).bind(content).execute(&self.pool)).await?;
        Ok(written.rows_affected() > 0)
    }

    /// Those that reach into a span of minutes, and all of some `bookings`; one may come twice. None if the ledger has
    /// changed since `version`.
    pub async fn ledger_pages(
        &self,
        version: i64,
        span: Option<(i64, i64)>,
        bookings: &[i64],
    ) -> Result<Option<Vec<LedgerPage>>, Status> {
        let select =
            |condition: &str| query_as(AssertSqlSafe(format!("{PAGES} WHERE {condition}")));
        let within = span.map(|(from, until)| {
            select("last_minute >= $1 AND first_minute <= $2").bind(from).bind(until)
        });
        let page = |(booking, day, mark, first, last, content)| LedgerPage {
            key: PageKey { booking, day, mark },
            first,
            last,
            content,
        };
        let mut pages = Vec::new();
        for wanted in Vec::from_iter(
            bookings.iter().map(|&booking| select("booking = $1").bind(booking)).chain(within),
        ) {
            pages.extend(bounded(wanted.fetch_all(&self.pool)).await?.into_iter().map(page));
        }
        let present =
            bounded(query_scalar("SELECT version FROM ledger").fetch_optional(&self.pool)).await?;
        Ok((present.unwrap_or(0) == version).then_some(pages))
    }

    pub async fn add_ledger_pages(&self, pages: &[LedgerPage]) -> Result<(), Status> {
        for some in pages.chunks(AT_ONCE) {
            bounded(async {
                let mut transaction = self.pool.begin().await?;
                for LedgerPage { key, first, last, content } in some {
                    let insert = query("INSERT INTO ledger_pages VALUES ($1, $2, $3, $4, $5, $6)");
                    let insert = insert
                        .bind(key.booking)
                        .bind(key.day)
                        .bind(key.mark)
                        .bind(first)
                        .bind(last);
                    insert.bind(content.as_slice()).execute(&mut *transaction).await?;
                }
                transaction.commit().await
            })
            .await?;
        }
        Ok(())
    }

    /// Some pages, and all of some `bookings`. Those that a failure leaves are never read.
    pub async fn drop_ledger_pages(
        &self,
        pages: &[PageKey],
        bookings: &[i64],
    ) -> Result<(), Status> {
        for &booking in bookings {
            bounded(
                query("DELETE FROM ledger_pages WHERE booking = $1")
                    .bind(booking)
                    .execute(&self.pool),
            )
            .await?;
        }
        for some in pages.chunks(AT_ONCE) {
            bounded(async {
                let mut transaction = self.pool.begin().await?;
                for key in some {
                    let delete = query(
                        "DELETE FROM ledger_pages WHERE booking = $1 AND day = $2 AND mark = $3",
                    );
                    delete
                        .bind(key.booking)
                        .bind(key.day)
                        .bind(key.mark)
                        .execute(&mut *transaction)
                        .await?;
                }
                transaction.commit().await
            })
            .await?;
        }
        Ok(())
    }
}
