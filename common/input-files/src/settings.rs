//! TOML settings. A key that nobody asks for is an error, with the nearest one that was asked for.

use std::{collections::HashSet, path::Path, str::FromStr};

use tailpact_proto::exchange::v1::PaymentTerms;
use tailpact_shared_model::FaultKind;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::{
    Reading,
    text::{Lines, composed, join, nearest, read_text},
};

/// Parsing takes some fifty times as much memory.
const MAX_BYTES: u64 = 16 << 20;

type Value<'a> = &'a Spanned<DeValue<'a>>;

/// One table of a settings file. Its getters return nothing for a key that is absent or faulty.
pub struct Section<'a, 'r> {
    reading: &'r mut Reading,
    lines: &'a Lines,
    file: usize,
    table: &'a DeTable<'a>,
    /// This table's path in the message, and its name in the file.
    field: String,
    name: String,
    asked: Vec<String>,
}

impl Reading {
    /// Reads the file at `path` into the message's field `field`, which may be empty.
    pub fn settings<T>(
        &mut self,
        path: &Path,
        field: &str,
        read: impl FnOnce(&mut Section) -> T,
    ) -> Option<T> {
        let file = self.open(path, field);
        let text = read_text(path, MAX_BYTES)
            .map_err(|cause| self.faults.add(FaultKind::Unreadable, field, cause))
            .ok()?;
        let lines = Lines::of(&text);
        let (document, errors) = DeTable::parse_recoverable(&text);
        if let Some(error) = errors.first() {
            let line = error.span().map(|span| lines.at(span.start));
            self.mark(field.to_owned(), file, line, String::new());
            let cause = format!("is not valid TOML: {}", error.message());
            self.faults.add(FaultKind::Unreadable, field, cause);
            return None;
        }
        let section = Section {
            reading: self,
            lines: &lines,
            file,
            table: document.get_ref(),
            field: field.to_owned(),
            name: String::new(),
            asked: Vec::new(),
        };
        Some(section.read(read))
    }
}

/// A value with its path in the message and its name in the file.
struct Entry<'a> {
    value: Value<'a>,
    field: String,
    name: String,
}

