//! Files of fixed-width records.

use std::{
    io::{BufRead, BufReader},
    path::Path,
};

use tailpact_shared_model::FaultKind;

use crate::{
    Reading,
    source::{Part, for_each_part, unreadable},
};

impl Reading {
    /// Streams the lines of a plain, gzipped or zipped file, with their numbers. They are bytes,
    /// because fields are found by position. `each` returns the name and cause of each faulty field.
    pub fn lines(
        &mut self,
        path: &Path,
        field: &str,
        mut each: impl FnMut(usize, &[u8]) -> Vec<(&'static str, String)>,
    ) {
        let whole = self.open(path, field);
        let outcome = for_each_part(path, |part| {
            let Part::Text { member, stream } = part else {
                return Err("is a workbook, not a text file".to_owned());
            };
            let file = member.map_or(whole, |member| self.open_member(path, member));
            for (index, line) in BufReader::new(stream.whole()).split(b'\n').enumerate() {
                for (name, cause) in each(index + 1, &line.map_err(unreadable)?) {
                    self.fault_at(file, index + 1, name, cause);
                }
            }
            Ok(())
        });
        if let Err(cause) = outcome {
            self.faults.add(FaultKind::Unreadable, field, cause);
        }
    }
}
