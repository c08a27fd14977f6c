//! The parameters of the instrument.

mod choices;
mod patch;
mod smoothed;
mod spec;
mod table;

use std::ops::RangeInclusive;

pub use choices::{LfoShape, Onset, Output, Target, VoiceMode};
pub use patch::{Patch, SettingError, most_similar};
pub use smoothed::SmoothedParams;
pub use spec::{Range, Spec};
pub use table::Param;

impl Param {
    pub(crate) const FORMANTS: [Self; 5] = [Self::F1, Self::F2, Self::F3, Self::F4, Self::F5];
    pub(crate) const BANDWIDTHS: [Self; 5] = [Self::B1, Self::B2, Self::B3, Self::B4, Self::B5];
    pub(crate) const UPPER_FORMANTS: [Self; 6] =
        [Self::F6, Self::F7, Self::F8, Self::F9, Self::F10, Self::F11];
    pub(crate) const UPPER_BANDWIDTHS: [Self; 6] =
        [Self::B6, Self::B7, Self::B8, Self::B9, Self::B10, Self::B11];

    /// The parameter with this ID, in any letter case.
    pub fn from_id(id: &str) -> Option<Self> {
        let id = id.trim().replace(['-', ' '], "_");
        Self::ALL.iter().copied().find(|param| param.id().eq_ignore_ascii_case(&id))
    }

    /// The ID by which hosts, presets and `--set` know the parameter.
    pub fn id(self) -> &'static str {
        self.spec().id
    }

    /// The lowest and the highest value, in the parameter's own unit. See [`Patch`].
    pub fn range(self) -> RangeInclusive<f32> {
        self.spec().range.min()..=self.spec().range.max()
    }

    /// Whether the routing and a host's polyphonic modulation can move the parameter note by note.
    pub fn is_per_note(self) -> bool {
        Target::of(self).is_some()
    }

    pub(crate) fn spec(self) -> &'static Spec {
        &table::SPECS[self as usize]
    }
}
