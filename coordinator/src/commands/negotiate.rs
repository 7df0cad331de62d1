//! `tailpact negotiate`.

use std::{path::PathBuf, time::Instant};

use anyhow::{Result, bail};
use clap::Args;
use tailpact_input_files::Output;
use tailpact_proto::{coordinator::v1::Verdict, exchange::v1::Outcome};
use tailpact_service_runtime::{
    MOST_ATTEMPTS, Progress, Solving, Trace, attempt_id, check_negotiation_id, print, stop_signal,
};
use tailpact_shared_model::Minute;
use uuid::Uuid;

use super::{NegotiationArgs, PeerArgs};
use crate::{
    negotiation::{Negotiation, Sequel},
    results::{
        AGREEMENT, Played, ROUNDS, add_agreement, add_rounds, how_it_ended, print_payments,
        print_shares, warn_of_overloads,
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
    /// Book the agreed work, at every provider or at none. If the room has gone by then, negotiate again
    #[arg(long)]
    confirm: bool,
    /// What this airline is called at the provider, which may have prices of its own for it [default: the negotiation's id]
    #[arg(long, value_name = "NAME")]
    customer: Option<String>,
    /// A confirmed negotiation, whose room this one may use and whose place it takes when it is confirmed
    #[arg(long, value_name = "ID")]
    replaces: Option<String>,
    /// No work starts before this time, and what that booking had begun by then goes on [default: the airline's --now, which it must equal]
    #[arg(long, value_name = "TIME", requires = "replaces")]
    now: Option<Minute>,
    /// Propose first what stands in this earlier negotiation on the same case
    #[arg(long, value_name = "ID")]
    starts_from: Option<String>,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    peers: PeerArgs,
}

impl Negotiate {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let solving = &self.negotiation.solving;
        let mut negotiation = Negotiation {
            peers: self.peers.connect()?,
            trace: Trace::from_environment(),
            id: self.id.unwrap_or_else(|| Uuid::new_v4().to_string()),
            must_be_new: false,
            airline_case: String::new(),
            provider_case: String::new(),
            options: solving.into(),
            sequel: Sequel {
                replaces: self.replaces.unwrap_or_default(),
                now: self.now,
                starts_from: self.starts_from.unwrap_or_default(),
                customer: self.customer.clone().unwrap_or_default(),
            },
            max_rounds: self.negotiation.max_rounds,
            began,
            deadline: Solving::from(solving).deadline(began),
        };
        check_negotiation_id(&negotiation.id)?;
        for name in [AGREEMENT, ROUNDS] {
            Output::probe(&self.out.join(name))?;
        }
        let (first_id, mut attempts) = (negotiation.id.clone(), 1);
        let (ending, rounds, confirmed) = loop {
            let (mut rounds, progress) = (Vec::new(), Progress::show());
            let ending = negotiation
                .run(stop_signal(), |round, settled| rounds.push(Played::new(round, settled)))
                .await?;
            drop(progress);
            if !self.confirm || ending.conclusion.outcome() == Outcome::Cancelled {
                break (ending, rounds, Ok(false));
            }
            let reason =
                match negotiation.confirm(self.customer.as_deref().unwrap_or_default()).await {
                    Ok(Some(reason)) if attempts < MOST_ATTEMPTS => reason,
                    Ok(Some(reason)) => {
                        break (
                            ending,
                            rounds,
                            Err(format!("nothing was booked in {attempts} attempts: {reason}")),
                        );
                    }
                    Ok(None) => break (ending, rounds, Ok(true)),
                    Err(status) => break (ending, rounds, Err(status.message().to_owned())),
                };
            // A command that is resumed must come the same way, even if there is room again by then.
            negotiation.release().await?;
            attempts += 1;
            print(&format!(
                "Negotiation {} is not confirmed: {reason}. Negotiating again from its plan.",
                negotiation.id
            ))?;
            negotiation.sequel.starts_from =
                std::mem::replace(&mut negotiation.id, attempt_id(&first_id, attempts));
        };

        let mut output = Output::default();
        add_agreement(&mut output, &self.out, &ending)?;
        add_rounds(&mut output, &self.out, &negotiation.id, &rounds, &[])?;
        output.commit()?;
        warn_of_overloads(&ending)?;
        print(&how_it_ended(ending.conclusion))?;
        print_shares(&ending)?;
        print_payments(&ending)?;
        match rounds.iter().filter(|played| played.round.verdict() == Verdict::Declined).count() {
            0 => {}
            declined => print(&format!(
                "Proposals that a provider declined: {declined}. The airline's own report says what that cost it."
            ))?,
        }
        let agreement = self.out.join(AGREEMENT);
        print(&format!(
            "The agreement of negotiation {} is in {}.",
            negotiation.id,
            agreement.display()
        ))?;
        Ok(print(match confirmed {
            Ok(true) => "It is confirmed, and its work is booked.",
            Ok(false) => {
                "It is not confirmed: the provider may promise the same workers to another airline."
            }
            Err(cause) => bail!("the agreement is not confirmed, as far as is known: {cause}"),
        })?)
    }
}
