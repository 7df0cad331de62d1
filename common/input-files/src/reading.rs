//! Gathers faults across the files of one input, and says where in them each lies.

use std::{
    collections::HashMap,
    fmt,
    path::{Path, PathBuf},
};

use tailpact_shared_model::{FaultKind, Faults};

/// A file can have a fault on each of millions of lines.
const MAX_LISTED_FAULTS: usize = 200;

/// One setting can be the cure for every row of a column.
const MAX_ALIKE_FAULTS: usize = 20;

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
    streamed_faults: usize,
}

impl Reading {
    /// Notes that the message's field `field` comes from the file at `path`.
    pub(crate) fn open(&mut self, path: &Path, field: &str) -> usize {
        let file = self.files.len();
        self.files.push(path.to_owned());
        self.mark(field.to_owned(), file, None, String::new());
        file
    }

    pub(crate) fn open_member(&mut self, archive: &Path, member: &str) -> usize {
        self.files.push(archive.join(member.trim_start_matches('/')));
        self.files.len() - 1
    }

    /// A fault on a line that becomes no field of a message.
    pub(crate) fn fault_at(&mut self, file: usize, line: usize, name: &str, cause: String) {
        self.streamed_faults += 1;
        if self.streamed_faults <= MAX_LISTED_FAULTS {
            let field = format!("?{}", self.streamed_faults);
            self.faults.add(FaultKind::Malformed, &field, cause);
            self.mark(field, file, Some(line), name.to_owned());
        }
    }

    pub(crate) fn mark(&mut self, field: String, file: usize, line: Option<usize>, name: String) {
        if !self.faults.is_cut_short() {
            self.places.insert(field, Place { file, line, name });
        }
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
        let (all, mut alike) = (problems.len(), HashMap::new());
        problems.retain(|(place, fault)| {
            let after_value =
                fault.message.strip_prefix('"').and_then(|rest| rest.split_once("\" "));
            let cause = after_value.map_or(fault.message.as_str(), |parts| parts.1);
            let shape = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
            let column = place.as_ref().map(|place| (place.file, shape(&place.name)));
            let count = alike.entry((column, shape(cause))).or_insert(0);
            *count += 1;
            *count <= MAX_ALIKE_FAULTS
        });
        problems.truncate(MAX_LISTED_FAULTS);
        let repeats = all - problems.len();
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
        let unlisted = repeats + self.streamed_faults.saturating_sub(MAX_LISTED_FAULTS);
        Err(InputError { lines: lines.collect(), unlisted, cut_short: self.faults.is_cut_short() })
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
pub struct InputError {
    lines: Vec<String>,
    unlisted: usize,
    /// There are more than were counted.
    cut_short: bool,
}

impl InputError {
    /// The problems of both inputs, if either has any.
    pub fn both<A, B>(first: Result<A, Self>, second: Result<B, Self>) -> Result<(A, B), Self> {
        match (first, second) {
            (Ok(first), Ok(second)) => Ok((first, second)),
            (Err(first), Err(second)) => Err(Self {
                lines: [first.lines, second.lines].concat(),
                unlisted: first.unlisted + second.unlisted,
                cut_short: first.cut_short || second.cut_short,
            }),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let over = if self.cut_short { "over " } else { "" };
        match self.lines.len() + self.unlisted {
            1 => write!(f, "the input has 1 problem:")?,
            count => write!(f, "the input has {over}{count} problems:")?,
        }
        self.lines.iter().try_for_each(|line| write!(f, "\n  {line}"))?;
        match self.unlisted {
            0 => Ok(()),
            more => write!(f, "\n  and {over}{more} more"),
        }
    }
}

impl std::error::Error for InputError {}
