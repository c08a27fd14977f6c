//! The presets that are built in.

use std::sync::LazyLock;

use super::{Preset, normalised_name, parse};
use crate::files::text::NamedText;

macro_rules! embed {
    ($($stem:literal,)*) => {
        &[$(($stem, include_str!(concat!("../../../assets/presets/", $stem, ".glottis"))),)*]
    };
}

/// The files of `assets/presets`, in the order in which they are offered.
#[rustfmt::skip]
pub(super) const FILES: &[(&str, &str)] = embed![
    "default",
    "bass", "baritone", "tenor", "alto", "soprano", "pop-belt", "child", "hum",
    "modal", "breathy", "tense", "whispery", "creaky", "falsetto",
    "sad", "bored", "angry", "frightened",
    "chamber-choir", "cathedral-oohs", "opera-chorus", "monks", "childrens-choir", "village-women",
    "sygyt", "kargyraa", "harmonic-ladder",
    "vowel-tide", "mist", "glass", "glottal-strings", "pulsing-choir",
    "robot", "talk-box-bass", "doo-pluck",
    "scat", "doo-wop", "chant", "talking-robot",
    "ogre", "ghost", "cat", "sheep", "swarm",
    "mpe-soloist", "mpe-breath-choir", "mpe-overtones",
    "wind-singer", "wind-wah", "wind-choir",
    "plain",
];

impl Preset {
    /// Every factory preset.
    pub fn factory() -> &'static [Self] {
        // A test makes sure that none is dropped here.
        static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
            let texts = FILES
                .iter()
                .map(|&(name, text)| NamedText { name: name.into(), text: text.into() });
            texts.filter_map(|text| Some(parse::preset(&text).ok()?.value)).collect()
        });
        &PRESETS
    }

    /// The factory preset of this name, whatever its letter case, spaces and punctuation.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::factory().iter().find(|preset| normalised_name(&preset.name) == normalised_name(name))
    }
}
