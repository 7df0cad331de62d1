//! A service's negotiations. Each call is one step, which is committed before it is answered and so
//! happens once or not at all.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use prost::Message;
use serde::{
    Deserialize, Serialize,
    de::{DeserializeOwned, IgnoredAny},
};
use tailpact_proto::exchange::v1::{Conclusion, Outcome, SolveOptions};
use tailpact_shared_model::{FaultKind, Faults};
use tonic::Status;

use crate::{
    Budget, Cases, Party, Record, Solver, Solving, Store, Workers, client_name, has_name, invalid,
    store::{CLIENT_MARK, digest, unknown},
};

pub const MAX_ROUNDS: u32 = 1000;
pub const MAX_EXCHANGES: u32 = 1000;

/// What a step has to work with.
#[non_exhaustive]
pub struct Setting<'a, P: Party> {
    pub problem: &'a P::Problem,
    pub solving: Solving,
    pub budget: &'a Budget,
}

/// Which call of a negotiation this is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    Propose {
        round: u32,
    },
    Answer {
        round: u32,
        exchange: u32,
    },
    Retime {
        round: u32,
        exchange: u32,
    },
    Review {
        round: u32,
    },
    Close(Conclusion),
    /// Of the told-once plan, at the airline and at the provider.
    #[doc(hidden)]
    TellOnce {
        exchange: u32,
    },
    #[doc(hidden)]
    StaffOnce {
        exchange: u32,
    },
}

impl Step {
    fn name(self) -> Result<String, Status> {
        let (name, round, exchange) = match self {
            Self::Propose { round } => ("propose", round, 1),
            Self::Answer { round, exchange } => ("answer", round, exchange),
            Self::Retime { round, exchange } => ("retime", round, exchange),
            Self::Review { round } => ("review", round, 1),
            Self::Close(_) => ("close", 1, 1),
            Self::TellOnce { exchange } => ("tell once", 1, exchange),
            Self::StaffOnce { exchange } => ("staff once", 1, exchange),
        };
        let mut faults = Faults::default();
        faults.number("round", Some(round), 1..=MAX_ROUNDS);
        faults.number("exchange", Some(exchange), 1..=MAX_EXCHANGES);
        if matches!(self, Self::Close(conclusion) if conclusion.outcome() == Outcome::Unspecified) {
            faults.add(FaultKind::Missing, "conclusion.outcome", "is required");
        }
        faults.or(format!("{name} {round} {exchange}")).map_err(invalid)
    }
}

pub struct Call {
    client: String,
    id: String,
    step: Step,
    request: String,
    deadline: Option<Instant>,
}

impl Call {
    /// `request` must be without its time limit, which a retry may shorten.
    pub fn new(
        client: String,
        id: &str,
        step: Step,
        request: &impl Message,
        time_limit: Option<Duration>,
    ) -> Self {
        let deadline = time_limit.map(|limit| Instant::now() + limit);
        Self { client, id: id.to_owned(), step, request: fingerprint(request), deadline }
    }
}

pub fn fingerprint(message: &impl Message) -> String {
    digest(&message.encode_to_vec())
}

pub fn check_negotiation_id(id: &str) -> Result<(), Status> {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    let mut faults = Faults::default();
    if !(1..=64).contains(&id.len()) || !id.bytes().all(allowed) {
        faults.add(
            FaultKind::Malformed,
            "negotiation_id",
            "must be 1 to 64 letters, digits, '-' and '_'",
        );
    }
    faults.or(()).map_err(invalid)
}

/// Fixed when a negotiation opens, so that a service restarted with other flags goes on alike.
#[derive(Serialize, Deserialize)]
struct Settings {
    seed: u64,
    threads: Option<u32>,
    solver: Solver,
    /// It is on the folder that the service was started with. Releases up to 02a741d did not record that.
    #[serde(default)]
    on_folder: Option<bool>,
}

/// What is known of a negotiation.
#[derive(Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stored<P> {
    pub side: P,
    /// Why the last step failed, in words that only the owner may read.
    pub failure: String,
    /// Rounds and agreed round.
    closed: Option<(u32, u32)>,
}

pub struct Journal<P: Party> {
    pub cases: Cases<P>,
    pub workers: Workers,
    pub solving: Solving,
    pub store: Store,
}

impl<P: Party> Journal<P> {
    pub fn new(
        store: Store,
        solving: Solving,
        served: Option<(&P::Case, Arc<P::Problem>)>,
    ) -> Self {
        let workers = Workers::new(solving.max_solves);
        Self { cases: Cases::new(store.clone(), workers.clone(), served), workers, solving, store }
    }

