//! Opens a file as a stream of text bytes, however it was packed.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use crate::text::marked_encoding;

/// Enough to find a header and to tell an encoding.
const HEAD_BYTES: u64 = 1 << 20;
/// No row or record is this long, so a file that has one is not read into memory.
const MAX_LINE_BYTES: usize = 1 << 24;

pub(crate) enum Part<'a> {
    /// A whole file, or the named member of an archive.
    Text {
        member: Option<&'a str>,
        stream: Stream<'a>,
    },
    Workbook,
}

/// Text with `\n` after every line and no byte-order mark. UTF-16 has become UTF-8.
pub(crate) struct Stream<'a> {
    pub(crate) head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
}

pub(crate) fn unreadable(error: impl std::fmt::Display) -> String {
    format!("cannot be read: {error}")
}

/// Shows `each` the file, or every member if it is an archive. The content decides, not the name.
pub(crate) fn for_each_part(
    path: &Path,
    mut each: impl FnMut(Part) -> Result<(), String>,
) -> Result<(), String> {
    let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
    match file.fill_buf().map_err(unreadable)? {
        [0x1f, 0x8b, ..] => {
            each(Part::Text { member: None, stream: Stream::new(MultiGzDecoder::new(file))? })
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            Err("is an old or encrypted Excel workbook; save it as xlsx or CSV".to_owned())
        }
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
                    each(Part::Text { member: Some(&name), stream: Stream::new(member)? })?;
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
        let mut rest = LineEnds { bytes: bytes.chain(&b"\n"[..]), after_return: false, length: 0 };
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
    /// Of the line so far.
    length: usize,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.bytes.read(buffer)?;
            let mut kept = 0;
            for at in 0..read {
                let byte = buffer[at];
                if byte != 0x1a && !(byte == b'\n' && self.after_return) {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    self.length = if buffer[kept] == b'\n' { 0 } else { self.length + 1 };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if self.length > MAX_LINE_BYTES {
                return Err(io::Error::other("a line is longer than 16 MB"));
            } else if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}
