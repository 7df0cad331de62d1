//! Written by released/make_api.py.

use provider_msp::{Folder, main, server};
use std::{panic::RefUnwindSafe, panic::UnwindSafe, path::Path, process::ExitCode};
use tailpact_input_files::InputError;
use tailpact_proto::provider::v1 as provider;
use tailpact_service_runtime::{Server, Solving, Store};

const _: fn() -> ExitCode = main;

const _: fn(&Path) -> Result<Folder, InputError> = Folder::read;
const _: fn(&Folder) -> &provider::Case = Folder::case;

const _: fn(Option<Folder>, Solving, Store) -> Server = server;

fn folder_impls(it: Folder) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}
