//! Opens a file as a stream of text bytes, however it was packed.

use std::{
    io::{self, BufRead, Cursor, Read},
    path::Path,
};

use bzip2::bufread::MultiBzDecoder;

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use crate::{allowance::open_packed, text::marked_encoding};

/// Enough to find a header and to tell an encoding.
const HEAD_BYTES: u64 = 1 << 20;
/// A spreadsheet may save all its million rows, filled or not.
pub(crate) const MAX_EMPTY_ROWS: usize = 3_000_000;

pub(crate) enum Part<'a> {
    /// A whole file, or the named member of an archive.
    Text {
        member: Option<&'a str>,
        stream: Stream<'a>,
    },
    Workbook,
    /// Or some other document of that age, or an encrypted workbook.
    OldWorkbook,
}

/// Text with `\n` after every line and no byte-order mark. UTF-16 has become UTF-8.
pub(crate) struct Stream<'a> {
    pub(crate) head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
}

pub(crate) fn unreadable(error: impl std::fmt::Display) -> String {
    format!("cannot be read: {error}")
}

pub(crate) fn too_many_empty_rows() -> String {
    format!("has over {MAX_EMPTY_ROWS} rows that hold no data")
}

/// Shows `each` the file, or every member if it is an archive. The content decides, not the name.
pub(crate) fn for_each_part(
    path: &Path,
    mut each: impl FnMut(Part) -> Result<(), String>,
) -> Result<(), String> {
    let (mut file, allowance) = open_packed(path).map_err(unreadable)?;
    match file.fill_buf().map_err(unreadable)? {
        [0x1f, 0x8b, ..] => each(Part::Text {
            member: None,
            stream: Stream::new(allowance.on(MultiGzDecoder::new(file)))?,
        }),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => each(Part::Text {
            member: None,
            stream: Stream::new(allowance.on(MultiBzDecoder::new(file)))?,
        }),
        [b'P', b'A', b'R', b'1', 0x15, ..] => {
            Err("is a Parquet file, which is not read; save it as CSV".to_owned())
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [b'7', b'z', 0xbc, 0xaf, ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..]
        | [b'R', b'a', b'r', b'!', 0x1a, ..] => {
            Err("is packed, but not with gzip, bzip2 or zip; unpack it".to_owned())
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => each(Part::OldWorkbook),
        [b'P', b'K', 3, 4, ..] => {
            let mut archive = ZipArchive::new(file).map_err(unreadable)?;
            let holds = |name: &[u8]| archive.file_names_raw().any(|found| found == name);
            if holds(b"xl/workbook.xml") {
                return each(Part::Workbook);
            } else if holds(b"xl/workbook.bin") || holds(b"mimetype") {
                return Err("is not an xlsx workbook; save it as xlsx or CSV".to_owned());
            }
            for index in 0..archive.len() {
                let member = archive.by_index(index).map_err(unreadable)?;
                let name = member.name().map_err(unreadable)?.into_owned();
                if member.is_file() && !name.starts_with("__MACOSX") {
                    each(Part::Text {
                        member: Some(&name),
                        stream: Stream::new(allowance.on(member))?,
                    })?;
                }
            }
            Ok(())
        }
        _ => each(Part::Text { member: None, stream: Stream::new(file)? }),
    }
}

impl<'a> Stream<'a> {
    fn new(mut bytes: impl Read + 'a) -> Result<Self, String> {
        let mut start = Vec::new();
        bytes.by_ref().take(3).read_to_end(&mut start).map_err(unreadable)?;
        let (encoding, mark) = marked_encoding(&start);
        let bytes = Cursor::new(start.split_off(mark)).chain(bytes);
        let bytes: Box<dyn Read> = if encoding == encoding_rs::UTF_8 {
            Box::new(bytes)
        } else {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes))
        };
        let mut rest = LineEnds { bytes: bytes.chain(&b"\n"[..]), after_return: false };
        let mut head = Vec::new();
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { head, rest: Box::new(rest) })
    }

    pub(crate) fn whole(self) -> impl Read + 'a {
        Cursor::new(self.head).chain(self.rest)
    }
}

/// Turns `\r\n` and `\r` into `\n`, and drops the end-of-file mark of DOS.
struct LineEnds<R> {
    bytes: R,
    after_return: bool,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.bytes.read(buffer)?;
            if !self.after_return
                && !buffer[..read].contains(&b'\r')
                && !buffer[..read].contains(&0x1a)
            {
                return Ok(read);
            }
            let mut kept = 0;
            for at in 0..read {
                let byte = buffer[at];
                if byte != 0x1a && !(byte == b'\n' && self.after_return) {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };

                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}
