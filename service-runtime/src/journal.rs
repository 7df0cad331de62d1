//! A service's negotiations. Each call is one step that happens once or not at all.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hasher},
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
    time::{Duration, Instant},
};

use prost::Message;
use tailpact_proto::exchange::v1::{Conclusion, Outcome};
use tailpact_shared_model::{FaultKind, Faults};
use tonic::Status;

use crate::{Budget, Registry, Solving, Workers, invalid};

/// Which call of a negotiation this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    Propose { round: u32 },
    Exchange { round: u32, exchange: u32 },
    Review { round: u32 },
    Close,
}

pub struct Call {
    id: String,
    step: Step,
    content: u64,
    time_limit: Option<Duration>,
}

impl Call {
    /// `content` is the request without its time limit, which a retry may shorten.
    pub fn new(id: &str, step: Step, content: &impl Message, time_limit: Option<Duration>) -> Self {
        Self { id: id.to_owned(), step, content: fingerprint(content), time_limit }
    }
}

fn fingerprint(message: &impl Message) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(&message.encode_to_vec());
    hasher.finish()
}

pub fn check_negotiation_id(id: &str) -> Result<(), Status> {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    let mut faults = Faults::default();
    if !(1..=64).contains(&id.len()) || !id.bytes().all(allowed) {
        let message = "must be 1 to 64 letters, digits, '-' and '_'";
        faults.add(FaultKind::Malformed, "negotiation_id", message);
    }
    faults.or(()).map_err(invalid)
}

struct Record<S> {
    opened_with: u64,
    solving: Solving,
    /// Replaced whole at the end of a step, so that readers need not wait for a solver.
    state: Mutex<Arc<S>>,
    conclusion: OnceLock<Conclusion>,
    /// Each step's request fingerprint and encoded reply. Held for the length of a step.
    replies: tokio::sync::Mutex<HashMap<Step, (u64, Vec<u8>)>>,
}

impl<S> Record<S> {
    fn state(&self) -> MutexGuard<'_, Arc<S>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `S` is one side's state in one negotiation.
pub struct Journal<S> {
    records: Registry<Record<S>>,
    workers: Workers,
}

impl<S: Clone + Send + Sync + 'static> Journal<S> {
    pub fn new(workers: Workers) -> Self {
        Self { records: Registry::new("negotiation"), workers }
    }

    pub fn open(
        &self,
        id: &str,
        request: &impl Message,
        solving: Solving,
        begin: impl FnOnce() -> Result<S, Status>,
    ) -> Result<(), Status> {
        check_negotiation_id(id)?;
        let opened_with = fingerprint(request);
        let record = self.records.get_or_insert(id, || {
            Ok(Record {
                opened_with,
                solving,
                state: Mutex::new(Arc::new(begin()?)),
                conclusion: OnceLock::new(),
                replies: tokio::sync::Mutex::default(),
            })
        })?;
        if record.opened_with != opened_with {
            let message = format!("negotiation {id} was opened with another case or other options");
            return Err(Status::already_exists(message));
        }
        Ok(())
    }

    /// Runs `work` on a copy of the state, and keeps the copy only if it succeeds. A call that has
    /// been answered before gets the same reply.
    pub async fn step<R: Message + Default + 'static>(
        &self,
        call: Call,
        work: impl FnOnce(&mut S, &Budget) -> Result<R, Status> + Send + 'static,
    ) -> Result<R, Status> {
        let deadline = call.time_limit.map(|limit| Instant::now() + limit);
        let record = self.records.get(&call.id)?;
        let mut replies = record.replies.lock().await;
        if let Some((content, reply)) = replies.get(&call.step) {
            if *content != call.content {
                let message = format!("this call of {} came before with other content", call.id);
                return Err(Status::already_exists(message));
            }
            return R::decode(reply.as_slice())
                .map_err(|error| Status::internal(error.to_string()));
        }
        if replies.contains_key(&Step::Close) {
            let message = format!("negotiation {} has ended", call.id);
            return Err(Status::failed_precondition(message));
        }
        let before = record.state().clone();
        let on_a_copy = move |budget: &Budget| {
            let mut state = S::clone(&before);
            work(&mut state, budget).map(|reply| (state, reply))
        };
        let threads = record.solving.threads;
        let (state, reply) = self.workers.run(threads, deadline, on_a_copy).await?;
        *record.state() = Arc::new(state);
        replies.insert(call.step, (call.content, reply.encode_to_vec()));
        Ok(reply)
    }

    /// Ends a negotiation, if `agree` accepts the round that is said to stand.
    pub async fn close(
        &self,
        id: &str,
        conclusion: Option<Conclusion>,
        agree: impl FnOnce(&mut S, u32) -> Result<(), Status> + Send + 'static,
    ) -> Result<(), Status> {
        let conclusion = conclusion.unwrap_or_default();
        let mut faults = Faults::default();
        if conclusion.outcome() == Outcome::Unspecified {
            faults.add(FaultKind::Missing, "conclusion.outcome", "is required");
        }
        let call = faults.or(Call::new(id, Step::Close, &conclusion, None)).map_err(invalid)?;
        self.step(call, move |state, _| agree(state, conclusion.agreed_round)).await?;
        self.records.get(id)?.conclusion.get_or_init(|| conclusion);
        Ok(())
    }

    /// The state after the last step that was completed, and the conclusion if there is one.
    pub fn state(&self, id: &str) -> Result<(Arc<S>, Option<Conclusion>), Status> {
        let record = self.records.get(id)?;
        let conclusion = record.conclusion.get().copied();
        Ok((record.state().clone(), conclusion))
    }

    pub fn delete(&self, id: &str) -> Result<(), Status> {
        self.records.remove(id).map(drop)
    }
}
