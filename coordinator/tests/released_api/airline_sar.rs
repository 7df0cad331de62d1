//! Written by released/make_api.py.

use airline_sar::{Folder, main, server};
use std::{panic::RefUnwindSafe, panic::UnwindSafe, path::Path, process::ExitCode};
use tailpact_input_files::InputError;
use tailpact_proto::airline::v1 as airline;
use tailpact_service_runtime::{Server, Solving, Store};

const _: fn() -> ExitCode = main;

const _: fn(&Path, Option<&Path>) -> Result<Folder, InputError> = Folder::read;
const _: fn(&mut Folder) = Folder::allow_partial;
const _: fn(&Folder) -> &airline::Case = Folder::case;

const _: fn(Option<Folder>, Solving, Store) -> Server = server;

fn folder_impls(it: Folder) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}
