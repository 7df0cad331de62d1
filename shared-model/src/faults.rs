//! Everything that is wrong with an input, gathered so that it can be reported at once.

use std::{
    collections::HashSet,
    fmt::{self, Display},
    ops::RangeInclusive,
};

use crate::Minute;

const MAX_NAME_BYTES: usize = 200;
/// An input can have a fault in each of millions of values.
const MAX_KEPT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    Missing,
    Malformed,
    OutOfRange,
    Duplicate,
    Unknown,
    Conflict,
    /// A whole file or table cannot be read, so nothing more is said of its parts.
    Unreadable,
}

impl FaultKind {
    /// A stable name for programs to match on.
    pub fn code(self) -> &'static str {
        match self {
            Self::Missing => "MISSING",
            Self::Malformed => "MALFORMED",
            Self::OutOfRange => "OUT_OF_RANGE",
            Self::Duplicate => "DUPLICATE",
            Self::Unknown => "UNKNOWN",
            Self::Conflict => "CONFLICT",
            Self::Unreadable => "UNREADABLE",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    pub kind: FaultKind,
    /// The path of a field in a message, such as `flights[3].departure`.
    pub field: String,
    pub message: String,
}

/// Only the first fault of each field is kept: a value that could not be read is not also missing.
///
/// After a thousand, no more are kept.
///
/// The checks return a stand-in after a fault, so that validation can go on to find the others.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    list: Vec<Fault>,
    fields: HashSet<String>,
    cut_short: bool,
}

impl Faults {
    pub fn add(&mut self, kind: FaultKind, field: impl Display, message: impl Into<String>) {
        let field = field.to_string();
        if self.lists(&field) {
            return;
        } else if self.list.len() == MAX_KEPT {
            self.cut_short = true;
            return;
        }
        self.fields.insert(field.clone());
        self.list.push(Fault { kind, field, message: message.into() });
    }

    /// Whether `field`, or something that holds it, already has a fault. Once the list is cut short, any may.
    pub fn covers(&self, field: impl Display) -> bool {
        self.cut_short || (!self.fields.is_empty() && self.lists(&field.to_string()))
    }

    fn lists(&self, field: &str) -> bool {
        let mut holders = field.match_indices(['.', '[']).map(|(at, _)| &field[..at]);
        self.fields.contains(field)
            || self.fields.contains("")
            || holders.any(|holder| self.fields.contains(holder))
    }

    /// A required number within `range`.
    pub fn number<T: PartialOrd + Copy + Display>(
        &mut self,
        field: impl Display,
        value: Option<T>,
        range: RangeInclusive<T>,
    ) -> T {
        let (least, most) = (*range.start(), *range.end());
        match value {
            Some(value) if range.contains(&value) => return value,
            Some(value) => self.add(
                FaultKind::OutOfRange,
                field,
                format!("is {value}, but must be from {least} to {most}"),
            ),
            None => self.add(FaultKind::Missing, field, "is required"),
        }
        least
    }

    /// Whether a required name is usable.
    pub fn name(&mut self, field: impl Display, name: &str) -> bool {
        if name.is_empty() {
            self.add(FaultKind::Missing, field, "is required");
        } else if name.len() > MAX_NAME_BYTES {
            let message = format!("is longer than {MAX_NAME_BYTES} bytes");
            self.add(FaultKind::OutOfRange, field, message);
        } else {
            return true;
        }
        false
    }

    /// A required time, within the years that a case may cover.
    pub fn moment(&mut self, field: impl Display, time: Option<Minute>) -> Option<Minute> {
        self.moment_at(field, time.map(|time| (time.seconds(), 0)))
    }

    /// `time` is in seconds and nanoseconds.
    pub(crate) fn moment_at(
        &mut self,
        field: impl Display,
        time: Option<(i64, i32)>,
    ) -> Option<Minute> {
        match time.map(|(seconds, nanoseconds)| Minute::checked(seconds, nanoseconds)) {
            Some(Ok(minute)) => return Some(minute),
            Some(Err(cause)) => self.add(FaultKind::OutOfRange, field, format!("the time {cause}")),
            None => self.add(FaultKind::Missing, field, "is required"),
        }
        None
    }

    /// The required `start` and `end` of the message at `holder`, the one before the other.
    pub fn span(
        &mut self,
        holder: &str,
        start: Option<Minute>,
        end: Option<Minute>,
    ) -> Option<(Minute, Minute)> {
        let start = self.moment(format_args!("{holder}.start"), start);
        let (start, end) = start.zip(self.moment(format_args!("{holder}.end"), end))?;
        if end <= start {
            let message = format!("{end} must be after the start at {start}");
            self.add(FaultKind::Conflict, format_args!("{holder}.end"), message);
        }
        (start < end).then_some((start, end))
    }

    /// The same faults, as those of a message held in the field `holder`.
    pub fn within(self, holder: &str) -> Self {
        let mut moved = Self { cut_short: self.cut_short, ..Self::default() };
        for fault in self.list {
            let field = format!("{holder}.{}", fault.field);
            moved.add(fault.kind, field, fault.message);
        }
        moved
    }

    pub fn extend(&mut self, more: Self) {
        self.cut_short |= more.cut_short;
        for fault in more.list {
            self.add(fault.kind, fault.field, fault.message);
        }
    }

    pub fn list(&self) -> &[Fault] {
        &self.list
    }

    /// Whether there were more faults than the list holds.
    pub fn is_cut_short(&self) -> bool {
        self.cut_short
    }

    /// The result of a later check, unless there is a fault. Its own come after these.
    pub fn and<T>(mut self, later: Result<T, Self>) -> Result<T, Self> {
        match later {
            Ok(value) => self.or(value),
            Err(more) => {
                self.extend(more);
                Err(self)
            }
        }
    }

    /// `value`, unless there is a fault.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.list.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, fault) in self.list.iter().enumerate() {
            let separator = if index == 0 { "" } else { "; " };
            write!(f, "{separator}{}: {}", fault.field, fault.message)?;
        }
        if self.is_cut_short() {
            f.write_str("; and more")?;
        }
        Ok(())
    }
}

impl std::error::Error for Faults {}
