//! Runs the programs as a user would.

pub(crate) mod day;
pub(crate) mod hangar;
pub(crate) mod market;
mod service;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;
pub(crate) use service::Service;
use tempfile::TempDir;

/// A scratch folder with the example case in `case`.
pub(crate) struct Desk(TempDir);

pub(crate) struct Ran {
    pub(crate) ok: bool,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Desk {
    pub(crate) fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.succeed("tailpact example case");
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `line` is a program and its arguments, split at spaces.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let name = format!("{}{}", words.next().unwrap(), std::env::consts::EXE_SUFFIX);
        let program = Path::new(env!("CARGO_BIN_EXE_tailpact")).with_file_name(name);
        assert!(program.exists(), "{program:?} is not built; run `cargo test --workspace`");
        let mut command = Command::new(program);
        command.args(words).current_dir(self.0.path());
        for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("TAILPACT_")) {
            command.env_remove(name);
        }
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let ran = Ran {
            ok: output.status.success(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        };
        assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
        ran
    }

    pub(crate) fn succeed(&self, line: &str) -> Ran {
        let ran = self.run(line);
        assert!(ran.ok, "{line}\n{}{}", ran.stdout, ran.stderr);
        ran
    }

    /// Returns stderr.
    pub(crate) fn fail(&self, line: &str) -> String {
        let ran = self.run(line);
        assert!(!ran.ok, "{line} succeeded");
        ran.stderr
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Replaces the first `from` in a file.
    pub(crate) fn edit(&self, name: &str, from: &str, to: &str) {
        let text = self.read(name);
        assert!(text.contains(from), "{name} has no {from}");
        self.write(name, text.replacen(from, to, 1));
    }
}

pub(crate) fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The blocks of one kind in a page of the manual.
pub(crate) fn blocks(page: &str, kind: &str) -> Vec<String> {
    let page =
        fs::read_to_string(format!("{}/../docs/{page}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    page.split("```")
        .filter_map(|part| part.strip_prefix(kind)?.strip_prefix('\n'))
        .map(str::to_owned)
        .collect()
}
