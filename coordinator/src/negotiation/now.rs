//! The time from which a re-plan may change things. All parties must mean the same one, or work that is under way
//! would leave the book, or work that is done would be booked again.

use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::Minute;
use tonic::Status;
use tracing::warn;

use super::{Negotiation, PARTY, shares::Opened};

impl Negotiation {
    /// What the providers are told.
    pub(super) fn agreed_now(
        &self,
        led: &airline::OpenResponse,
        opened: &Opened,
    ) -> Result<Option<Minute>, Status> {
        let [now, horizon_start] =
            [led.now, led.horizon_start].map(|time| Minute::try_from(time?).ok());
        let airline = &self.peers.airline.name;
        let providers = self
            .peers
            .providers
            .iter()
            .zip(&opened.nows)
            .map(|(provider, &now)| (provider.peer.name.as_str(), now));
        let parties = [(airline.as_str(), now), ("the coordinator", self.sequel.now)]
            .into_iter()
            .chain(providers);
        let mut stated = parties.filter_map(|(party, now)| Some((party, now?)));
        let Some((first, time)) = stated.next() else { return Ok(None) };
        let disagreement = |other: String| {
            Status::failed_precondition(format!(
                "the parties disagree on now: {first} plans from {time}, but {other}. State it with the airline's \
                 --now, which the others are told, and negotiate under a new id"
            ))
        };
        if let Some((party, other)) = stated.find(|&(_, other)| other != time) {
            return Err(disagreement(format!("{party} from {other}")));
        }
        match horizon_start {
            Some(start) if now.is_none() && start < time => {
                return Err(disagreement(format!(
                    "{airline} has no now, and plans everything from {start}"
                )));
            }
            Some(_) => {}
            None => {
                warn!(party = PARTY, negotiation = self.id, now = %time, "this airline does not tell its now, so see that it is the same")
            }
        }
        Ok(Some(time))
    }
}
