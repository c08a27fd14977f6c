//! Reading a whole file, within a limit. The path `-` is standard input.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::FileError;

/// One mebibyte, the unit of the limits on file size.
pub const MIB: u64 = 1 << 20;

/// The bytes of a file or pipe. One of more than `max_mib` is refused, even if it never ends.
pub fn read(path: &Path, max_mib: u64) -> Result<Vec<u8>, FileError> {
    read_at_most(path, max_mib * MIB)
        .map_err(|error| FileError::reading(path, &error))?
        .ok_or_else(|| too_large(path, max_mib))
}

pub fn too_large(path: &Path, max_mib: u64) -> FileError {
    FileError::whole(
        path,
        format!("is larger than the limit of {max_mib} MiB for this kind of file"),
    )
}

/// Whether the path stands for standard input.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Opens a file, or a temporary copy of a pipe, so that it can be read more than once.
pub fn open_seekable(path: &Path, max_mib: u64) -> Result<File, FileError> {
    let failed = |error| FileError::reading(path, &error);
    let file = open(path).map_err(failed)?;
    if !is_standard(path) && file.metadata().map_err(failed)?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile().map_err(failed)?;
    let bytes = io::copy(&mut file.take(max_mib * MIB + 1), &mut copy).map_err(failed)?;
    if bytes > max_mib * MIB { Err(too_large(path, max_mib)) } else { Ok(copy) }
}

/// Opens a file or pipe. Unix would open a folder too.
pub fn open(path: &Path) -> io::Result<File> {
    match (is_standard(path), path.is_dir()) {
        (true, _) => standard(),
        (_, true) => Err(ErrorKind::IsADirectory.into()),
        _ => File::open(path),
    }
}

fn standard() -> io::Result<File> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(io::Error::other("standard input is named for two inputs"));
    }
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    handle.map(File::from)
}

fn read_at_most(path: &Path, max_bytes: u64) -> io::Result<Option<Vec<u8>>> {
    let file = open(path)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > max_bytes) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    file.take(max_bytes + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= max_bytes).then_some(bytes))
}
