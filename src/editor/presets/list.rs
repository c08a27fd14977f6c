//! The factory's presets and the user's, as one list.

use crate::files::preset::{Library, Preset, UserPreset};
use crate::files::{FileError, WithWarnings};

/// The category of the user's presets that name none.
pub const USER_CATEGORY: &str = "User";

pub struct PresetList {
    library: Library,
    /// Each category's items lie together, the factory's first.
    items: Vec<PresetItem>,
    /// Why the user's folder could not be read.
    pub error: Option<FileError>,
}

pub enum PresetItem {
    Factory(&'static Preset),
    User(Box<UserPreset>),
}

impl PresetList {
    pub fn new(library: Library) -> Self {
        let mut list = Self { library, items: Vec::new(), error: None };
        list.refresh();
        list
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    pub fn items(&self) -> &[PresetItem] {
        &self.items
    }

    /// Reads the folder again, since other instances and programs share it.
    pub fn refresh(&mut self) {
        let own = self.library.list();
        self.error = own.as_ref().err().cloned();
        let own = own.into_iter().flatten().map(|entry| PresetItem::User(entry.into()));
        self.items = Preset::factory().iter().map(PresetItem::Factory).chain(own).collect();
        self.items.sort_by_cached_key(|item| {
            let category = item.category();
            let place = Preset::factory().iter().position(|preset| preset.category == category);
            (place.unwrap_or(usize::MAX), category.to_owned())
        });
    }

    pub fn get(&self, name: &str) -> Option<&PresetItem> {
        self.items.iter().find(|item| item.name() == name)
    }

    /// The preset so many places on, around the ends and past broken files.
    pub fn neighbour(&self, name: &str, by: isize) -> Option<&PresetItem> {
        let usable: Vec<_> = self.items.iter().filter(|item| item.preset().is_some()).collect();
        let place = usable.iter().position(|item| item.name() == name);
        let next = place.map_or(by.min(0), |place| place as isize + by);
        Some(usable[next.checked_rem_euclid(usable.len() as isize)? as usize])
    }
}

impl PresetItem {
    pub fn name(&self) -> &str {
        match self {
            Self::Factory(preset) => &preset.name,
            Self::User(entry) => &entry.name,
        }
    }

    pub fn category(&self) -> &str {
        let category = self.preset().map(|preset| preset.category.trim());
        category.filter(|category| !category.is_empty()).unwrap_or(USER_CATEGORY)
    }

    /// The preset as it was listed, unless its file is broken.
    pub fn preset(&self) -> Option<&Preset> {
        match self {
            Self::Factory(preset) => Some(preset),
            Self::User(entry) => entry.preset.as_ref().ok(),
        }
    }

    pub fn entry(&self) -> Option<&UserPreset> {
        match self {
            Self::Factory(_) => None,
            Self::User(entry) => Some(entry),
        }
    }

    pub fn read(&self) -> Result<WithWarnings<Preset>, FileError> {
        match self {
            Self::Factory(preset) => {
                Ok(WithWarnings { value: (*preset).clone(), warnings: Vec::new() })
            }
            Self::User(entry) => entry.read(),
        }
    }
}
