//! `tailpact serve`.

use anyhow::Result;
use clap::Args;
use tailpact_service_runtime::{ListenArgs, StateArgs};

use super::{NegotiationArgs, PeerArgs};
use crate::{negotiation::PARTY, service};

const DEFAULT_PORT: u16 = 50050;

#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    listen: ListenArgs,
    #[command(flatten)]
    state: StateArgs,
    #[command(flatten)]
    defaults: NegotiationArgs,
    #[command(flatten)]
    peers: PeerArgs,
}

impl Serve {
    pub(super) async fn run(self) -> Result<()> {
        let (peers, listening) = (
            self.peers.connect()?,
            self.listen.bind(DEFAULT_PORT, &self.peers.providers.identity).await?,
        );
        let store = self.state.open(PARTY).await?;
        listening
            .serve(
                PARTY,
                service::server(peers, self.defaults.solving, self.defaults.max_rounds, store)
                    .await?,
            )
            .await
    }
}