    /// Returns the conclusion, if the negotiation has been opened before and has ended.
    pub async fn open(
        &self,
        client: String,
        id: &str,
        case_id: &str,
        options: Option<SolveOptions>,
        request: &impl Message,
    ) -> Result<Option<Conclusion>, Status> {
        check_negotiation_id(id)?;
        let Solving { seed, solver, .. } = self.solving.with(options)?;
        let request = fingerprint(request);
        let record = match self.find_opened(&client, id).await? {
            Some(record) => record,
            None => {
                let mut record = Record::default();
                (record.id, record.opener, record.request) =
                    (id.to_owned(), client_name(&client).to_owned(), request.clone());
                record.settings = encode(&Settings {
                    seed,
                    threads: options.and_then(|options| options.threads),
                    solver,
                    on_folder: Some(case_id.is_empty()),
                })?;
                record.state = encode(&Stored::<P>::default())?;
                let mut content = None;
                if case_id.is_empty() {
                    content = Some(&self.cases.served()?.content[..]);
                } else {
                    let (reader, digest) = self.store.find_case(case_id).await?;
                    (record.reader, record.digest) = (reader, Some(digest));
                }
                let stored = self.store.insert(&record, content).await?;
                if P::HAS_CUSTOMERS && !has_name(&client, &stored.opener) {
                    record.id = marked(id, &client);
                    self.store.insert(&record, content).await?
                } else {
                    stored
                }
            }
        };
        if !has_name(&client, &record.opener) || record.request != request {
            let message = format!(
                "negotiation {id} was opened by another client, or with another case or options"
            );
            return Err(Status::already_exists(message));
        }
        Ok(conclusion(&record, &decode::<Stored<IgnoredAny>>(&record.state)?))
    }

    async fn find_opened(&self, client: &str, id: &str) -> Result<Option<Record>, Status> {
        check_negotiation_id(id).map_err(|_| unknown("negotiation", id))?;
        // The marked one comes first, since the other client may have given the plain id up since.
        if P::HAS_CUSTOMERS
            && !client.is_empty()
            && let Some(record) = self.store.lookup(&marked(id, client)).await?
        {
            return Ok(Some(record));
        }
        Ok(self.store.lookup(id).await?.filter(|record| has_name(client, &record.opener)))
    }

    /// The negotiation that `client` opened as `id`.
    #[doc(hidden)]
    pub async fn opened(&self, client: &str, id: &str) -> Result<Record, Status> {
        self.find_opened(client, id).await?.ok_or_else(|| unknown("negotiation", id))
    }

    /// Whether it is known to be on a case that a planning tool submitted.
    #[doc(hidden)]
    pub fn is_on_submitted_case(&self, record: &Record) -> Result<bool, Status> {
        Ok(decode::<Settings>(&record.settings)?.on_folder == Some(false))
    }

    /// If it was opened on the service's folder: that folder as the service has it now.
    #[doc(hidden)]
    pub async fn present_folder(&self, record: &Record) -> Result<Option<Arc<P::Problem>>, Status> {
        let on_folder = match decode::<Settings>(&record.settings)?.on_folder {
            Some(recorded) => recorded,
            None => !self.store.is_submitted(record.digest.as_deref().unwrap_or_default()).await?,
        };
        Ok(self.cases.served().ok().filter(|_| on_folder).map(|served| served.problem.clone()))
    }

    /// The problem of a negotiation that has just been opened, and the rounds that have been reviewed.
    pub async fn progress(&self, id: &str) -> Result<(Arc<P::Problem>, u32), Status> {
        let record = self.store.lookup(id).await?.ok_or_else(|| unknown("negotiation", id))?;
        Ok((self.problem(&record).await?, record.rounds))
    }

