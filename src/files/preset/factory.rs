//! The presets that are built in.

use std::sync::LazyLock;

use super::{Preset, parse};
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
        let plain = |name: &str| name.to_lowercase().replace([' ', '-', '_', '\'', '’'], "");
        Self::factory().iter().find(|preset| plain(&preset.name) == plain(name))
    }
}
