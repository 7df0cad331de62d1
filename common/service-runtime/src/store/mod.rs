//! What a program keeps across restarts, in SQLite or PostgreSQL. Replicas may share one PostgreSQL.

mod cases;
mod former_names;
mod ledger;
mod negotiations;
mod schema;
mod waits;

use std::path::Path;

use anyhow::{Context, Result};
use clap::Args;
use sha2::{Digest, Sha256};
use sqlx::{AnyPool, Executor};
use tonic::Status;
use tracing::warn;

pub use ledger::{LedgerPage, PageKey};
pub use negotiations::{Record, Summary};
use waits::{bounded, in_time, unavailable};

/// Comes between an id that another client had taken and what tells the two apart. No client may use it.
pub(crate) const CLIENT_MARK: char = '~';
const IN_MEMORY: &str = ":memory:";

#[derive(Args, Clone)]
pub struct StateArgs {
    /// A SQLite file, a postgres:// URL, or :memory: to keep nothing [default: tailpact-PARTY.sqlite]
    #[arg(long, value_name = "PATH_OR_URL", hide_env_values = true)]
    state: Option<String>,
}

impl StateArgs {
    pub async fn open(&self, party: &str) -> Result<Store> {
        Store::open(&self.state.clone().unwrap_or(format!("tailpact-{party}.sqlite")), party).await
    }

    #[doc(hidden)]
    pub fn is_given(&self) -> bool {
        self.state.is_some()
    }

    /// A slip in a file's name must not pass for a state with nothing in it.
    #[doc(hidden)]
    pub async fn open_existing(&self, party: &str) -> Result<Store> {
        let location = self.state.clone().unwrap_or(format!("tailpact-{party}.sqlite"));
        anyhow::ensure!(
            location.contains("://") || Path::new(&location).is_file(),
            "there is no state in {location:?}; name the service's with --state"
        );
        self.open(party).await
    }
}

#[derive(Clone)]
pub struct Store {
    pool: AnyPool,
    postgres: bool,
    has_ledger: bool,
}

impl Store {
    /// A store that lasts as long as the process.
    pub async fn in_memory(party: &str) -> Result<Self> {
        Self::open(IN_MEMORY, party).await
    }

    /// Refuses, and leaves untouched, a store of another party or of a later release.
    pub async fn open(location: &str, party: &str) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let postgres = location.starts_with("postgres://") || location.starts_with("postgresql://");
        anyhow::ensure!(
            postgres || !location.contains("://"),
            "--state takes a file or a postgres:// URL"
        );
        let opened = async {
            let url =
                if postgres { without_unknown_parameters(location) } else { sqlite_url(location)? };
            let pool = waits::pool(postgres).connect(&url).await?;
            schema::prepare(&pool, party, postgres).await?;
            anyhow::Ok(Self { pool, postgres, has_ledger: party == schema::LEDGER_KEEPER })
        };
        // A URL may hold a password.
        let shown = if postgres { "PostgreSQL" } else { location };
        in_time(opened).await.with_context(|| format!("cannot use the state in {shown}"))
    }

    /// The statement changes nothing, but a database that is read-only refuses it.
    pub(crate) async fn is_writable(&self) -> bool {
        in_time(self.pool.execute("UPDATE tailpact_schema SET version = version WHERE 1 = 0"))
            .await
            .is_ok()
    }
}

/// sqlx would log the others with their values, and `sslpassword` is one of those.
fn without_unknown_parameters(url: &str) -> String {
    const KNOWN: &str = "sslmode ssl-mode sslrootcert ssl-root-cert ssl-ca sslcert ssl-cert \
                         sslkey ssl-key statement-cache-capacity host hostaddr port dbname user \
                         password application_name options";
    let Some((database, query)) = url.split_once('?') else { return url.to_owned() };
    let is_known = |parameter: &&str| {
        let name = parameter.split_once('=').map_or("", |pair| pair.0);
        let known = KNOWN.split(' ').any(|known| known == name)
            || name.starts_with("options[")
            || name.starts_with("options%5");
        if !known {
            warn!(name, "this parameter of the state's URL is not supported, and is left out");
        }
        known
    };
    format!("{database}?{}", Vec::from_iter(query.split('&').filter(is_known)).join("&"))
}

fn sqlite_url(location: &str) -> Result<String> {
    if location == IN_MEMORY {
        return Ok("sqlite::memory:".to_owned());
    }
    // The file holds a company's cases, so others may not read it.
    let mut file = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut file, 0o600);
    file.create(true).append(true).open(location)?;
    let path = std::path::absolute(Path::new(location))?;
    let escape = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    Ok(format!("sqlite:{}", path.to_string_lossy().bytes().map(escape).collect::<String>()))
}

/// SHA-256, in hexadecimal.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn unknown(noun: &str, id: &str) -> Status {
    Status::not_found(format!("there is no {noun} {:?}", id.chars().take(80).collect::<String>()))
}

/// Nothing is thrown away unasked: a full store refuses more.
const CAPACITY: i64 = 10_000;

fn require_room(noun: &str, held: i64) -> Result<(), Status> {
    let full = || {
        Status::resource_exhausted(format!("this service holds {CAPACITY} {noun}s; delete some"))
    };
    (held < CAPACITY).then_some(()).ok_or_else(full)
}

/// Ids from outside may hold bytes that a database would choke on. None of those was ever stored.
fn storable<'a>(noun: &str, id: &'a str) -> Result<&'a str, Status> {
    id.splitn(2, CLIENT_MARK)
        .try_for_each(crate::check_negotiation_id)
        .map(|()| id)
        .map_err(|_| unknown(noun, id))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_parameter_that_sqlx_would_log_never_reaches_it() {
        let url =
            "postgres://u:p@host/db?sslpassword=secret&sslmode=verify-full&sslrootcert=ca.pem";
        assert_eq!(super::without_unknown_parameters(url), url.replace("sslpassword=secret&", ""));
    }
}
