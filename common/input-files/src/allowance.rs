//! Limits on the bytes that a reader may give, which fail while it is being read.

use std::{
    cell::Cell,
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
    rc::Rc,
};

/// Real tables pack to a thirtieth at best. A file that unpacks to more than so many bytes, and so many
/// times its size, is made to waste memory or time.
const FREELY_UNPACKED_BYTES: u64 = 64 << 20;
const MAX_UNPACKED_TIMES: u64 = 100;

/// Bytes that some readers may give between them, before they fail with `cause`.
#[derive(Clone)]
pub(crate) struct Allowance {
    left: Rc<Cell<u64>>,
    cause: &'static str,
}

impl Allowance {
    pub(crate) fn new(bytes: u64, cause: &'static str) -> Self {
        Self { left: Rc::new(Cell::new(bytes)), cause }
    }

    pub(crate) fn renew(&self, bytes: u64) {
        self.left.set(bytes);
    }

    pub(crate) fn on<R>(&self, bytes: R) -> Limited<R> {
        Limited { bytes, allowance: self.clone() }
    }
}

/// A file, and the allowance for what it unpacks to. That grows as the file is read, so excess shows early.
pub(crate) fn open_packed(path: &Path) -> io::Result<(BufReader<Packed>, Allowance)> {
    let allowance = Allowance::new(
        FREELY_UNPACKED_BYTES,
        "it unpacks to over 100 times its size; if that is right, unpack it first",
    );
    Ok((BufReader::new(Packed(File::open(path)?, allowance.clone())), allowance))
}

pub(crate) struct Packed(File, Allowance);

impl Read for Packed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        self.1.renew(self.1.left.get().saturating_add(read as u64 * MAX_UNPACKED_TIMES));
        Ok(read)
    }
}

impl Seek for Packed {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

pub(crate) struct Limited<R> {
    bytes: R,
    allowance: Allowance,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (read, Allowance { left, cause }) = (self.bytes.read(buffer)?, &self.allowance);
        left.set(left.get().checked_sub(read as u64).ok_or_else(|| io::Error::other(*cause))?);
        Ok(read)
    }
}
