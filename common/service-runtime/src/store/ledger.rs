//! The provider's book, as one value. Of two replicas that change it at once, only one succeeds.

use sqlx::{Executor, query, query_as};
use tonic::Status;

use super::{Store, schema::STAMP_LEDGER, unavailable};

#[doc(hidden)]
impl Store {
    /// Its version and its content. They are 0 and empty until it is first written.
    pub async fn ledger(&self) -> Result<(i64, Vec<u8>), Status> {
        let found =
            query_as("SELECT version, content FROM ledger").fetch_optional(&self.pool).await;
        Ok(found.map_err(unavailable)?.unwrap_or_default())
    }

    /// Returns false, and writes nothing, if it has changed since it was read at `version`.
    pub async fn write_ledger(&self, version: i64, content: &[u8]) -> Result<bool, Status> {
        let write = async {
            let mut transaction = self.pool.begin().await?;
            let put = "INSERT INTO ledger VALUES (1, $1 + 1, $2) ON CONFLICT (id) DO UPDATE SET version = excluded.version, content = excluded.content WHERE ledger.version = $1";
            if query(put)
                .bind(version)
                .bind(content)
                .execute(&mut *transaction)
                .await?
                .rows_affected()
                == 0
            {
                return Ok(false);
            }
            transaction.execute(STAMP_LEDGER).await?;
            transaction.commit().await.map(|()| true)
        };
        write.await.map_err(unavailable)
    }
}
