//! Making an agreement binding at the provider, and giving it up.

use std::time::Instant;

use tailpact_proto::{exchange::v1::SolveOptions, provider::v1 as provider};
use tailpact_shared_model::Minute;
use tonic::{Code, Status};

use super::{Negotiation, Peers, peers::one_line};

/// What a negotiation takes over from earlier ones. An empty id is none.
#[derive(Clone, Default)]
pub(crate) struct Sequel {
    /// The booking whose place it is to take, from `now` on.
    pub(crate) replaces: String,
    pub(crate) now: Option<Minute>,
    /// The negotiation whose standing plan it proposes first.
    pub(crate) starts_from: String,
}

impl Negotiation {
    /// One that has ended, to be confirmed or released.
    pub(crate) fn ended(peers: Peers, id: String) -> Self {
        Self {
            peers,
            id,
            trace: None,
            airline_case: String::new(),
            provider_case: String::new(),
            must_be_new: false,
            options: SolveOptions::default(),
            sequel: Sequel::default(),
            max_rounds: 0,
            began: Instant::now(),
            deadline: None,
        }
    }

    /// Returns why not, if nothing was booked.
    pub(crate) async fn confirm(&self, customer: &str) -> Result<Option<String>, Status> {
        let request = provider::ConfirmRequest {
            negotiation_id: self.id.clone(),
            customer: customer.to_owned(),
        };
        let answer = self
            .peers
            .bookings()
            .call(self, request, async |mut client, request| client.confirm(request).await)
            .await;
        let answer = answer.map_err(|status| self.explained(status))?;
        Ok((!answer.confirmed).then(|| one_line(&answer.reason).chars().take(1000).collect()))
    }

    pub(crate) async fn release(&self) -> Result<(), Status> {
        let request = provider::ReleaseRequest { negotiation_id: self.id.clone() };
        let answer = self
            .peers
            .bookings()
            .call(self, request, async |mut client, request| client.release(request).await)
            .await;
        answer.map(drop).map_err(|status| self.explained(status))
    }

    /// An earlier release with TLS takes a service that it does not know for one of its owner's.
    fn explained(&self, status: Status) -> Status {
        let name = &self.peers.provider.name;
        match status.code() {
            Code::Unimplemented => Status::unimplemented(format!(
                "{name} takes no bookings; it may be of an earlier release"
            )),
            Code::PermissionDenied => Status::permission_denied(format!(
                "{}; it may be of a release that takes no bookings",
                status.message()
            )),
            _ => status,
        }
    }
}
