//! Output that appears whole or not at all.
//!
//! A file is written under a temporary name beside its target, and renamed once it is complete.

mod replace;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::FileError;

/// The temporary files of all unfinished outputs. Dropping one deletes it.
static PART_FILES: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

/// A file being written. If it is dropped before [`Self::finish`], the target stays as it was.
pub struct Output {
    /// As the user gave it.
    path: PathBuf,
    // Declared before `destination`, so that it is closed before its temporary file is deleted.
    file: File,
    destination: Destination,
}

enum Destination {
    /// An ordinary file, which the temporary file will replace.
    File { part_file: PartFile, target: PathBuf },
    /// A device that can seek, such as `/dev/null`, and is written directly.
    Device,
    /// Cannot seek, so the output waits in a nameless file until it is complete.
    Pipe(Box<dyn Write + Send>),
}

impl Output {
    /// Begins the file at `path`, which must not be one of `inputs`. The path `-` is standard output.
    pub fn create(path: &Path, inputs: &[&Path]) -> Result<Self, FileError> {
        // Opening a pipe to compare it would wait for a writer.
        let is_input = |input: &&Path| {
            input.is_file() && same_file::is_same_file(input, path).unwrap_or(false)
        };
        if path.is_file() && inputs.iter().any(is_input) {
            return Err(FileError::whole(path, "is also an input: give the output another name"));
        }
        let (file, destination) = open(path).map_err(|error| FileError::writing(path, &error))?;
        Ok(Self { path: path.to_owned(), file, destination })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Appends `bytes`, unbuffered.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.file.write_all(bytes).map_err(|error| FileError::writing(&self.path, &error))
    }

    /// Goes back to the start, to overwrite a header.
    pub fn rewind(&mut self) -> Result<(), FileError> {
        self.file.rewind().map_err(|error| FileError::writing(&self.path, &error))
    }

    /// Whether this will be an ordinary file, and not a pipe or a device.
    pub fn is_file(&self) -> bool {
        matches!(self.destination, Destination::File { .. })
    }

    /// Puts the file in its place.
    pub fn finish(self) -> Result<(), FileError> {
        finish_together([self])
    }

    fn commit(self) -> Result<(), FileError> {
        let Self { path, mut file, destination } = self;
        let committed = match destination {
            Destination::File { part_file, target } => {
                drop(file);
                part_file.rename(&target)
            }
            Destination::Device => Ok(()),
            Destination::Pipe(mut pipe) => {
                file.rewind().and_then(|()| io::copy(&mut file, &mut pipe)).and(pipe.flush())
            }
        };
        committed.map_err(|error| FileError::writing(&path, &error))
    }
}

/// Puts the outputs of one command in their places, once all are safely on disk.
pub fn finish_together(outputs: impl IntoIterator<Item = Output>) -> Result<(), FileError> {
    let (files, others): (Vec<_>, Vec<_>) = outputs.into_iter().partition(Output::is_file);
    for output in &files {
        output.file.sync_all().map_err(|error| FileError::writing(&output.path, &error))?;
    }
    // Pipes come last, because their readers may leave early.
    files.into_iter().chain(others).try_for_each(Output::commit)
}

/// Refuses a second output that would take the place of the first.
pub fn ensure_distinct(first: &Path, second: Option<&Path>) -> Result<(), FileError> {
    let place = |path: &Path| {
        let path = std::path::absolute(follow_links(path)).ok()?;
        let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(in_folder)
    };
    match second {
        Some(second) if place(first).is_some_and(|first| place(second) == Some(first)) => {
            Err(FileError::whole(second, "is named for two outputs: give one another name"))
        }
        _ => Ok(()),
    }
}

/// Deletes every unfinished output, and calls `exit` before another can begin or finish.
pub fn abandon_all(exit: impl FnOnce()) {
    let mut part_files = part_files();
    part_files.clear();
    exit();
}

fn open(path: &Path) -> io::Result<(File, Destination)> {
    if path.as_os_str() == "-" {
        return Ok((tempfile::tempfile()?, Destination::Pipe(Box::new(io::stdout()))));
    }
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    // A rename would replace even a file that the user may not write, so ask first.
    let permissions = match replace::open_existing(path) {
        Ok(mut existing) => match existing.metadata() {
            Ok(metadata) if metadata.is_file() => Some(metadata.permissions()),
            _ if existing.seek(SeekFrom::End(0)).is_ok() => {
                return Ok((existing, Destination::Device));
            }
            _ => return Ok((tempfile::tempfile()?, Destination::Pipe(Box::new(existing)))),
        },
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let (file, part_file) = PartFile::beside(&target)?;
    if let Some(permissions) = permissions {
        // Not every file system has permissions, and the output is good without them.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, Destination::File { part_file, target }))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(MAX_LINKS).last().unwrap_or_default()
}

/// An entry of [`PART_FILES`], by its path.
struct PartFile(PathBuf);

impl PartFile {
    fn beside(target: &Path) -> io::Result<(File, Self)> {
        let target = std::path::absolute(target)?;
        let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
        let mut part_files = part_files();
        // Opened as any new file is: tempfile's own way would make it private to its owner.
        let (file, path) = tempfile::Builder::new()
            .prefix(".glottis-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        let part_file = Self(path.to_path_buf());
        part_files.push(path);
        Ok((file, part_file))
    }

    fn rename(&self, target: &Path) -> io::Result<()> {
        let mut part_files = part_files();
        let index =
            part_files.iter().position(|path| **path == *self.0).ok_or(ErrorKind::Interrupted)?;
        replace::replace(&self.0, target)?;
        part_files.swap_remove(index).disable_cleanup(true);
        Ok(())
    }
}

impl Drop for PartFile {
    fn drop(&mut self) {
        part_files().retain(|path| **path != *self.0);
    }
}

fn part_files() -> MutexGuard<'static, Vec<TempPath>> {
    PART_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}
