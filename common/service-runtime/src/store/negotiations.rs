//! Negotiations, and the steps that each has taken.

use std::time::{SystemTime, UNIX_EPOCH};

use sqlx::{Row, any::AnyRow, query, query_as, query_scalar};
use tailpact_proto::exchange::v1::{NegotiationSummary, Outcome};
use tonic::Status;
use uuid::Uuid;

use super::{
    Store, bounded,
    cases::{SHARED, case_deleted, keep_content},
    in_time, require_room, storable, unavailable, unknown,
};
use crate::has_name;

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Record {
    pub id: String,
    /// The client that opened it, and alone may take its steps.
    pub opener: String,
    /// The client that may read it. Empty means any of the owner's.
    pub reader: String,
    /// A digest of the request that opened it.
    pub request: String,
    /// Of its case's content.
    pub(crate) digest: Option<String>,
    pub settings: Vec<u8>,
    /// Counts the changes, so that of two replicas only one can make the next.
    version: i64,
    pub rounds: u32,
    pub outcome: Outcome,
    pub state: Vec<u8>,
}

pub type Summary = NegotiationSummary;

impl Record {
    /// As its opener calls it.
    #[doc(hidden)]
    pub fn given_id(&self) -> &str {
        self.id.split(super::CLIENT_MARK).next().unwrap_or_default()
    }
}

impl Store {
    /// The record with this id: the one given, unless there was one already. `case` is the content
    /// of its case, if that is not in the store yet.
    pub async fn insert(&self, record: &Record, case: Option<&[u8]>) -> Result<Record, Status> {
        if let Some(found) = self.lookup(&record.id).await? {
            return Ok(found);
        }
        require_room(
            "negotiation",
            bounded(query_scalar("SELECT COUNT(*) FROM negotiations").fetch_one(&self.pool))
                .await?,
        )?;
        let created =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64);
        // At random, so that a write meant for a deleted negotiation misses a new one of the same id.
        let first_version = (Uuid::new_v4().as_u64_pair().1 >> 2) as i64;
        let write = async {
            let mut transaction = self.begin_on_contents(SHARED).await?;
            let digest = match case {
                Some(content) => Some(keep_content(&mut transaction, content).await?),
                None => record.digest.clone(),
            };
            query(
                "INSERT INTO negotiations VALUES ($1, $2, $3, $4, $5, $6, $7, $8, 0, 0, $9) ON \
                 CONFLICT DO NOTHING",
            )
            .bind(&record.id)
            .bind(created)
            .bind(&record.opener)
            .bind(&record.reader)
            .bind(&record.request)
            .bind(digest)
            .bind(&record.settings)
            .bind(first_version)
            .bind(&record.state)
            .execute(&mut *transaction)
            .await?;
            transaction.commit().await
        };
        in_time(write).await.map_err(|error: sqlx::Error| match error.as_database_error() {
            Some(refusal) if refusal.is_foreign_key_violation() => case_deleted(),
            _ => unavailable(error),
        })?;
        self.get(&record.id).await
    }

    pub(crate) async fn lookup(&self, id: &str) -> Result<Option<Record>, Status> {
        let read = |row: AnyRow| {
            Ok(Record {
                id: id.to_owned(),
                opener: row.try_get("opener")?,
                reader: row.try_get("reader")?,
                request: row.try_get("request")?,
                digest: row.try_get("digest")?,
                settings: row.try_get("settings")?,
                version: row.try_get("version")?,
                rounds: row.try_get::<i64, _>("rounds")? as u32,
                outcome: Outcome::try_from(row.try_get::<i64, _>("outcome")? as i32)
                    .unwrap_or_default(),
                state: row.try_get("state")?,
            })
        };
        let found =
            query("SELECT * FROM negotiations WHERE id = $1").bind(storable("negotiation", id)?);
        bounded(found.try_map(read).fetch_optional(&self.pool)).await
    }

    async fn get(&self, id: &str) -> Result<Record, Status> {
        self.lookup(id).await?.ok_or_else(|| unknown("negotiation", id))
    }

    /// A negotiation that `client` may read. Another client's looks like one that does not exist.
    pub async fn read(&self, id: &str, client: &str) -> Result<Record, Status> {
        let record = Some(self.get(id).await?)
            .filter(|record| record.reader.is_empty() || has_name(client, &record.reader));
        record.ok_or_else(|| unknown("negotiation", id))
    }

    /// Writes a record's progress, and with it the step that made it: its name, the digest of its
    /// request, and its reply. Returns false, and writes nothing, if the record has changed since
    /// it was read.
    pub async fn update(
        &self,
        record: &Record,
        step: Option<(&str, &str, &[u8])>,
    ) -> Result<bool, Status> {
        let write = async {
            let mut transaction = self.pool.begin().await?;
            let update = "UPDATE negotiations SET version = version + 1, rounds = $1, outcome = \
                          $2, state = $3
                WHERE id = $4 AND version = $5";
            let update = query(update)
                .bind(i64::from(record.rounds))
                .bind(record.outcome as i64)
                .bind(&record.state);
            if update
                .bind(&record.id)
                .bind(record.version)
                .execute(&mut *transaction)
                .await?
                .rows_affected()
                == 0
            {
                return Ok(false);
            }
            if let Some((name, request, reply)) = step {
                let insert = query("INSERT INTO steps VALUES ($1, $2, $3, $4)");
                insert
                    .bind(&record.id)
                    .bind(name)
                    .bind(request)
                    .bind(reply)
                    .execute(&mut *transaction)
                    .await?;
            }
            transaction.commit().await.map(|()| true)
        };
        bounded(write).await
    }

    /// The digest of a step's request, and its reply.
    pub(crate) async fn step(
        &self,
        id: &str,
        step: &str,
    ) -> Result<Option<(String, Vec<u8>)>, Status> {
        let found =
            query_as("SELECT request, reply FROM steps WHERE negotiation = $1 AND step = $2");
        bounded(found.bind(id).bind(step).fetch_optional(&self.pool)).await
    }

    /// The negotiations that `client` may read, or all of them. The oldest come first.
    pub async fn list(&self, client: Option<&str>) -> Result<Vec<Summary>, Status> {
        let all = query_as(
            "SELECT id, reader, created, rounds, outcome FROM negotiations ORDER BY created, id",
        );
        let mut rows: Vec<(String, String, i64, i64, i64)> =
            bounded(all.fetch_all(&self.pool)).await?;
        rows.retain(|row| client.is_none_or(|client| row.1.is_empty() || has_name(client, &row.1)));
        let summary =
            |(negotiation_id, _, seconds, rounds, outcome): (String, String, i64, i64, i64)| {
                Summary {
                    negotiation_id,
                    created: Some(prost_types::Timestamp {
                        seconds: seconds - seconds % 60,
                        nanos: 0,
                    }),
                    rounds: rounds as u32,
                    outcome: outcome as i32,
                }
            };
        Ok(rows.into_iter().map(summary).collect())
    }

    /// The negotiations that have not ended, for a program that takes them up again.
    pub async fn unfinished(&self) -> Result<Vec<Record>, Status> {
        let mut records = Vec::new();
        for summary in self
            .list(None)
            .await?
            .iter()
            .filter(|summary| summary.outcome() == Outcome::Unspecified)
        {
            records.extend(self.lookup(&summary.negotiation_id).await?);
        }
        Ok(records)
    }

    pub async fn delete(&self, id: &str, client: &str) -> Result<(), Status> {
        self.read(id, client).await?;
        bounded(query("DELETE FROM negotiations WHERE id = $1").bind(id).execute(&self.pool))
            .await?;
        self.drop_unused_contents().await
    }
}
