//! Voices as data. A voice is a [`Table`], and a singer blends three of them: the classic voice, and
//! those that were fitted to men and to women.

mod settings;
mod table;

use std::sync::LazyLock;

pub use self::settings::{BREATH_BANDS, Settings};
pub use self::table::{Row, Table};
use super::{Phone, Pose};
use crate::dsp::{Blend, smoothstep};
use crate::tract::vowels;

/// Between these sizes the fitted voice goes from the man's to the woman's.
const CHANGE_OF_VOICE: (f32, f32) = (0.28, 0.58);

macro_rules! text {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../../assets/voice-tables/", $name, ".txt"))),*)
    };
}

#[cfg(test)]
mod tests;

static BUILT_IN: LazyLock<Tables> = LazyLock::new(|| {
    let texts = [text!("classic"), text!("man", "sung"), text!("woman", "sung")];
    Tables::new(texts.map(|text| Table::parse(text).expect("the tables are tested")))
});

#[derive(Debug, Clone)]
pub struct Tables {
    pub classic: Table,
    pub man: Table,
    pub woman: Table,
    /// The phones that the rules name, so that none is searched for while a note sounds.
    pub(super) named: Named,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Named {
    /// By [`vowels::edges`].
    plane: [Phone; 7],
    pub neutral: Phone,
    pub flap: Phone,
    /// Where glides head: to the back and to the front.
    pub glide_ends: [Phone; 2],
    /// A voiced plosive is released with the voice of one of these: the second if it is fully voiced.
    pub voiced_fricatives: [Phone; 2],
}

impl Tables {
    /// The first call reads them, so it must not come from the audio thread.
    pub fn built_in() -> &'static Self {
        &BUILT_IN
    }

    fn new([classic, man, woman]: [Table; 3]) -> Self {
        let phone = |symbol: &str| Phone::from_ipa(symbol).expect("it is in the list of phones");
        let named = Named {
            plane: ["u̠", "ɔ", "ɑ", "i", "ɪ", "ɛ", "æ"].map(phone),
            neutral: phone("ə"),
            flap: phone("ɾ"),
            glide_ends: ["u̯", "i̯"].map(phone),
            voiced_fricatives: ["z", "z̬"].map(phone),
        };
        Self { classic, man, woman, named }
    }

    /// The voice of a singer of this size, `fitted` of the way from the classic one. Both run from 0 to 1.
    pub fn voice(&self, size: f32, fitted: f32) -> Voice<'_> {
        let (man, woman) = CHANGE_OF_VOICE;
        Voice { tables: self, woman: smoothstep((size - man) / (woman - man)), fitted }
    }

    pub fn classic(&self) -> Voice<'_> {
        self.voice(vowels::MAN, 0.0)
    }
}

/// One singer's blend of the tables.
#[derive(Debug, Clone, Copy)]
pub struct Voice<'a> {
    pub(super) tables: &'a Tables,
    woman: f32,
    fitted: f32,
}

impl Voice<'_> {
    pub fn row(&self, phone: Phone) -> Row {
        self.blend(|table| table[phone])
    }

    #[inline(always)]
    pub fn settings(&self) -> Settings {
        self.blend(|table| table.settings)
    }

    /// The resonances of a drawn breath, for a man. They have no partners to blend with, so they are
    /// those of the nearer voice.
    pub fn breath_bands(&self) -> [[f32; 3]; BREATH_BANDS] {
        let it = Self { fitted: self.fitted.round(), ..*self }.settings();
        std::array::from_fn(|i| [it.breath_hz[i], it.breath_widths[i], it.breath_shares[i]])
    }

    /// A vowel with just these formants, which move with effort as the classic voice's do.
    pub fn plain(&self, formants_hz: [f32; 5]) -> Pose {
        let per_effort = self.tables.classic[self.tables.named.neutral].pose.per_effort;
        Pose { formants_hz, per_effort, ..Pose::default() }
    }

    /// The vowel at a place on the plane, whose classic vowels are spoken ones: `spoken_hz`, as a man
    /// would have them.
    pub fn on_plane(&self, front: f32, open: f32, spoken_hz: [f32; 5]) -> Pose {
        let (spoken, named) = (self.plain(spoken_hz), &self.tables.named);
        if self.fitted == 0.0 {
            return spoken;
        }
        let pose = |index: usize| self.of_singers(|table| table[named.plane[index]].pose);
        let [back, forward] = vowels::edges(open)
            .map(|(index, share)| pose(index).blend(&pose(index + 1), share.into()));
        spoken.blend(&back.blend(&forward, front.into()), self.fitted.into())
    }

    #[inline(always)]
    fn blend<T: Blend>(&self, value: impl Fn(&Table) -> T) -> T {
        match self.fitted {
            0.0 => value(&self.tables.classic),
            1.0 => self.of_singers(value),
            share => value(&self.tables.classic).blend(&self.of_singers(value), share.into()),
        }
    }

    #[inline(always)]
    fn of_singers<T: Blend>(&self, value: impl Fn(&Table) -> T) -> T {
        value(&self.tables.man).blend(&value(&self.tables.woman), self.woman.into())
    }
}
