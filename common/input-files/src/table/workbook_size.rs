//! Refuses a workbook that would not fit in memory, before its parser tries.

use std::{
    io::{BufRead, BufReader},
    path::Path,
};

use zip::ZipArchive;

use crate::{
    allowance::{Allowance, open_packed},
    source::unreadable,
};

const MAX_XML_BYTES: u64 = 400 << 20;
/// A cell holds 32,767 characters, and XML may spell each in several bytes.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// Shared texts are all kept in memory, and an empty one takes five times its room in the file.
const MAX_SHARED_BYTES: u64 = 100 << 20;

/// It is unpacked to find out, since the sizes that an archive states can be false.
pub(super) fn check(path: &Path) -> Result<(), String> {
    let (file, unpacked) = open_packed(path).map_err(unreadable)?;
    let mut archive = ZipArchive::new(file).map_err(unreadable)?;
    let too_large = "it is too large as a workbook; save the table as CSV";
    let all = Allowance::new(MAX_XML_BYTES, too_large);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(unreadable)?;
        let name = member.name().map_err(unreadable)?.to_ascii_lowercase();
        let of_member = Allowance::new(
            if name.contains("sharedstrings") { MAX_SHARED_BYTES } else { u64::MAX },
            too_large,
        );
        let (mut bytes, mut text) = (BufReader::new(of_member.on(all.on(unpacked.on(member)))), 0);
        while let chunk @ [_, ..] = bytes.fill_buf().map_err(unreadable)? {
            let length = chunk.len();
            text = if chunk.contains(&b'<') || !name.ends_with(".xml") { 0 } else { text + length };
            if text > MAX_TEXT_BYTES {
                return Err("has a cell of over 1 MB".to_owned());
            }
            bytes.consume(length);
        }
    }
    Ok(())
}
