//! The cases and negotiations that a service holds, by id.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tonic::Status;
use uuid::Uuid;

/// Nothing is thrown away unasked: a full registry refuses more.
const CAPACITY: usize = 1000;

pub struct Registry<T> {
    /// What the entries are called in messages.
    noun: &'static str,
    entries: Mutex<HashMap<String, Arc<T>>>,
}

impl<T> Registry<T> {
    pub fn new(noun: &'static str) -> Self {
        Self { noun, entries: Mutex::default() }
    }

    /// The entry under `id`, made by `make` if there is none yet.
    pub fn get_or_insert(
        &self,
        id: &str,
        make: impl FnOnce() -> Result<T, Status>,
    ) -> Result<Arc<T>, Status> {
        let mut entries = self.lock();
        if let Some(entry) = entries.get(id) {
            return Ok(entry.clone());
        }
        if entries.len() >= CAPACITY {
            let message = format!("this service holds {CAPACITY} {}s; delete some", self.noun);
            return Err(Status::resource_exhausted(message));
        }
        let entry = Arc::new(make()?);
        entries.insert(id.to_owned(), entry.clone());
        Ok(entry)
    }

    pub fn get(&self, id: &str) -> Result<Arc<T>, Status> {
        self.lock().get(id).cloned().ok_or_else(|| self.unknown(id))
    }

    pub fn remove(&self, id: &str) -> Result<Arc<T>, Status> {
        self.lock().remove(id).ok_or_else(|| self.unknown(id))
    }

    fn unknown(&self, id: &str) -> Status {
        let id: String = id.chars().take(80).collect();
        Status::not_found(format!("there is no {} {id:?}", self.noun))
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<String, Arc<T>>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The case that a service was started with, and those submitted since.
pub struct Cases<T> {
    served: Option<Arc<T>>,
    submitted: Registry<T>,
}

impl<T> Cases<T> {
    pub fn new(served: Option<Arc<T>>) -> Self {
        Self { served, submitted: Registry::new("case") }
    }

    /// Returns the case's new id.
    pub fn submit(&self, case: T) -> Result<String, Status> {
        let id = Uuid::new_v4().to_string();
        self.submitted.get_or_insert(&id, || Ok(case))?;
        Ok(id)
    }

    /// An empty id means the case that the service was started with.
    pub fn get(&self, id: &str) -> Result<Arc<T>, Status> {
        if !id.is_empty() {
            return self.submitted.get(id);
        }
        self.served.clone().ok_or_else(|| {
            Status::failed_precondition("the service was started without a case; submit one")
        })
    }

    pub fn delete(&self, id: &str) -> Result<(), Status> {
        self.submitted.remove(id).map(drop)
    }
}
