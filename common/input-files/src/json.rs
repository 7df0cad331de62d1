//! JSON files: reads them field by field, and writes them with a record on each line.

use std::{collections::HashMap, io, path::Path};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Serializer, Value, ser::Formatter, value::RawValue};
use tailpact_shared_model::FaultKind;

use crate::{
    Reading,
    text::{Lines, composed, join, read_text},
};

/// The version of the JSON files that this release writes.
pub(crate) const FORMAT: u32 = 1;
/// Of a visits file with work that a reader of format 1 would take for plain checks.
pub(crate) const FORMAT_WITH_PACKAGES: u32 = 2;
/// Twice the largest message, since numbers take more room as text.
const MAX_BYTES: u64 = 512 << 20;
/// More than a plan can have of routes or of visits.
const MAX_OBJECTS: usize = 500_000;

/// An object in a file. Keys that nobody asks for are passed over: other programs may add their own.
pub(crate) struct Object<'a, 'r> {
    reading: &'r mut Reading,
    file: usize,
    text: &'a str,
    lines: &'a Lines,
    field: String,
    entries: HashMap<String, &'a RawValue>,
}

impl Reading {
    pub(crate) fn json<T: Default>(
        &mut self,
        path: &Path,
        newest_format: u32,
        read: impl FnOnce(&mut Object) -> T,
    ) -> T {
        let file = self.open(path, "");
        let outcome = read_text(path, MAX_BYTES).and_then(|text| {
            let entries = serde_json::from_str(&text);
            let entries = entries.map_err(|error| format!("is not a JSON object: {error}"))?;
            let lines = &Lines::of(&text);
            let mut object =
                Object { reading: self, file, text: &text, lines, field: String::new(), entries };
            match object.optional::<u32>("format") {
                Some(newer) if newer > newest_format => Err(format!(
                    "is in format {newer}, and this release reads up to format {newest_format}"
                )),
                _ => Ok(read(&mut object)),
            }
        });
        outcome
            .map_err(|cause| self.faults.add(FaultKind::Unreadable, "", cause))
            .unwrap_or_default()
    }
}

impl<'a> Object<'a, '_> {
    pub(crate) fn required<T: DeserializeOwned + Default>(&mut self, key: &str) -> T {
        self.require(key);
        self.optional(key).unwrap_or_default()
    }

    /// Nothing if the key is absent, null or faulty.
    pub(crate) fn optional<T: DeserializeOwned>(&mut self, key: &str) -> Option<T> {
        let raw = *self.entries.get(key)?;
        let field = join(&self.field, key);
        let tidied =
            || serde_json::from_str(raw.get()).and_then(|value| Option::deserialize(tidy(value)));
        let is_plain = raw.get().is_ascii() && !raw.get().contains('\\');
        let parsed =
            if is_plain { serde_json::from_str(raw.get()).or_else(|_| tidied()) } else { tidied() };
        self.take(field, raw, parsed)?
    }

    /// A required list of objects.
    pub(crate) fn objects<T: Default>(
        &mut self,
        key: &str,
        mut read: impl FnMut(&mut Object) -> T,
    ) -> Vec<T> {
        self.require(key);
        let list = join(&self.field, key);
        let raw = self.entries.get(key).copied();
        let items: Vec<&RawValue> =
            raw.and_then(|raw| self.parse(list.clone(), raw)).unwrap_or_default();
        if items.len() > MAX_OBJECTS {
            self.reading.faults.add(
                FaultKind::OutOfRange,
                list,
                format!("has over {MAX_OBJECTS} items"),
            );
            return Vec::new();
        }
        let each = |(index, item)| {
            let field = format!("{list}[{index}]");
            let entries = self.parse(field.clone(), item)?;
            let (file, text, lines) = (self.file, self.text, self.lines);
            Some(read(&mut Object { reading: self.reading, file, text, lines, field, entries }))
        };
        items.into_iter().enumerate().map(each).map(Option::unwrap_or_default).collect()
    }

    /// The same, but the list may be absent.
    pub(crate) fn any_objects<T: Default>(
        &mut self,
        key: &str,
        read: impl FnMut(&mut Object) -> T,
    ) -> Vec<T> {
        if self.entries.contains_key(key) { self.objects(key, read) } else { Vec::new() }
    }

    fn require(&mut self, key: &str) {
        if self.entries.get(key).is_none_or(|raw| raw.get() == "null") {
            self.reading.faults.add(FaultKind::Missing, join(&self.field, key), "is required");
        }
    }

    fn parse<T: Deserialize<'a>>(&mut self, field: String, raw: &'a RawValue) -> Option<T> {
        self.take(field, raw, serde_json::from_str(raw.get()))
    }

    /// Notes where `raw` stands, and what is wrong with it.
    fn take<T>(
        &mut self,
        field: String,
        raw: &RawValue,
        parsed: serde_json::Result<T>,
    ) -> Option<T> {
        let offset = raw.get().as_ptr().addr() - self.text.as_ptr().addr();
        self.reading.mark(field.clone(), self.file, Some(self.lines.at(offset)), field.clone());
        let fault = |error: serde_json::Error| {
            // The position that serde gives is within the value, and would mislead.
            let error = error.to_string();
            let cause = error.rsplit_once(" at line ").map_or(error.as_str(), |parts| parts.0);
            self.reading.faults.add(FaultKind::Malformed, field, cause);
        };
        parsed.map_err(fault).ok()
    }
}

/// Some programs write every number with a point, or an accent after its letter.
fn tidy(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (composed(&key), tidy(value))).collect()
        }
        Value::String(text) => composed(&text).into(),
        Value::Number(number) => match number.as_f64() {
            Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => (whole as i64).into(),
            _ => number.into(),
        },
        other => other,
    }
}

pub(crate) fn to_text(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    value.serialize(&mut Serializer::with_formatter(&mut text, RecordPerLine::default()))?;
    text.push(b'\n');
    Ok(text)
}

/// Breaks lines between the top object's keys, and between the items of its lists.
#[derive(Default)]
struct RecordPerLine {
    depth: usize,
}

impl Formatter for RecordPerLine {
    fn begin_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        separate(out, first, (self.depth == 1).then_some("\n  "))
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array_value<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        separate(out, first, (self.depth == 1).then_some("\n    "))
    }
}

fn separate<W: ?Sized + io::Write>(
    out: &mut W,
    first: bool,
    line_break: Option<&str>,
) -> io::Result<()> {
    let (comma, space) = if first { ("", "") } else { (",", " ") };
    write!(out, "{comma}{}", line_break.unwrap_or(space))
}
