//! `tailpact confirm` and `tailpact release`.

use anyhow::{Result, bail};
use clap::Args;
use tailpact_service_runtime::{check_negotiation_id, print};

use crate::negotiation::{Negotiation, ProviderArgs};

#[derive(Args)]
pub(super) struct Booking {
    /// The negotiation. Releasing it also releases any ID-again-2 that `negotiate --confirm` booked in its place
    #[arg(long)]
    id: String,
    #[command(flatten)]
    providers: ProviderArgs,
}

#[derive(Args)]
pub(super) struct Confirm {
    /// What the provider's book is to call this airline [default: the negotiation's id]
    #[arg(long, value_name = "NAME")]
    customer: Option<String>,
    #[command(flatten)]
    booking: Booking,
}

impl Booking {
    fn negotiation(self) -> Result<Negotiation> {
        check_negotiation_id(&self.id)?;
        Ok(Negotiation::ended(self.providers.connect()?, self.id))
    }

    pub(super) async fn release(self) -> Result<()> {
        let negotiation = self.negotiation()?;
        let released = negotiation.release_all_attempts().await?;
        if released.is_empty() {
            print(&format!(
                "Nothing was booked for negotiation {}, and it can no longer be confirmed.",
                negotiation.id
            ))?;
        }
        for id in released {
            print(&format!("Negotiation {id} is released, and none of its work is booked there."))?;
        }
        Ok(())
    }
}

impl Confirm {
    pub(super) async fn run(self) -> Result<()> {
        let negotiation = self.booking.negotiation()?;
        let id = &negotiation.id;
        match negotiation.confirm(&self.customer.unwrap_or_default()).await? {
            None => Ok(print(&format!("Negotiation {id} is confirmed, and its work is booked."))?),
            Some(reason) => bail!(
                "negotiation {id} is not confirmed, and nothing was booked: {reason}; negotiate again, with --starts-from {id}"
            ),
        }
    }
}
