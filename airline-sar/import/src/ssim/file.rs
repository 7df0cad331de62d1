//! The records of an SSIM file, block by block.

use std::path::Path;

use tailpact_input_files::{InputError, Reading};

use super::record::{Block, Faults, LegRecord};

const RECORD_BYTES: usize = 200;

#[derive(Default)]
pub(super) struct File {
    pub(super) legs: Vec<LegRecord>,
    /// The block that has not met its trailer yet.
    block: Option<Block>,
    /// Set once the rest of the file can only repeat a fault.
    lost: bool,
    started: bool,
}

impl File {
    pub(super) fn read(path: &Path) -> Result<Self, InputError> {
        let (mut file, mut reading) = (Self::default(), Reading::default());
        reading.lines(path, "schedule", |line, bytes| {
            // The tape format has no line ends. Its records are then numbered as lines.
            if bytes.len() < 2 * RECORD_BYTES {
                return file.take(line, bytes);
            }
            let mut faults = Faults::new();
            for (index, record) in bytes.chunks(RECORD_BYTES).enumerate() {
                let placed = |(name, cause)| (name, format!("in record {}, {cause}", index + 1));
                faults.extend(file.take(line + index, record).into_iter().map(placed));
            }
            faults
        });
        reading.finish(Ok(file))
    }

    /// Whether the last block lacks its trailer, as after a download that broke off.
    pub(super) fn is_cut_short(&self) -> bool {
        self.block.is_some()
    }

    fn take(&mut self, line: usize, record: &[u8]) -> Faults {
        let mut faults = Faults::new();
        if self.lost || record.trim_ascii().is_empty() {
            return faults;
        }
        match (record[0], self.block) {
            // Padding, the header, and segment data, which is about selling seats.
            (b'0' | b'1' | b'4', _) => {}
            (b'2', _) => {
                let block;
                (block, faults) = Block::parse(record);
                self.block = Some(block);
            }
            (b'3', Some(block)) => match LegRecord::parse(line, record, block) {
                Ok(leg) => self.legs.push(leg),
                Err(found) => faults = found,
            },
            (b'3', None) => {
                let cause = "no carrier record (type 2) above says whether times are local or UTC";
                faults.push(("", cause.to_owned()));
                self.lost = true;
            }
            (b'5', _) => self.block = None,
            _ => {
                let cause =
                    "is not an SSIM chapter 7 record, which starts with a digit from 0 to 5";
                faults.push(("", cause.to_owned()));
                self.lost = !self.started;
            }
        }
        self.started = true;
        faults
    }
}
