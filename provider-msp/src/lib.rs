//! The maintenance provider's service: team sizes and start times for the checks that an airline
//! proposes. Planning tools use it over gRPC; this library exists to embed it in another program.

mod cli;
mod dispatch;
mod files;
mod negotiation;
mod outlook;
mod pricing;
mod problem;
mod roster;
mod search;
mod service;
mod staffing;
mod validate;
mod workshop;

use std::{path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::provider::v1::Case;
use tailpact_service_runtime::{Server, Solving, Store};

pub use cli::main;

/// A provider folder that has been read and found valid.
pub struct Folder {
    case: Case,
    problem: Arc<problem::Problem>,
}

impl Folder {
    pub fn read(folder: &Path) -> Result<Self, InputError> {
        let (case, problem) = files::read(folder)?;
        let problem = Arc::new(problem);
        Ok(Self { case, problem })
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.case
    }
}

/// The provider's gRPC services, for `folder` and for any case that is submitted.
pub fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    service::server(folder, solving, store)
}
