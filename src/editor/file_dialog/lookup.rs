//! Asks the file system on a thread of its own. A network folder or a sleeping disk can take a
//! minute to answer, and in most hosts the editor shares its thread with the whole program.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::{fs, io, thread};

use crate::files::has_extension;

/// What the dialog can be asked to go to.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    #[default]
    Home,
    /// A folder or a file.
    Path(PathBuf),
    /// What is above `C:\` on Windows.
    Drives,
}

impl Place {
    pub fn above(&self) -> Option<Self> {
        let Self::Path(path) = self else { return None };
        path.parent()
            .map(|parent| Self::Path(parent.into()))
            .or(cfg!(windows).then_some(Self::Drives))
    }

    /// The path, which is empty for the list of drives.
    pub fn path(&self) -> PathBuf {
        match self {
            Self::Home => dirs::home_dir().unwrap_or_else(|| "/".into()),
            Self::Path(path) => path.clone(),
            Self::Drives => PathBuf::new(),
        }
    }
}

/// Sorts with folders first, and then by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub is_file: bool,
    sort_name: String,
    pub name: String,
    pub path: PathBuf,
}

pub enum Found {
    File(PathBuf),
    Listing(Place, Vec<Entry>),
    /// With the message for the user.
    Nothing(String),
}

/// A question that has not been answered yet. If it is dropped, its thread ends unheard.
pub struct Lookup(Receiver<Found>);

impl Lookup {
    pub fn start(question: impl FnOnce() -> Found + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        let answer = move || drop(sender.send(question()));
        // If there is no thread to be had, the sender is gone and `poll` says so.
        let _ = thread::Builder::new().name("glottis folder".into()).spawn(answer);
        Self(receiver)
    }

    pub fn poll(&self) -> Option<Found> {
        match self.0.try_recv() {
            Ok(found) => Some(found),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Found::Nothing("it could not be read".into())),
        }
    }
}

/// What is at a place. A listing has the folders, and the files with one of `extensions`.
pub fn look(place: Place, extensions: &[&str]) -> Found {
    if place == Place::Drives {
        return Found::Listing(place, drives());
    }
    let path = place.path();
    let found = path.metadata().and_then(|metadata| match metadata.is_dir() {
        true => Ok(Found::Listing(Place::Path(path.clone()), list(&path, extensions)?)),
        false => Ok(Found::File(path.clone())),
    });
    found.unwrap_or_else(|error| {
        let is_missing = error.kind() == io::ErrorKind::NotFound;
        let cause =
            if is_missing { "there is no such file or folder".into() } else { error.to_string() };
        Found::Nothing(format!("{}: {cause}", path.display()))
    })
}

fn list(folder: &Path, extensions: &[&str]) -> io::Result<Vec<Entry>> {
    let entry = |found: fs::DirEntry| {
        let (path, name) = (found.path(), found.file_name().to_string_lossy().into_owned());
        // Only a link needs another question to the disk.
        let kind = found.file_type().ok()?;
        let is_file = if kind.is_symlink() { !path.is_dir() } else { !kind.is_dir() };
        let is_listed = !name.starts_with('.') && (!is_file || has_extension(&path, extensions));
        is_listed.then(|| Entry { is_file, sort_name: name.to_lowercase(), name, path })
    };
    let mut entries: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(entry).collect();
    entries.sort();
    Ok(entries)
}

/// It touches none of them, so one that is asleep or disconnected is listed at once too.
fn drives() -> Vec<Entry> {
    #[cfg(windows)]
    #[expect(unsafe_code)]
    // SAFETY: it takes nothing, and returns a bit for each letter.
    let present = unsafe { windows_sys::Win32::Storage::FileSystem::GetLogicalDrives() };
    #[cfg(not(windows))]
    let present = 0_u32;
    let letters = ('A'..='Z').enumerate().filter(|(bit, _)| present >> bit & 1 == 1);
    let entry = |(_, letter)| {
        let (name, path) = (format!("{letter}:"), format!("{letter}:\\").into());
        Entry { is_file: false, sort_name: name.clone(), name, path }
    };
    letters.map(entry).collect()
}
