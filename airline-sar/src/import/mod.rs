//! Commands that make a case from the files that planners already have.

use anyhow::Result;
use clap::Subcommand;

/// The commands that prepare a case, for a program that offers them beside its own.
#[derive(Subcommand)]
#[non_exhaustive]
pub enum DataCommand {}

impl DataCommand {
    pub fn run(self) -> Result<()> {
        match self {}
    }
}
