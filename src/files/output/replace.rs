//! Putting a finished file in the place of one that another program may have open.
//!
//! Unix always allows that, and the other program keeps the old file. On Windows it is for that
//! program to allow, and most players do not.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Opens a file for writing, without changing it. This fails where [`replace`] would, so a
/// command can refuse before it has done its work.
pub fn open_existing(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.write(true);
    #[cfg(windows)]
    if path.is_file() {
        const GENERIC_WRITE_AND_DELETE: u32 = 0x4001_0000;
        std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, GENERIC_WRITE_AND_DELETE);
    }
    options.open(path)
}

pub fn replace(new: &Path, target: &Path) -> io::Result<()> {
    match fs::rename(new, target) {
        Err(_) if cfg!(windows) && target.is_file() => move_aside_and_replace(new, target),
        renamed => renamed,
    }
}

/// On FAT, on network drives and in Wine, an open file can be renamed but not renamed over.
fn move_aside_and_replace(new: &Path, target: &Path) -> io::Result<()> {
    let old = new.with_extension("old");
    fs::rename(target, &old)?;
    let renamed = fs::rename(new, target);
    let _ = if renamed.is_ok() { fs::remove_file(&old) } else { fs::rename(&old, target) };
    renamed
}
