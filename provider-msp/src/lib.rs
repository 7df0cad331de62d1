//! The maintenance provider's service: team sizes and start times for the checks that an airline
//! proposes. Planning tools use it over gRPC; this library exists to embed it in another program.

mod book;
mod cli;
mod customers;
mod files;
mod folder;
mod message;
mod negotiation;
mod rostering;
mod service;

use tailpact_service_runtime::{Server, Solving, Store};

pub use cli::main;
pub use folder::Folder;

/// The provider's gRPC services, for `folder` and for any case that is submitted.
pub fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    service::server(folder, solving, store)
}
