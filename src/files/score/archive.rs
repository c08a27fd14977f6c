//! Compressed MusicXML: a ZIP archive with the score, and a list that names it.

use std::io::{Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::{MAX_XML_MIB, xml};
use crate::files::error::quote;
use crate::files::input::MIB;
use crate::files::{FileError, has_extension};

const CONTAINER: &str = "META-INF/container.xml";
/// A larger archive is no score, and its list of files alone may take long to read.
const MAX_ARCHIVE_MIB: u64 = 32;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The bytes of the score in an archive.
pub fn score(path: &Path, bytes: &[u8]) -> Result<Vec<u8>, FileError> {
    if bytes.len() as u64 > MAX_ARCHIVE_MIB * MIB {
        return Err(crate::files::input::too_large(path, MAX_ARCHIVE_MIB));
    }
    let damaged = |error: &dyn std::fmt::Display| {
        FileError::whole(path, format_args!("is a damaged ZIP archive: {error}"))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    let mut unpack = |name: &str, max_mib: u64| {
        let (file, mut bytes) = (archive.by_name(name).map_err(|error| damaged(&error))?, vec![]);
        file.take(max_mib * MIB + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        if bytes.len() as u64 > max_mib * MIB {
            let cause = format!("{} unpacks to more than the limit of {max_mib} MiB", quote(name));
            return Err(FileError::whole(path, cause));
        }
        Ok(bytes)
    };

    // Some programs write no list, or one that names another file.
    let container = unpack(CONTAINER, 1).ok();
    let listed = container.and_then(|bytes| {
        let list = xml::parse(&super::decode(path, bytes, None, 1).ok()?.value).ok()?;
        Some(list.child("rootfiles")?.child("rootfile")?.attribute("full-path")?.to_owned())
    });
    let with_extension = |extensions: &[&str]| {
        let is_hidden = |name: &str| name.starts_with("META-INF") || name.starts_with("__MACOSX");
        names.iter().find(|name| !is_hidden(name) && has_extension(Path::new(name), extensions))
    };
    if with_extension(&["mscx"]).is_some() {
        return Err(FileError::whole(path, "is MuseScore's own format: export it as MusicXML"));
    }
    let listed = listed.as_ref().filter(|name| names.contains(name));
    match listed.or_else(|| with_extension(&["musicxml", "xml"])) {
        Some(name) => unpack(name, MAX_XML_MIB),
        None => Err(FileError::whole(path, "is a ZIP archive with no MusicXML in it")),
    }
}
