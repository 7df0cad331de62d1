//! The airline's service: routes aircraft so that delays spread as little as possible and every
//! aircraft gets its checks. Planning tools use it over gRPC; this library exists to embed it in
//! another program.

mod candidate;
mod cli;
mod folder;
mod negotiation;
mod service;

use tailpact_service_runtime::{Server, Solving, Store};

pub use cli::main;
pub use folder::Folder;
pub use tailpact_import::DataCommand;

/// The airline's gRPC services, for `folder` and for any case that is submitted.
pub fn server(folder: Option<Folder>, solving: Solving, store: Store) -> Server {
    service::server(folder, solving, store)
}
