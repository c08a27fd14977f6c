//! Tells syllables apart by their sound: each is compared with a new instance that has no other.

use std::ops::Range;
use std::sync::LazyLock;

use glottis::Param;

use crate::cue::{Cue, key};
use crate::host::{Host, RATE};
use crate::listen::hz;
use crate::measure::Spectrum;

/// The key at which vowels are heard.
pub const KEY: u16 = 48;
/// The part of a note that is listened to.
const SETTLED: Range<usize> = 5000..9000;
const HARMONICS: usize = 20;
/// The root mean square difference of the harmonics. No two vowels are within twice this.
const SAME_DB: f64 = 2.0;

static VOWELS: LazyLock<[(char, [f64; HARMONICS]); 5]> = LazyLock::new(|| {
    let vowels = ['a', 'e', 'i', 'o', 'u'].map(|letter| {
        let mut host = Host::singing(&format!("[{letter}]"), &[]);
        (letter, harmonics_db(&host.play(SETTLED.end, &[(0, Cue::On(key(KEY)))]).left))
    });
    for (a, b) in vowels.iter().flat_map(|a| vowels.iter().map(move |b| (a, b))) {
        let apart_db = distance_db(&a.1, &b.1);
        assert!(a.0 == b.0 || apart_db > 2.0 * SAME_DB, "{} is {apart_db} dB from {}", a.0, b.0);
    }
    vowels
});

impl Host {
    /// As [`Self::steady`], with lyrics from a project.
    pub fn singing(lyrics: &str, settings: &[(Param, &'static str)]) -> Self {
        let mut host = Self::steady(settings);
        host.load_lyrics(lyrics);
        host
    }

    /// Loads the present state with other lyrics.
    pub fn load_lyrics(&mut self, lyrics: &str) {
        let mut state = self.save();
        state["fields"]["lyrics"] = lyrics.into();
        self.load(&state);
    }

    /// A new instance with the state of this one.
    pub fn reopened(&mut self) -> Self {
        let mut host = Self::inactive();
        host.load(&self.save());
        host.activate(RATE).unwrap();
        host
    }
}

/// The vowel of the note that starts these samples, or `?`.
pub fn vowel(samples: &[f32]) -> char {
    let heard = harmonics_db(samples);
    let known = VOWELS.iter().find(|(_, known)| distance_db(known, &heard) < SAME_DB);
    known.map_or('?', |&(letter, _)| letter)
}

fn harmonics_db(samples: &[f32]) -> [f64; HARMONICS] {
    let spectrum = Spectrum::new(&samples[SETTLED], RATE as f64);
    let levels = std::array::from_fn(|index| spectrum.db_at((index + 1) as f64 * hz(KEY.into())));
    // A note's level depends on its place in the phrase.
    levels.map(|db| db - levels.iter().sum::<f64>() / HARMONICS as f64)
}

fn distance_db(a: &[f64; HARMONICS], b: &[f64; HARMONICS]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / HARMONICS as f64).sqrt()
}
