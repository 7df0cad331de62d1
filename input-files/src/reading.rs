//! Gathers faults across the files of one input, and says where in them each lies.

use std::{
    collections::HashMap,
    fmt,
    path::{Path, PathBuf},
};

use tailpact_shared_model::{FaultKind, Faults};

#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) file: usize,
    pub(crate) line: Option<usize>,
    /// What the file calls it, such as `check.fee`. Empty for a whole file or row.
    pub(crate) name: String,
}

#[derive(Default)]
pub struct Reading {
    pub(crate) faults: Faults,
    files: Vec<PathBuf>,
    /// By the path of a field in the message being built.
    places: HashMap<String, Place>,
}

impl Reading {
    /// Notes that the message's field `field` comes from the file at `path`.
    pub(crate) fn open(&mut self, path: &Path, field: &str) -> usize {
        let file = self.files.len();
        self.files.push(path.to_owned());
        self.mark(field.to_owned(), file, None, String::new());
        file
    }

    pub(crate) fn mark(&mut self, field: String, file: usize, line: Option<usize>, name: String) {
        self.places.insert(field, Place { file, line, name });
    }

    /// Places a field that its file leaves out at the table that should hold it.
    pub(crate) fn mark_absent(&mut self, field: String, holder: &str, name: String) {
        if let Some(&Place { file, line, .. }) = self.places.get(holder) {
            self.mark(field, file, line, name);
        }
    }

    /// The validated value, or every fault that reading and validating found.
    pub fn finish<T>(mut self, validated: Result<T, Faults>) -> Result<T, InputError> {
        match validated {
            Ok(value) if self.faults.list().is_empty() => return Ok(value),
            Ok(_) => {}
            Err(faults) => self.faults.extend(faults),
        }
        let mut problems: Vec<_> =
            (self.faults.list().iter()).map(|fault| (self.locate(&fault.field), fault)).collect();
        problems.sort_by_key(|(place, _)| place.as_ref().map(|place| (place.file, place.line)));
        let lines = problems.into_iter().map(|(place, fault)| {
            let Some(place) = place else {
                return format!("{}: {}", fault.field, fault.message);
            };
            let line = place.line.map(|line| format!(":{line}"));
            let named = !place.name.is_empty() && fault.kind != FaultKind::Unreadable;
            let name = named.then(|| format!(" {}:", place.name.escape_debug()));
            format!(
                "{}{}:{} {}",
                self.files[place.file].display(),
                line.unwrap_or_default(),
                name.unwrap_or_default(),
                fault.message
            )
        });
        Err(InputError(lines.collect()))
    }

    /// The place of `field`, or of the nearest thing that holds it.
    fn locate(&self, field: &str) -> Option<Place> {
        let cuts = field.rmatch_indices(['.', '[']).map(|(at, _)| at);
        let mut cuts = [field.len()].into_iter().chain(cuts).chain([0]);
        cuts.find_map(|cut| {
            let mut place = self.places.get(&field[..cut])?.clone();
            let name = format!("{}{}", place.name, &field[cut..]);
            place.name = name.trim_start_matches('.').to_owned();
            Some(place)
        })
    }
}

/// Every problem in an input, each with its file, line and field.
#[derive(Debug)]
pub struct InputError(pub(crate) Vec<String>);

impl InputError {
    /// The problems of both inputs, if either has any.
    pub fn both<A, B>(first: Result<A, Self>, second: Result<B, Self>) -> Result<(A, B), Self> {
        match (first, second) {
            (Ok(first), Ok(second)) => Ok((first, second)),
            (Err(first), Err(second)) => Err(Self([first.0, second.0].concat())),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.len() {
            1 => write!(f, "the input has 1 problem:")?,
            count => write!(f, "the input has {count} problems:")?,
        }
        self.0.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for InputError {}