    /// Runs `work` on the stored state, and commits the result. A call that has been answered
    /// before gets the same reply. `work` also returns a note, which comes back only if this very
    /// call made the commit: what is logged from it is logged once.
    pub async fn step<R: Message + Default + 'static, N: Send + 'static>(
        &self,
        call: Call,
        work: impl FnOnce(&mut P, &Setting<P>) -> Result<(R, N), Status> + Send + 'static,
    ) -> Result<(R, Option<N>), Status> {
        let name = call.step.name()?;
        let mut record = self.opened(&call.client, &call.id).await?;
        if let Some(reply) = self.replay(&record.id, &call, &name).await? {
            return Ok((reply, None));
        } else if record.outcome != Outcome::Unspecified {
            return Err(Status::failed_precondition(format!("negotiation {} has ended", call.id)));
        }
        let problem = self.problem(&record).await?;
        let Settings { seed, threads, solver, .. } = decode(&record.settings)?;
        let solving = self
            .solving
            .with(Some(SolveOptions { seed: Some(seed), threads, time_limit_seconds: None }))?
            .by(solver);
        let (state, step) = (std::mem::take(&mut record.state), call.step);
        let advance = move |budget: &Budget| {
            let mut stored: Stored<P> = decode(&state)?;
            let (reply, note) =
                work(&mut stored.side, &Setting { problem: &*problem, solving, budget })?;
            stored.failure.clear();
            if let Step::Close(conclusion) = step {
                stored.closed = Some((conclusion.rounds, conclusion.agreed_round));
            }
            Ok((encode(&stored)?, reply, note))
        };
        let (state, reply, note) = match step {
            Step::Propose { .. } | Step::Answer { .. } | Step::StaffOnce { .. } => {
                let deadline = call.deadline.or(solving.deadline(Instant::now()));
                self.workers.solve(solving.threads, deadline, advance).await?
            }
            _ => self.workers.briefly(advance).await?,
        };
        record.state = state;
        match step {
            Step::Review { round } => record.rounds = round,
            Step::Close(conclusion) => {
                (record.outcome, record.rounds) =
                    (conclusion.outcome(), record.rounds.min(conclusion.rounds));
            }
            _ => {}
        }
        if self.store.update(&record, Some((&name, &call.request, &reply.encode_to_vec()))).await? {
            return Ok((reply, Some(note)));
        }
        // A replica or an earlier try of this call got there first.
        let reply = self.replay(&record.id, &call, &name).await?;
        Ok((
            reply
                .ok_or_else(|| Status::unavailable("the negotiation moved on during this call"))?,
            None,
        ))
    }

    async fn replay<R: Message + Default>(
        &self,
        stored_id: &str,
        call: &Call,
        name: &str,
    ) -> Result<Option<R>, Status> {
        let Some((request, reply)) = self.store.step(stored_id, name).await? else {
            return Ok(None);
        };
        if request != call.request {
            return Err(Status::already_exists(format!(
                "this call of {} came before with other content",
                call.id
            )));
        }
        R::decode(reply.as_slice()).map(Some).map_err(corrupt)
    }

    /// Keeps the cause of a step that failed, for the owner to read.
    pub async fn note_failure(&self, id: &str, cause: String) -> Result<(), Status> {
        if let Some(mut record) = self.store.lookup(id).await? {
            record.state = encode(&Stored::<P> { failure: cause, ..decode(&record.state)? })?;
            self.store.update(&record, None).await?;
        }
        Ok(())
    }

    /// A negotiation as one of the owner's clients may read it.
    pub async fn read(
        &self,
        client: &str,
        id: &str,
    ) -> Result<(Arc<P::Problem>, Stored<P>, Option<Conclusion>), Status> {
        self.decoded(&mut self.store.read(id, client).await?).await
    }

    /// The same for the client that opened it. It must be on the same case as the negotiation `beside`.
    #[doc(hidden)]
    pub async fn read_opened(
        &self,
        client: &str,
        id: &str,
        beside: &str,
    ) -> Result<(Arc<P::Problem>, Stored<P>, Option<Conclusion>), Status> {
        let mut record = self.opened(client, id).await?;
        if id != beside && self.opened(client, beside).await?.digest != record.digest {
            return Err(Status::failed_precondition(format!(
                "negotiation {id} is on another case"
            )));
        }
        self.decoded(&mut record).await
    }

    /// The same for a record that is at hand. It gives up its `state`.
    #[doc(hidden)]
    pub async fn decoded(
        &self,
        record: &mut Record,
    ) -> Result<(Arc<P::Problem>, Stored<P>, Option<Conclusion>), Status> {
        let state = std::mem::take(&mut record.state);
        let stored = self.workers.briefly(move |_| decode(&state)).await?;
        let conclusion = conclusion(record, &stored);
        Ok((self.problem(record).await?, stored, conclusion))
    }

    async fn problem(&self, record: &Record) -> Result<Arc<P::Problem>, Status> {
        self.cases.by_digest(record.digest.as_deref().unwrap_or_default()).await
    }
}

/// What a client's negotiation is stored as if another client has its id.
fn marked(id: &str, client: &str) -> String {
    let name = client_name(client);
    format!("{id}{CLIENT_MARK}{}", &digest(name.as_bytes())[..16])
}

fn conclusion<P>(record: &Record, stored: &Stored<P>) -> Option<Conclusion> {
    stored.closed.map(|(rounds, agreed_round)| Conclusion {
        outcome: record.outcome.into(),
        rounds,
        agreed_round,
    })
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>, Status> {
    rmp_serde::to_vec_named(value).map_err(corrupt)
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Status> {
    rmp_serde::from_slice(bytes).map_err(corrupt)
}

fn corrupt(cause: impl std::fmt::Display) -> Status {
    tracing::error!(cause = cause.to_string(), "state unreadable");
    Status::data_loss("the stored negotiation cannot be read")
}
