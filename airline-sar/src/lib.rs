//! The airline's service: routes aircraft so that delays spread as little as possible and every
//! aircraft gets its checks. Planning tools use it over gRPC; this library exists to embed it in
//! another program.

mod ants;
mod cli;
mod files;
mod flyability;
mod import;
mod kernel;
mod negotiation;
mod playback;
mod problem;
mod routing;
mod search;
mod service;
mod solver;
mod trial;
mod validate;

use std::{path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::airline::v1::Case;
use tailpact_service_runtime::{Server, Solving, Store};

pub use cli::main;
pub use import::DataCommand;

/// An airline folder that has been read and found valid.
pub struct Folder {
    case: Case,
    problem: Arc<problem::Problem>,
}

impl Folder {
    /// `delays` names a file of scenarios, equally likely, to use in place of the folder's.
    pub fn read(folder: &Path, delays: Option<&Path>) -> Result<Self, InputError> {
        let (case, problem) = files::read(folder, delays)?;
        let problem = Arc::new(problem);
        Ok(Self { case, problem })
    }

    /// As if airline.toml said `partial = true`.
    pub fn allow_partial(&mut self) {
        self.case.settings.get_or_insert_default().partial = true;
        Arc::make_mut(&mut self.problem).rules.partial = true;
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.case
    }
}

/// The airline's gRPC services, for `folder` and for any case that is submitted.
pub fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    service::server(folder, solving, store)
}
