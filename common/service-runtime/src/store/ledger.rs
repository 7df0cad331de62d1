//! The provider's book, as one value. Of two replicas that change it at once, only one succeeds.

use sqlx::{Executor, query, query_as};
use tonic::Status;

use super::{Store, bounded, schema::STAMP_LEDGER};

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
}
