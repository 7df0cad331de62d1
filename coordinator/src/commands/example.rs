//! `tailpact example`.

use std::{fs, path::PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_input_files::Output;
use tailpact_service_runtime::print;

macro_rules! bundled {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../example/", $name)))),*] };
}

const FILES: [(&str, &str); 5] = bundled!(
    "airline/airline.toml",
    "airline/flights.csv",
    "airline/aircraft.csv",
    "airline/delays.csv",
    "provider/provider.toml"
);

#[derive(Args)]
pub(super) struct Example {
    /// The folder to write it to
    dir: PathBuf,
}

impl Example {
    pub(super) fn run(self) -> Result<()> {
        for (name, contents) in FILES {
            let path = self.dir.join(name);
            let differs = path.exists()
                && fs::read(&path).ok().is_none_or(|found| found != contents.as_bytes());
            ensure!(
                !differs,
                "{} exists and is not the example's; choose another folder",
                path.display()
            );
        }
        let mut output = Output::default();
        for (name, contents) in FILES {
            output.add(&self.dir.join(name), contents.as_bytes())?;
        }
        output.commit()?;
        let dir = self.dir.display();
        Ok(print(&format!("Wrote the example case. Next: tailpact run {dir} --out out"))?)
    }
}
