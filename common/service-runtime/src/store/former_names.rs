//! The names that an earlier release gave a client, so that what it stored under them stays its own.

use sqlx::{query, query_scalar};
use tonic::Status;

use super::{Store, bounded};

impl Store {
    /// `name` and its former names, as a client. `former` is that of the certificate that it shows now. It is
    /// remembered if anything is stored under it, since the next certificate may have had another.
    pub(crate) async fn all_names(
        &self,
        name: &str,
        former: &str,
        may_book: bool,
    ) -> Result<String, Status> {
        let known = query_scalar("SELECT former FROM former_names WHERE client = $1").bind(name);
        let mut names: Vec<String> = bounded(known.fetch_all(&self.pool)).await?;
        if !names.iter().any(|known| known == former)
            && self.holds_anything_of(former, may_book).await?
        {
            let insert = query("INSERT INTO former_names VALUES ($1, $2) ON CONFLICT DO NOTHING");
            bounded(insert.bind(name).bind(former).execute(&self.pool)).await?;
            names.push(former.to_owned());
        }
        names.insert(0, name.to_owned());
        Ok(names.join(" "))
    }

    async fn holds_anything_of(&self, name: &str, may_book: bool) -> Result<bool, Status> {
        let count = query_scalar(
            "SELECT (SELECT COUNT(*) FROM negotiations WHERE opener = $1 OR reader = $1)
                  + (SELECT COUNT(*) FROM cases WHERE client = $1)",
        );
        let rows: i64 = bounded(count.bind(name).fetch_one(&self.pool)).await?;
        if rows > 0 || !(may_book && self.has_ledger) {
            return Ok(rows > 0);
        }
        // A booking outlasts its negotiation. A name is a long digest, so it is in the book only as an owner.
        Ok(self.ledger().await?.1.windows(name.len()).any(|bytes| bytes == name.as_bytes()))
    }
}
