//! `tailpact confirm`, `tailpact promises` and `tailpact release`.

use anyhow::{Result, bail, ensure};
use clap::Args;
use tailpact_proto::exchange::v1::Promise;
use tailpact_report::promise_line;
use tailpact_service_runtime::{check_negotiation_id, print};

use crate::negotiation::{Negotiation, ProviderArgs};

#[derive(Args)]
pub(super) struct Booking {
    /// The negotiation. To `promises` and `release` it also means any ID-again-2 that `negotiate --confirm` booked in its place
    #[arg(long)]
    id: String,
    #[command(flatten)]
    providers: ProviderArgs,
}

#[derive(Args)]
pub(super) struct Confirm {
    /// What the provider's book is to call this airline, if the negotiation had no --customer [default: the negotiation's id]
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

    pub(super) async fn promises(self) -> Result<()> {
        let negotiation = self.negotiation()?;
        let (promises, id) = (negotiation.promises().await?, &negotiation.id);
        let late = |minutes: fn(&Promise) -> f64| promises.iter().map(minutes).sum::<f64>() + 0.0;
        print(&format!(
            "Negotiation {id} has {} visits booked. They were promised {:.1} minutes late in all, and {:.1} are expected now.",
            promises.len(),
            late(|promise| promise.promised_late_minutes),
            late(|promise| promise.expected_late_minutes)
        ))?;
        let broken = Vec::from_iter(promises.iter().filter(|promise| !promise.holds));
        broken.iter().try_for_each(|promise| print(&format!("  {}", promise_line(promise))))?;
        ensure!(broken.is_empty(), "promises that no longer hold: {}", broken.len());
        Ok(print("Every promise holds.")?)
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
