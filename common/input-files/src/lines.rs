//! Files of fixed-width records.

use std::{
    io::{BufRead, BufReader, Read},
    path::Path,
};

use tailpact_shared_model::FaultKind;

use crate::{
    Reading,
    source::{MAX_EMPTY_ROWS, Part, for_each_part, too_many_empty_rows, unreadable},
};

/// A whole number of records of any usual width.
const PIECE_BYTES: u64 = 16_000_000;

impl Reading {
    /// Streams the lines of a plain or packed file, with their numbers. They are bytes,
    /// because fields are found by position. `each` returns the name and cause of each faulty field.
    /// A line of over 16,000,000 bytes comes in pieces of that length, all with its number.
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
            let (mut stream, mut line, mut number, mut blank) =
                (BufReader::new(stream.whole()), Vec::new(), 1, 0);
            while stream
                .by_ref()
                .take(PIECE_BYTES)
                .read_until(b'\n', &mut line)
                .map_err(unreadable)?
                > 0
            {
                let ended = line.pop_if(|byte| *byte == b'\n').is_some();
                blank += usize::from(line.trim_ascii().is_empty());
                if blank > MAX_EMPTY_ROWS {
                    return Err(too_many_empty_rows());
                }
                for (name, cause) in each(number, &line) {
                    self.fault_at(file, number, name, cause);
                }
                number += usize::from(ended);
                line.clear();
            }
            Ok(())
        });
        if let Err(cause) = outcome {
            self.faults.add(FaultKind::Unreadable, field, cause);
        }
    }
}
