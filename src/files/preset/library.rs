//! The user's own presets: a folder of preset files.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::file_name::{EXTENSION, free_path};
use super::{MAX_MIB, Preset, normalised_name, parse};
use crate::files::input::MIB;
use crate::files::output::Output;
use crate::files::text::NamedText;
use crate::files::{FileError, WithWarnings, has_extension};

/// Names another folder for the user's presets.
const FOLDER_VARIABLE: &str = "GLOTTIS_PRESETS";

/// A folder of presets. It is made when the first one is saved.
#[derive(Debug, Clone)]
pub struct Library {
    folder: PathBuf,
}

/// A file of the library, as it was when it was listed.
#[derive(Debug, Clone, PartialEq)]
pub struct UserPreset {
    /// No other entry or factory preset has this name.
    pub name: String,
    pub path: PathBuf,
    pub preset: Result<Preset, FileError>,
}

/// Why a preset was not saved or renamed. Nothing has changed.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SaveError {
    #[error("A preset needs a name.")]
    NoName,
    #[error("“{0}” is a factory preset. Choose another name.")]
    Factory(String),
    #[error("You already have a preset called “{}”.", .0.name)]
    Taken(Box<UserPreset>),
    #[error(transparent)]
    File(#[from] FileError),
}

impl Default for Library {
    /// The platform's usual folder, unless the environment names another.
    fn default() -> Self {
        let chosen = env::var_os(FOLDER_VARIABLE).filter(|folder| !folder.is_empty());
        let usual = || dirs::data_dir().unwrap_or_default().join("Glottis").join("Presets");
        Self::at(chosen.map_or_else(usual, PathBuf::from))
    }
}

impl Library {
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Every preset file, broken ones too, by name. One that is broken, or that holds the name of
    /// another as a copied file does, goes by the name of its file.
    pub fn list(&self) -> Result<Vec<UserPreset>, FileError> {
        let files = match self.folder.read_dir() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            files => files.map_err(|error| FileError::reading(&self.folder, &error))?,
        };
        let mut paths: Vec<_> = files.flatten().map(|file| file.path()).collect();
        paths.retain(|path| is_preset(path));
        // A copy has a longer file name than its original, which should keep the preset's name.
        paths.sort_by_cached_key(|path| (path.as_os_str().len(), path.clone()));

        let mut names = HashSet::new();
        let entry = |path: PathBuf| {
            let preset = Preset::read(&path).map(|read| read.value);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let name = (preset.iter().map(|preset| preset.name.clone()))
                .chain([stem.clone()])
                .chain((2..).map(|number| format!("{stem} ({number})")))
                .find(|name| Preset::named(name).is_none() && names.insert(name.clone()))
                .unwrap_or_default();
            UserPreset { name, path, preset }
        };
        let mut entries: Vec<_> = paths.into_iter().map(entry).collect();
        entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
        Ok(entries)
    }

    /// The entry of exactly this name, or else the only one that differs from it in no more than
    /// letter case, spaces and punctuation, or else the only one whose file has that name.
    pub fn find(&self, name: &str) -> Result<Option<UserPreset>, FileError> {
        let mut alike = self.list()?;
        let is_named = |entry: &UserPreset| normalised_name(&entry.name) == normalised_name(name);
        let by_name = alike.iter().any(is_named);
        let stem = |entry: &UserPreset| {
            normalised_name(&entry.path.file_stem().unwrap_or_default().to_string_lossy())
        };
        alike.retain(
            |entry| if by_name { is_named(entry) } else { stem(entry) == normalised_name(name) },
        );
        let is_only = alike.len() == 1;
        Ok(alike.into_iter().find(|entry| is_only || entry.name == name))
    }

    /// Saves a preset in a new file. To overwrite one, see [`UserPreset::replace`].
    pub fn save(&self, preset: &Preset) -> Result<(), SaveError> {
        self.check_free(&preset.name, None)?;
        fs::create_dir_all(&self.folder)
            .map_err(|error| FileError::writing(&self.folder, &error))?;
        Ok(write(&free_path(&self.folder, &preset.name, None), &preset.to_string())?)
    }

    /// Renames a preset and its file. Its other lines stay as they are, comments included.
    pub fn rename(&self, entry: &UserPreset, name: &str) -> Result<(), SaveError> {
        self.check_free(name, Some(entry))?;
        let text = NamedText::read(&entry.path, MAX_MIB)?.value;
        write(&entry.path, &parse::renamed(&text, name)?)?;
        // The preset has its name now, even if its file cannot follow.
        let _ = fs::rename(&entry.path, free_path(&self.folder, name, Some(&entry.path)));
        Ok(())
    }

    fn check_free(&self, name: &str, own: Option<&UserPreset>) -> Result<(), SaveError> {
        if name.trim().is_empty() {
            return Err(SaveError::NoName);
        }
        if let Some(factory) = Preset::named(name) {
            return Err(SaveError::Factory(factory.name.clone()));
        }
        let is_other = |entry: &UserPreset| own.is_none_or(|own| own.path != entry.path);
        match self.list()?.into_iter().find(|entry| entry.name == name && is_other(entry)) {
            Some(entry) => Err(SaveError::Taken(entry.into())),
            None => Ok(()),
        }
    }
}

impl UserPreset {
    /// What the file holds now.
    pub fn read(&self) -> Result<WithWarnings<Preset>, FileError> {
        let mut read = Preset::read(&self.path)?;
        read.value.name.clone_from(&self.name);
        Ok(read)
    }

    /// Overwrites the file.
    pub fn replace(&self, preset: &Preset) -> Result<(), FileError> {
        write(&self.path, &preset.to_string())
    }

    pub fn delete(&self) -> Result<(), FileError> {
        match fs::remove_file(&self.path) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(FileError::deleting(&self.path, &error))
            }
            _ => Ok(()),
        }
    }
}

/// Hidden files are left out: macOS puts a `._` file beside each one that it copies to a stick.
fn is_preset(path: &Path) -> bool {
    has_extension(path, &[EXTENSION])
        && path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
        && path.is_file()
}

fn write(path: &Path, text: &str) -> Result<(), FileError> {
    if text.len() as u64 > MAX_MIB * MIB {
        let cause = format_args!("cannot be written: a preset may hold at most {MAX_MIB} MiB");
        return Err(FileError::whole(path, cause));
    }
    let mut output = Output::create(path, &[])?;
    output.write(text.as_bytes())?;
    output.finish()
}
