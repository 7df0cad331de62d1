//! Cases. Their contents are kept once, for as long as a submission or a negotiation needs them.

use sqlx::{Any, AnyConnection, Executor, Transaction, query, query_as, query_scalar};
use tonic::Status;
use uuid::Uuid;

use super::{Store, bounded, digest, require_room, storable, unknown};

pub(super) const SHARED: &str = "DO $$ BEGIN PERFORM pg_advisory_xact_lock_shared(7461697); END $$";
const ALONE: &str = "DO $$ BEGIN PERFORM pg_advisory_xact_lock(7461697); END $$";

pub(super) fn case_deleted() -> Status {
    Status::not_found("the case has been deleted")
}

impl Store {
    /// Returns the case's new id.
    pub(crate) async fn submit_case(&self, client: &str, content: &[u8]) -> Result<String, Status> {
        require_room(
            "case",
            bounded(query_scalar("SELECT COUNT(*) FROM cases").fetch_one(&self.pool)).await?,
        )?;
        let id = Uuid::new_v4().to_string();
        let write = async {
            let mut transaction = self.begin_on_contents(SHARED).await?;
            let digest = keep_content(&mut transaction, content).await?;
            query("INSERT INTO cases VALUES ($1, $2, $3)")
                .bind(&id)
                .bind(client)
                .bind(digest)
                .execute(&mut *transaction)
                .await?;
            transaction.commit().await
        };
        bounded(write).await?;
        Ok(id)
    }

    /// Who submitted a case, and the digest of its content.
    pub(crate) async fn find_case(&self, id: &str) -> Result<(String, String), Status> {
        let found =
            query_as("SELECT client, digest FROM cases WHERE id = $1").bind(storable("case", id)?);
        bounded(found.fetch_optional(&self.pool)).await?.ok_or_else(|| unknown("case", id))
    }

    /// Whether a case with this content is among those that were submitted.
    pub(crate) async fn is_submitted(&self, digest: &str) -> Result<bool, Status> {
        let count =
            query_scalar::<_, i64>("SELECT COUNT(*) FROM cases WHERE digest = $1").bind(digest);
        Ok(bounded(count.fetch_one(&self.pool)).await? > 0)
    }

    pub(crate) async fn case_content(&self, digest: &str) -> Result<Vec<u8>, Status> {
        let found =
            query_scalar("SELECT content FROM case_contents WHERE digest = $1").bind(digest);
        bounded(found.fetch_optional(&self.pool)).await?.ok_or_else(case_deleted)
    }

    pub(crate) async fn delete_case(&self, id: &str) -> Result<(), Status> {
        bounded(query("DELETE FROM cases WHERE id = $1").bind(id).execute(&self.pool)).await?;
        self.drop_unused_contents().await
    }

    pub(super) async fn drop_unused_contents(&self) -> Result<(), Status> {
        let unused = "DELETE FROM case_contents WHERE digest NOT IN
            (SELECT digest FROM cases UNION SELECT digest FROM negotiations WHERE digest IS NOT \
                      NULL)";
        let write = async {
            let mut transaction = self.begin_on_contents(ALONE).await?;
            query(unused).execute(&mut *transaction).await?;
            transaction.commit().await
        };
        bounded(write).await
    }

    /// Contents must not be dropped while another transaction comes to need them. SQLite has one writer anyway.
    pub(super) async fn begin_on_contents(
        &self,
        lock: &'static str,
    ) -> sqlx::Result<Transaction<'static, Any>> {
        let mut transaction = self.pool.begin().await?;
        if self.postgres {
            transaction.execute(lock).await?;
        }
        Ok(transaction)
    }
}

pub(super) async fn keep_content(
    connection: &mut AnyConnection,
    content: &[u8],
) -> sqlx::Result<String> {
    let digest = digest(content);
    let insert = query("INSERT INTO case_contents VALUES ($1, $2) ON CONFLICT DO NOTHING");
    insert.bind(&digest).bind(content).execute(connection).await?;
    Ok(digest)
}
