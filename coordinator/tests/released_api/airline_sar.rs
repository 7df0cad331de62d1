//! Written by released/make_api.py.

use airline_sar::{DataCommand, Folder, main, server};
use clap::{FromArgMatches, Subcommand};
use std::{panic::RefUnwindSafe, panic::UnwindSafe, path::Path, process::ExitCode};
use tailpact_input_files::InputError;
use tailpact_proto::airline::v1 as airline;
use tailpact_service_runtime::{Server, Solving, Store};

const _: fn() -> ExitCode = main;

fn data_command_shape(it: DataCommand) {
    match it {
        DataCommand::Import(field0) => {
            let _ = field0;
        }
        DataCommand::Scenarios(field0) => {
            let _ = field0;
        }
        DataCommand::StarterProvider(field0) => {
            let _ = field0;
        }
        _ => {}
    }
}

const _: fn(DataCommand) -> anyhow::Result<()> = DataCommand::run;

const _: fn(&Path, Option<&Path>) -> Result<Folder, InputError> = Folder::read;
const _: fn(&mut Folder) = Folder::allow_partial;
const _: fn(&Folder) -> &airline::Case = Folder::case;

const _: fn(Option<Folder>, Solving, Store) -> Server = server;

fn data_command_impls(
    it: DataCommand,
) -> impl FromArgMatches + RefUnwindSafe + Send + Subcommand + Sync + Unpin + UnwindSafe {
    it
}

fn folder_impls(it: Folder) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}
