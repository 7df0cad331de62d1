//! The tables, and their version.

use anyhow::{Result, bail};
use sqlx::{AnyPool, AssertSqlSafe, Executor, query, query_as, query_scalar};

/// Raise it with any change that an earlier release could not read, in a table or in a stored value,
/// and migrate from the one before in `prepare`.
const VERSION: i64 = 3;
/// A store keeps it until it has a ledger. An earlier release would overlook that, and so must then refuse it.
const WITHOUT_LEDGER: i64 = 1;

pub(super) const LEDGER_KEEPER: &str = "provider";
/// It has one row.
const LEDGER: &str =
    "CREATE TABLE ledger (id BIGINT PRIMARY KEY, version BIGINT NOT NULL, content BYTES NOT NULL)";
/// The visits of one booking that arrive on one day, and the minutes that they span.
const LEDGER_PAGES: &str = "
    CREATE TABLE ledger_pages (
        booking BIGINT NOT NULL, day BIGINT NOT NULL, mark BIGINT NOT NULL, first_minute BIGINT NOT NULL,
        last_minute BIGINT NOT NULL, content BYTES NOT NULL, PRIMARY KEY (booking, day, mark));
    CREATE INDEX ledger_pages_by_time ON ledger_pages (last_minute, first_minute);
";
/// A ledger of schema 2 has its visits in itself. The provider moves them to pages when it first writes.
pub(super) const STAMP_LEDGER: &str = "UPDATE tailpact_schema SET version = 3 WHERE version < 3";
const FORMER_NAMES: &str = "CREATE TABLE former_names (client TEXT NOT NULL, former TEXT NOT NULL, PRIMARY KEY (client, former))";

const TABLES: &str = "
    CREATE TABLE tailpact_schema (version BIGINT NOT NULL, party TEXT NOT NULL);
    CREATE TABLE case_contents (digest TEXT PRIMARY KEY, content BYTES NOT NULL);
    CREATE TABLE cases (
        id TEXT PRIMARY KEY, client TEXT NOT NULL, digest TEXT NOT NULL REFERENCES case_contents);
    CREATE TABLE negotiations (
        id TEXT PRIMARY KEY, created BIGINT NOT NULL, opener TEXT NOT NULL, reader TEXT NOT NULL,
        request TEXT NOT NULL, digest TEXT REFERENCES case_contents, settings BYTES NOT NULL,
        version BIGINT NOT NULL, rounds BIGINT NOT NULL, outcome BIGINT NOT NULL, state BYTES NOT NULL);
    CREATE TABLE steps (
        negotiation TEXT NOT NULL REFERENCES negotiations ON DELETE CASCADE, step TEXT NOT NULL,
        request TEXT NOT NULL, reply BYTES NOT NULL, PRIMARY KEY (negotiation, step));
";

pub(super) async fn prepare(pool: &AnyPool, party: &str, postgres: bool) -> Result<()> {
    let mut transaction = pool.begin().await?;
    let (bytes, exists) = if postgres {
        // Replicas may start together.
        transaction.execute("DO $$ BEGIN PERFORM pg_advisory_xact_lock(7461696); END $$").await?;
        ("BYTEA", "SELECT COUNT(to_regclass('tailpact_schema'))")
    } else {
        ("BLOB", "SELECT COUNT(*) FROM sqlite_master WHERE name = 'tailpact_schema'")
    };
    if query_scalar::<_, i64>(exists).fetch_one(&mut *transaction).await? == 0 {
        transaction.execute(AssertSqlSafe(TABLES.replace("BYTES", bytes))).await?;
        let stamp =
            query("INSERT INTO tailpact_schema VALUES ($1, $2)").bind(WITHOUT_LEDGER).bind(party);
        stamp.execute(&mut *transaction).await?;
    }
    let found = query_as("SELECT version, party FROM tailpact_schema").fetch_one(&mut *transaction);
    let (version, owner): (i64, String) = found.await?;
    if version > VERSION {
        bail!(
            "it has schema version {version}, and this release knows up to {VERSION}; nothing was changed"
        );
    } else if owner != party {
        bail!("it belongs to the {}, and this is the {party}", owner.escape_debug());
    }
    // The first release made none of these.
    let ledger = [("ledger", LEDGER), ("ledger_pages", LEDGER_PAGES)];
    for (name, table) in ledger
        .into_iter()
        .filter(|_| party == LEDGER_KEEPER)
        .chain([("former_names", FORMER_NAMES)])
    {
        let found = query_scalar::<_, i64>(AssertSqlSafe(exists.replace("tailpact_schema", name)));
        if found.fetch_one(&mut *transaction).await? == 0 {
            transaction.execute(AssertSqlSafe(table.replace("BYTES", bytes))).await?;
        }
    }
    Ok(transaction.commit().await?)
}
