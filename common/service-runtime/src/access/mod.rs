//! Who is calling, and what they may call.

mod authorities;
mod client;
mod dial;
mod replicas;

use std::{path::PathBuf, sync::Arc};

use clap::Args;
use tokio::sync::OnceCell;
use tonic::{Request, Status};

use crate::Store;

pub(crate) use authorities::Authorities;
pub use dial::Dialer;
pub use replicas::{Replica, Replicas};

/// This program's own certificate.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "TLS")]
#[non_exhaustive]
pub struct IdentityArgs {
    /// This program's certificate chain, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_key")]
    pub tls_cert: Option<PathBuf>,
    /// Its private key, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_cert")]
    pub tls_key: Option<PathBuf>,
    /// Allow calls without TLS beyond loopback. Whoever can connect may then do anything
    #[arg(long)]
    pub allow_plaintext: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The planning tools of the organisation that runs this program.
    Owner,
    Coordinator,
}

/// The other end of a connection.
#[derive(Clone, Debug)]
pub(crate) enum Caller {
    /// There is no TLS, so nobody can be told apart, and anything is allowed.
    Unchecked,
    /// It showed no certificate.
    Anonymous,
    Known {
        is_owner: bool,
        client: String,
        /// If an earlier release named it otherwise: that name, and all its names once a call has looked them up.
        former_name: Option<(String, Arc<OnceCell<String>>)>,
    },
}

#[derive(Debug, PartialEq)]
pub(crate) enum Refusal {
    NoCertificate,
    WrongRole,
}

impl Caller {
    /// The name that a caller's cases and negotiations are kept under.
    pub(crate) fn client(&self) -> String {
        match self {
            Self::Known { client, .. } => client.clone(),
            Self::Unchecked | Self::Anonymous => String::new(),
        }
    }

    /// Gives it the former names under which `store` holds something.
    pub(crate) async fn recall_names(&mut self, store: &Store) -> Result<(), Status> {
        if let Self::Known { is_owner, client, former_name: Some((former, names)) } = self {
            let all = names.get_or_try_init(|| store.all_names(client, former, !*is_owner)).await?;
            client.clone_from(all);
        }
        Ok(())
    }

    /// Whatever is not named here is for the owner alone.
    pub(crate) fn may_call(&self, path: &str) -> Result<(), Refusal> {
        let service = path.split('/').nth(1).unwrap_or_default();
        match self {
            _ if ["healthz", "readyz", "grpc.health.v1.Health"].contains(&service) => Ok(()),
            Self::Unchecked => Ok(()),
            Self::Anonymous => Err(Refusal::NoCertificate),
            Self::Known { .. } if service.starts_with("grpc.reflection.") => Ok(()),
            Self::Known { is_owner, .. }
                if *is_owner
                    != [
                        ".NegotiationService",
                        ".BaselineService",
                        ".BookingService",
                        ".PromiseService",
                    ]
                    .iter()
                    .any(|suffix| service.ends_with(suffix)) =>
            {
                Ok(())
            }
            Self::Known { .. } => Err(Refusal::WrongRole),
        }
    }
}

/// Who made a request, and its message.
pub fn from_client<T>(request: Request<T>) -> (String, T) {
    (request.extensions().get().map(Caller::client).unwrap_or_default(), request.into_inner())
}
