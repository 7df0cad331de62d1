//! The tables in a company's folder `rules`. All are optional, and so are some of their columns, so
//! a slip in a name must not pass for a rule that was left out.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use tailpact_shared_model::FaultKind;
use tracing::warn;

use super::{Column, Conventions, Row, Table};
use crate::Reading;

const FOLDER: &str = "rules";

pub struct RuleTables<'a> {
    company: &'a Path,
    folder: PathBuf,
    conventions: &'a Conventions,
    reading: &'a mut Reading,
    asked: Vec<&'a str>,
}

impl<'a> RuleTables<'a> {
    /// Warns afterwards of any file in the folder that `read` did not ask for.
    pub fn within<T>(
        company: &'a Path,
        conventions: &'a Conventions,
        reading: &'a mut Reading,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let folder = find_folder(company, reading);
        let mut tables =
            Self { company, folder: folder.clone(), conventions, reading, asked: Vec::new() };
        let value = read(&mut tables);

        let find = |name: &&str| Table::find(&mut Reading::default(), &folder, name);
        let known: Vec<_> = tables.asked.iter().map(find).collect();
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            // Editors and spreadsheets keep files of their own beside the user's.
            let hidden = entry.file_name().to_string_lossy().starts_with(['.', '~']);
            if !hidden && !known.contains(&entry.path()) {
                warn!(
                    "{:?} is not read; the tables here are {}",
                    entry.path(),
                    tables.asked.join(", ")
                );
            }
        }
        value
    }

    /// The rows of the table `field`, or none if there is no such file.
    pub fn rows<T>(
        &mut self,
        field: &'a str,
        columns: &[Column],
        each: impl FnMut(&mut Row) -> T,
    ) -> Vec<T> {
        self.asked.push(field);
        let path = &Table::find(self.reading, &self.folder, field);
        if path.symlink_metadata().is_err() {
            let stray = Table::find(&mut Reading::default(), self.company, field);
            if stray.exists() {
                warn!("{stray:?} is not read; if it holds rules, move it to {path:?}");
            }
            return Vec::new();
        }
        Table { path, field, columns, conventions: self.conventions }
            .read_strictly(self.reading, each)
    }
}

impl Table<'_> {
    /// As [`Table::read`], where a slip in an optional column's name is a fault, and any other column is warned of.
    #[doc(hidden)]
    pub fn read_strictly<T>(
        &self,
        reading: &mut Reading,
        mut each: impl FnMut(&mut Row) -> T,
    ) -> Vec<T> {
        let mut unread = BTreeSet::new();
        let rows = self.read(reading, |row| {
            let absent: Vec<_> =
                self.columns.iter().filter(|column| !row.has(column.name)).collect();
            for heading in Vec::from_iter(row.unread_headings()) {
                match absent.iter().find(|column| column.resembles(heading)) {
                    Some(meant) => {
                        let cause = format!("unknown column; did you mean {:?}?", meant.name);
                        row.add_fault(&format!(".{}", meant.name), heading, cause);
                    }
                    None => drop(unread.insert(heading.to_owned())),
                }
            }
            each(row)
        });
        if !unread.is_empty() {
            let (path, names) = (self.path, Column::listed(self.columns));
            warn!("{path:?}: {unread:?} is not read; the columns are {names}");
        }
        rows
    }
}

/// In any letter case, as some file systems would find it anyway.
fn find_folder(company: &Path, reading: &mut Reading) -> PathBuf {
    let mut found = Vec::new();
    for entry in
        fs::read_dir(company).into_iter().flatten().flatten().filter(|entry| entry.path().is_dir())
    {
        let name = entry.file_name().to_string_lossy().trim().to_lowercase();
        if name == FOLDER {
            found.push(entry.path());
        } else if strsim::damerau_levenshtein(&name, FOLDER) <= 1 || name.contains("rule") {
            warn!("{:?} is not read; if it holds rules, name it {FOLDER:?}", entry.path());
        }
    }
    found.sort();
    if let [first, second, ..] = &found[..] {
        reading.open(first, "?rules");
        reading.faults.add(
            FaultKind::Conflict,
            "?rules",
            format!("{} has the same name; keep one of them", second.display()),
        );
    }
    found.pop().unwrap_or_else(|| company.join(FOLDER))
}
