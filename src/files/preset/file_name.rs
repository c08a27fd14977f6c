//! File names that are safe on Linux, macOS and Windows alike. They only hint at a preset's name,
//! which is kept whole inside the file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub const EXTENSION: &str = "glottis";

/// Leaves room for the folder within the 260 characters of a Windows path.
const MAX_STEM_BYTES: usize = 80;

/// A path in `folder` for a preset of this name, which no file but `own` has in any letter case.
pub fn free_path(folder: &Path, name: &str, own: Option<&Path>) -> PathBuf {
    let folded = |path: &Path| path.to_string_lossy().to_uppercase().to_lowercase();
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let taken: HashSet<_> = paths.map(|path| folded(&path)).collect();
    // The file system is asked too, since it may take other spellings for the same name.
    let is_free = |path: &Path| {
        Some(path) == own || !taken.contains(&folded(path)) && path.symlink_metadata().is_err()
    };
    let stem = safe_file_stem(name);
    let mut path = folder.join(format!("{stem}.{EXTENSION}"));
    let mut number = 1;
    while !is_free(&path) {
        number += 1;
        path.set_file_name(format!("{stem} {number}.{EXTENSION}"));
    }
    path
}

/// A name as the stem of a file.
pub fn safe_file_stem(name: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -()#&+',".contains(c);
    let mut stem: String = name.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    stem.truncate(stem.floor_char_boundary(MAX_STEM_BYTES));
    let stem = stem.trim_start_matches([' ', '-']).trim_end();
    if stem.is_empty() || is_windows_device(stem) { format!("{stem}_") } else { stem.to_owned() }
}

/// Windows keeps these names for devices, with any extension, and takes `²` for a digit.
fn is_windows_device(stem: &str) -> bool {
    let stem = stem.to_uppercase();
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL")
        || stem.strip_suffix(char::is_numeric).is_some_and(|port| matches!(port, "COM" | "LPT"))
}
