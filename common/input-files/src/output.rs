//! Result files, written so that a failure never leaves half of one.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde::Serialize;
use tempfile::{Builder, NamedTempFile};

use crate::json;

/// A set of files that take their names only when every one has been written.
#[derive(Default)]
pub struct Output {
    staged: Vec<(NamedTempFile, PathBuf)>,
    /// Devices and pipes, such as /dev/stdout, which must not be replaced.
    streams: Vec<(Vec<u8>, PathBuf)>,
}

impl Output {
    /// Fails now, rather than after a long solve, if `path` could not be written. Leaves no trace.
    pub fn probe(path: &Path) -> io::Result<()> {
        let attempt = || {
            if path.is_dir() {
                return Err(io::Error::other("it is a folder"));
            } else if is_stream(path) {
                return Ok(());
            }
            let existing = folder_of(path).ancestors().find(|folder| folder.exists());
            NamedTempFile::new_in(existing.unwrap_or(Path::new("."))).map(drop)
        };
        attempt().map_err(|error| cannot_write(path, &error))
    }

    pub fn add(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        if is_stream(path) {
            self.streams.push((contents.to_owned(), path.to_owned()));
            return Ok(());
        }
        // Write through a link, as a shell would.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let stage = || {
            fs::create_dir_all(folder_of(&target))?;
            let mut builder = Builder::new();
            // A temporary file is private by default; a result follows the user's umask.
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let mut file = builder.tempfile_in(folder_of(&target))?;
            if let Ok(replaced) = target.metadata() {
                file.as_file().set_permissions(replaced.permissions())?;
            }
            file.write_all(contents)?;
            file.as_file().sync_all()?;
            Ok(file)
        };
        let file = stage().map_err(|error| cannot_write(path, &error))?;
        self.staged.push((file, target));
        Ok(())
    }

    pub fn add_json(&mut self, path: &Path, value: &impl Serialize) -> io::Result<()> {
        self.add(path, &json::to_text(value)?)
    }

    pub fn commit(self) -> io::Result<()> {
        for (file, path) in self.staged {
            (file.persist(&path)).map_err(|failure| cannot_write(&path, &failure.error))?;
        }
        for (contents, path) in self.streams {
            fs::write(&path, contents).map_err(|error| cannot_write(&path, &error))?;
        }
        Ok(())
    }
}

fn is_stream(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    let message = format!("cannot write {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}
