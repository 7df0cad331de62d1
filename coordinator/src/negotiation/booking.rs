//! Making an agreement binding at its providers, and giving it up.
//!
//! With several, it is confirmed exactly if all of them hold it. A hold never lapses and a refusal is final, so
//! the providers themselves record the decision, and a coordinator that starts again finds it there.

use std::time::Instant;

use futures_util::future::{join_all, try_join_all};
use tailpact_proto::{
    exchange::v1::{Promise, SolveOptions},
    provider::v1 as provider,
};
use tailpact_service_runtime::{MOST_ATTEMPTS, attempt_id};
use tailpact_shared_model::Minute;
use tonic::{Code, Status};

use super::{
    Negotiation, Peers,
    peers::{Provider, one_line},
};

/// What a negotiation takes over from earlier ones. An empty id is none.
#[derive(Clone, Default)]
pub(crate) struct Sequel {
    /// The booking whose place it is to take, from `now` on.
    pub(crate) replaces: String,
    pub(crate) now: Option<Minute>,
    /// The negotiation whose standing plan it proposes first.
    pub(crate) starts_from: String,
    /// What the airline calls itself at the providers.
    pub(crate) customer: String,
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
        let all = &self.peers.providers[..];
        if let [sole] = all {
            return self.confirm_at(sole, customer, false).await;
        }
        // One after another, so that airlines that confirm at once seldom stand in each other's way.
        for (at, provider) in all.iter().enumerate() {
            match self.hold(provider, customer, false).await {
                Ok(answer) if answer.held => {}
                Ok(answer) => {
                    return self.release().await.map(|_| Some(reason(provider, &answer.reason)));
                }
                Err(status) if at == 0 => return Err(status),
                Err(status) if status.code() == Code::Unimplemented => {
                    self.release_at(&all[..at]).await?;
                    return Err(status);
                }
                Err(status) => {
                    return Err(unfinished(
                        &status,
                        "room is held at other providers; confirm again, or release it",
                    ));
                }
            }
        }
        let mut refusal = None;
        for answer in
            join_all(all.iter().map(|provider| self.confirm_at(provider, customer, true))).await
        {
            let answer = answer.map_err(|status| {
                unfinished(&status, "every provider holds its room; confirm again to finish")
            });
            refusal = refusal.or(answer?);
        }
        // It was released meanwhile, or a provider deleted its hold.
        if refusal.is_some() {
            self.release_at(all).await?;
        }
        Ok(refusal)
    }

    /// One that was decided is first confirmed to the end, so that the booking it replaces goes everywhere or nowhere.
    /// Returns whether any provider held its work.
    pub(crate) async fn release(&self) -> Result<bool, Status> {
        let all = &self.peers.providers[..];
        let asked = join_all(all.iter().map(|provider| self.hold(provider, "", true))).await;
        let asked =
            asked.into_iter().collect::<Result<Vec<_>, _>>().map_err(|status| match all {
                [_] => status,
                _ => unfinished(&status, "to go on without that provider, leave it out"),
            })?;
        let all_hold = asked
            .iter()
            .all(|answer| answer.held && answer.other_providers == self.peers.other_providers());
        if all_hold || asked.iter().any(|answer| answer.confirmed) {
            let waiting =
                all.iter().zip(&asked).filter(|(_, answer)| answer.held && !answer.confirmed);
            try_join_all(waiting.map(|(provider, _)| self.confirm_at(provider, "", true))).await?;
        }
        self.release_at(all).await.map(|()| asked.iter().any(|answer| answer.held))
    }

    /// Also releases the later attempts that `--confirm` made in its place. Returns the ids that had work.
    pub(crate) async fn release_all_attempts(&self) -> Result<Vec<String>, Status> {
        let mut released = Vec::from_iter(self.release().await?.then(|| self.id.clone()));
        for attempt in 2..=MOST_ATTEMPTS {
            let later = Self::ended(self.peers.clone(), attempt_id(&self.id, attempt));
            match later.release().await {
                Ok(had_work) => released.extend(had_work.then_some(later.id)),
                Err(status) if status.code() == Code::NotFound => break,
                Err(status) => return Err(status),
            }
        }
        Ok(released)
    }

    /// What each provider promised, and expects now. By arrival.
    pub(crate) async fn promises(&self) -> Result<Vec<Promise>, Status> {
        let ask = async |provider: &Provider| {
            let request = provider::GetPromisesRequest { negotiation_id: self.id.clone() };
            let peer = provider.promises();
            let answer = peer
                .call(self, request, async |mut client, request| client.get_promises(request).await)
                .await;
            answer.map_err(|status| match status.code() {
                Code::Unimplemented | Code::PermissionDenied => Status::new(
                    status.code(),
                    format!("{} tells of no promises; it may be of an earlier release", peer.name),
                ),
                _ => status,
            })
        };
        let mut promises = Vec::new();
        for provider in &self.peers.providers {
            promises.extend(ask(provider).await?.promises);
        }
        promises.sort_by_key(|promise| promise.arrival.map(|arrival| arrival.seconds));
        Ok(promises)
    }

    async fn hold(
        &self,
        provider: &Provider,
        customer: &str,
        only_ask: bool,
    ) -> Result<provider::HoldResponse, Status> {
        let request = provider::HoldRequest {
            negotiation_id: self.id.clone(),
            customer: customer.to_owned(),
            other_providers: self.peers.other_providers(),
            only_ask,
        };
        let answer = provider
            .bookings()
            .call(self, request, async |mut client, request| client.hold(request).await)
            .await;
        answer.map_err(|status| explained(provider, status))
    }

    async fn confirm_at(
        &self,
        provider: &Provider,
        customer: &str,
        after_hold: bool,
    ) -> Result<Option<String>, Status> {
        let request = provider::ConfirmRequest {
            negotiation_id: self.id.clone(),
            customer: customer.to_owned(),
            after_hold,
        };
        let answer = provider
            .bookings()
            .call(self, request, async |mut client, request| client.confirm(request).await)
            .await;
        let answer = answer.map_err(|status| explained(provider, status))?;
        Ok((!answer.confirmed).then(|| reason(provider, &answer.reason)))
    }

    async fn release_at(&self, providers: &[Provider]) -> Result<(), Status> {
        for provider in providers {
            let request = provider::ReleaseRequest { negotiation_id: self.id.clone() };
            let answer = provider
                .bookings()
                .call(self, request, async |mut client, request| client.release(request).await)
                .await;
            answer.map_err(|status| explained(provider, status))?;
        }
        Ok(())
    }
}

fn reason(provider: &Provider, words: &str) -> String {
    provider.says(&one_line(words).chars().take(1000).collect::<String>())
}

fn unfinished(status: &Status, advice: &str) -> Status {
    Status::new(status.code(), format!("{}; {advice}", status.message()))
}

/// An earlier release with TLS takes a service that it does not know for one of its owner's.
fn explained(provider: &Provider, status: Status) -> Status {
    let name = &provider.peer.name;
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
