//! The case that a service was started with, and those submitted since.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use prost::Message;
use tonic::Status;

use crate::{Party, Store, Workers, client_name, has_name, required, store};

/// Validated cases that are kept at hand. Others are read from the store again.
const AT_HAND: usize = 8;

pub(crate) struct Served<P: Party> {
    digest: String,
    pub(crate) content: Vec<u8>,
    pub(crate) problem: Arc<P::Problem>,
}

pub struct Cases<P: Party> {
    store: Store,
    workers: Workers,
    served: Option<Served<P>>,
    recent: Mutex<VecDeque<(String, Arc<P::Problem>)>>,
}

impl<P: Party> Cases<P> {
    pub(crate) fn new(
        store: Store,
        workers: Workers,
        served: Option<(&P::Case, Arc<P::Problem>)>,
    ) -> Self {
        let served = served.map(|(case, problem)| {
            let content = case.encode_to_vec();
            Served { digest: store::digest(&content), content, problem }
        });
        Self { store, workers, served, recent: Mutex::default() }
    }

    /// A large case takes too long to validate on the async runtime.
    pub async fn validate(&self, case: Option<P::Case>) -> Result<Arc<P::Problem>, Status> {
        self.workers.briefly(|_| required("case", case).map(Arc::new)).await
    }

    /// Returns the case's new id.
    pub async fn submit(&self, client: &str, case: Option<P::Case>) -> Result<String, Status> {
        Ok(self.submit_and_get(client, case).await?.0)
    }

    /// The same, with the problem that it states.
    #[doc(hidden)]
    pub async fn submit_and_get(
        &self,
        client: &str,
        case: Option<P::Case>,
    ) -> Result<(String, Arc<P::Problem>), Status> {
        let content = case.as_ref().map(Message::encode_to_vec).unwrap_or_default();
        let problem = self.validate(case).await?;
        Ok((self.store.submit_case(client_name(client), &content).await?, problem))
    }

    /// One of `client`'s cases. An empty id means the one that the service was started with.
    pub async fn get(&self, client: &str, id: &str) -> Result<Arc<P::Problem>, Status> {
        match id {
            "" => Ok(self.served()?.problem.clone()),
            _ => self.by_digest(&self.owned(client, id).await?).await,
        }
    }

    pub async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        self.owned(client, id).await?;
        self.store.delete_case(id).await
    }

    async fn owned(&self, client: &str, id: &str) -> Result<String, Status> {
        let (owner, digest) = self.store.find_case(id).await?;
        (owner.is_empty() || has_name(client, &owner))
            .then_some(digest)
            .ok_or_else(|| store::unknown("case", id))
    }

    pub(crate) fn served(&self) -> Result<&Served<P>, Status> {
        self.served.as_ref().ok_or_else(|| {
            Status::failed_precondition("the service was started without a case; submit one")
        })
    }

    pub(crate) async fn by_digest(&self, digest: &str) -> Result<Arc<P::Problem>, Status> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let served = self
            .served
            .as_ref()
            .filter(|served| served.digest == digest)
            .map(|served| served.problem.clone());
        if let Some(problem) = served.or_else(|| {
            recent().iter().find(|known| known.0 == digest).map(|known| known.1.clone())
        }) {
            return Ok(problem);
        }
        let case = P::Case::decode(self.store.case_content(digest).await?.as_slice());
        // The faults would name private fields to whoever is negotiating.
        let problem = self
            .validate(case.ok())
            .await
            .map_err(|_| Status::data_loss("the stored case cannot be read"))?;
        let mut recent = recent();
        recent.push_front((digest.to_owned(), problem.clone()));
        recent.truncate(AT_HAND);
        Ok(problem)
    }
}
