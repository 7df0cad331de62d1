//! `tailpact serve`.

use anyhow::Result;
use clap::Args;
use tailpact_service_runtime::ListenArgs;

use super::{NegotiationArgs, PeerArgs};
use crate::{negotiation::PARTY, service};

const DEFAULT_PORT: u16 = 50050;

#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    peers: PeerArgs,
    #[command(flatten)]
    listen: ListenArgs,
    #[command(flatten)]
    defaults: NegotiationArgs,
}

impl Serve {
    pub(super) async fn run(self) -> Result<()> {
        let server =
            service::server(self.peers.peers()?, self.defaults.solving, self.defaults.max_rounds);
        self.listen.serve(PARTY, DEFAULT_PORT, server).await
    }
}