impl<'a> Section<'a, '_> {
    pub fn integer(&mut self, key: &str) -> Option<i32> {
        let entry = self.entry(key, key)?;
        self.typed(&entry, "a whole number", as_integer)
    }

    pub fn number(&mut self, key: &str) -> Option<f64> {
        let entry = self.entry(key, key)?;
        self.typed(&entry, "a number", as_number)
    }

    pub fn text(&mut self, key: &str) -> Option<String> {
        let entry = self.entry(key, key)?;
        self.typed(&entry, "text in quotes", as_text)
    }

    pub fn flag(&mut self, key: &str) -> Option<bool> {
        let entry = self.entry(key, key)?;
        self.typed(&entry, "true or false", DeValue::as_bool)
    }

    /// Text that stands for a `T`.
    pub fn parsed<T: FromStr<Err = String>>(&mut self, key: &str) -> Option<T> {
        let entry = self.entry(key, key)?;
        let parsed = self.typed(&entry, "text in quotes", as_text)?.parse();
        parsed
            .map_err(|cause| self.reading.faults.add(FaultKind::Malformed, entry.field, cause))
            .ok()
    }

    /// A table from names to such text, such as `{ ISN = "America/Chicago" }`.
    pub fn parsed_by_name<T: FromStr<Err = String>>(&mut self, key: &str) -> Vec<(String, T)> {
        let pairs = self.section(key, |section| {
            let names = section.table.keys().map(|name| name.get_ref().as_ref());
            names.filter_map(|name: &str| Some((composed(name), section.parsed(name)?))).collect()
        });
        pairs.unwrap_or_default()
    }

    /// A table from names to whole numbers, such as `{ B1 = 2 }`.
    pub fn integers_by_name(&mut self, key: &str) -> Vec<(String, i32)> {
        self.by_name(key, |section, name| section.integer(name))
    }

    /// A table of numbers, such as `{ daily = 120.5 }`.
    pub fn numbers_by_name(&mut self, key: &str) -> Vec<(String, f64)> {
        self.by_name(key, |section, name| section.number(name))
    }

    fn by_name<T>(
        &mut self,
        key: &str,
        read: impl Fn(&mut Section, &str) -> Option<T>,
    ) -> Vec<(String, T)> {
        let pairs = self.section(key, |section| {
            let names = section.table.keys().map(|name| name.get_ref().as_ref());
            names.filter_map(|name: &str| Some((composed(name), read(section, name)?))).collect()
        });
        pairs.unwrap_or_default()
    }

    pub fn numbers(&mut self, key: &str) -> Vec<f64> {
        let items = self.items(key, key).into_iter();
        items.map(|item| self.typed(&item, "a number", as_number).unwrap_or_default()).collect()
    }

    #[doc(hidden)]
    pub fn integers(&mut self, key: &str) -> Vec<i32> {
        let items = self.items(key, key).into_iter();
        items.filter_map(|item| self.typed(&item, "a whole number", as_integer)).collect()
    }

    #[doc(hidden)]
    pub fn is_list(&self, key: &str) -> bool {
        self.table.get(key).is_some_and(|value| value.get_ref().is_array())
    }

    pub fn texts(&mut self, key: &str) -> Vec<String> {
        let items = self.items(key, key).into_iter();
        items.map(|item| self.typed(&item, "text in quotes", as_text).unwrap_or_default()).collect()
    }

    /// The same, where an empty list could not be told from one that is left out.
    pub fn some_texts(&mut self, key: &str) -> Vec<String> {
        let texts = self.texts(key);
        if texts.is_empty() && self.table.get(key).is_some() {
            let cause = "may be left out, but may not be empty";
            self.reading.faults.add(FaultKind::Missing, join(&self.field, key), cause);
        }
        texts
    }

    /// A table from whole numbers to numbers, such as `{ 5 = 670, 6 = 730 }`.
    pub fn numbers_by_integer(&mut self, key: &str) -> Vec<(i32, f64)> {
        let pairs = self.section(key, |section| {
            let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
            for key in section.table.keys() {
                let key: &str = key.get_ref();
                let number = section.number(key).unwrap_or_default();
                let field = join(&section.field, key);
                let (kind, cause) = match key.parse::<i32>() {
                    Ok(integer) if seen.insert(integer) => {
                        pairs.push((integer, number));
                        continue;
                    }
                    Ok(_) => (FaultKind::Duplicate, "the key is given twice"),
                    Err(_) => (FaultKind::Malformed, "the key must be a whole number"),
                };
                section.reading.faults.add(kind, field, cause);
            }
            pairs
        });
        pairs.unwrap_or_default()
    }

    /// `[payments]`, which both companies state alike.
    #[doc(hidden)]
    pub fn payment_terms(&mut self) -> Option<PaymentTerms> {
        self.section("payments", |table| PaymentTerms {
            limit: table.number("limit"),
            share_percent: table.number("share_percent"),
        })
    }

    /// This table's keys, each with whether it holds a table.
    pub(crate) fn keys(&self) -> Vec<(String, bool)> {
        self.table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), value.get_ref().is_table()))
            .collect()
    }

    /// Text, or a whole number as text, and the field that a fault in it belongs to.
    pub(crate) fn text_or_integer(&mut self, key: &str) -> Option<(String, String)> {
        let entry = self.entry(key, key)?;
        let text = self.typed(&entry, "text in quotes or a whole number", |value| {
            as_text(value).or_else(|| Some(as_integer(value)?.to_string()))
        });
        Some((text?, entry.field))
    }

    #[doc(hidden)]
    pub fn fault(&mut self, field: &str, cause: String) {
        self.reading.faults.add(FaultKind::Malformed, field, cause);
    }

    pub fn section<T>(&mut self, key: &str, read: impl FnOnce(&mut Section) -> T) -> Option<T> {
        let entry = self.entry(key, key)?;
        self.descend(entry, read)
    }

    /// The list of tables under `key`, which becomes the repeated field `field`.
    pub fn sections<T: Default>(
        &mut self,
        key: &str,
        field: &str,
        mut read: impl FnMut(&mut Section) -> T,
    ) -> Vec<T> {
        let items = self.items(key, field).into_iter();
        items.map(|item| self.descend(item, &mut read).unwrap_or_default()).collect()
    }

    fn descend<T>(&mut self, entry: Entry<'a>, read: impl FnOnce(&mut Section) -> T) -> Option<T> {
        let table = self.typed(&entry, "a table", DeValue::as_table)?;
        let section = Section {
            reading: self.reading,
            lines: self.lines,
            file: self.file,
            table,
            field: entry.field,
            name: entry.name,
            asked: Vec::new(),
        };
        Some(section.read(read))
    }

    fn read<T>(mut self, read: impl FnOnce(&mut Section) -> T) -> T {
        let value = read(&mut self);
        let asked: HashSet<&str> = self.asked.iter().map(String::as_str).collect();
        for key in self.table.keys() {
            let word: &str = key.get_ref();
            if asked.contains(word) || self.reading.faults.is_cut_short() {
                continue;
            }
            // The prefix keeps it apart from a field of the message that has this name.
            let field = join(&self.field, &format!("?{word}"));
            let line = self.lines.at(key.span().start);
            (self.reading).mark(field.clone(), self.file, Some(line), join(&self.name, word));
            let meant = nearest(word, self.asked.iter().map(String::as_str)).unwrap_or_default();
            let message = format!("unknown key; did you mean {meant:?}?");
            self.reading.faults.add(FaultKind::Unknown, field, message);
        }
        value
    }

    fn entry(&mut self, key: &str, field: &str) -> Option<Entry<'a>> {
        self.asked.push(key.to_owned());
        let (field, name) = (join(&self.field, field), join(&self.name, key));
        let Some(value) = self.table.get(key) else {
            self.reading.mark_absent(field, &self.field, name);
            return None;
        };
        Some(self.marked(Entry { value, field, name }))
    }

    fn marked(&mut self, entry: Entry<'a>) -> Entry<'a> {
        let line = self.lines.at(entry.value.span().start);
        (self.reading).mark(entry.field.clone(), self.file, Some(line), entry.name.clone());
        entry
    }

    fn items(&mut self, key: &str, field: &str) -> Vec<Entry<'a>> {
        let Some(list) = self.entry(key, field) else {
            return Vec::new();
        };
        let values = self.typed(&list, "a list", DeValue::as_array);
        let item = |(index, value)| {
            self.marked(Entry {
                value,
                field: format!("{}[{index}]", list.field),
                name: list.name.clone(),
            })
        };
        values.into_iter().flat_map(|values| values.iter()).enumerate().map(item).collect()
    }

    fn typed<T>(
        &mut self,
        entry: &Entry<'a>,
        wanted: &str,
        convert: fn(&'a DeValue<'a>) -> Option<T>,
    ) -> Option<T> {
        let converted = convert(entry.value.get_ref());
        if converted.is_none() {
            let message = format!("must be {wanted}");
            (self.reading.faults).add(FaultKind::Malformed, &entry.field, message);
        }
        converted
    }
}

fn as_number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(integer) => {
            let parsed = i64::from_str_radix(integer.as_str(), integer.radix());
            parsed.ok().map(|integer| integer as f64)
        }
        DeValue::Float(float) => float.as_str().parse().ok(),
        _ => None,
    }
}

/// Too large a number saturates, and is then refused for its range.
fn as_integer(value: &DeValue) -> Option<i32> {
    let whole = as_number(value).filter(|number| number.fract() == 0.0);
    whole.map(|number| number as i32)
}

/// A time of day may go without quotes.
fn as_text(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(composed(text.trim())),
        DeValue::Datetime(time) => Some(time.to_string()),
        _ => None,
    }
}

/// A TOML string. JSON's escapes are TOML's too, but for DEL.
pub fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
