//! `tailpact negotiate`.

use std::{path::PathBuf, time::Instant};

use anyhow::Result;
use clap::Args;
use tailpact_input_files::Output;
use tailpact_service_runtime::{
    Progress, Solving, Trace, check_negotiation_id, print, stop_signal,
};
use uuid::Uuid;

use super::{NegotiationArgs, PeerArgs};
use crate::{
    negotiation::Negotiation,
    results::{
        AGREEMENT, Played, ROUNDS, add_agreement, add_rounds, how_it_ended, warn_of_overloads,
    },
};

#[derive(Args)]
pub(super) struct Negotiate {
    /// Where to write agreement.json and rounds.jsonl
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The negotiation's name. One that the services know goes on where it stopped [default: a new UUID]
    #[arg(long)]
    id: Option<String>,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    peers: PeerArgs,
}

impl Negotiate {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let solving = &self.negotiation.solving;
        let negotiation = Negotiation {
            peers: self.peers.connect()?,
            trace: Trace::from_environment(),
            id: self.id.unwrap_or_else(|| Uuid::new_v4().to_string()),
            must_be_new: false,
            airline_case: String::new(),
            provider_case: String::new(),
            options: solving.into(),
            max_rounds: self.negotiation.max_rounds,
            began,
            deadline: Solving::from(solving).deadline(began),
        };
        check_negotiation_id(&negotiation.id)?;
        for name in [AGREEMENT, ROUNDS] {
            Output::probe(&self.out.join(name))?;
        }
        let (mut rounds, progress) = (Vec::new(), Progress::show());
        let ending = negotiation
            .run(stop_signal(), |round, settled| rounds.push(Played::new(round, settled)))
            .await?;
        drop(progress);

        let mut output = Output::default();
        add_agreement(&mut output, &self.out, &ending)?;
        add_rounds(&mut output, &self.out, &negotiation.id, &rounds, &[])?;
        output.commit()?;
        warn_of_overloads(&ending)?;
        print(&how_it_ended(ending.conclusion))?;
        let agreement = self.out.join(AGREEMENT);
        Ok(print(&format!(
            "The agreement of negotiation {} is in {}.",
            negotiation.id,
            agreement.display()
        ))?)
    }
}
