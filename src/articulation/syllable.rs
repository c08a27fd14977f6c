//! What one note sings.

use arrayvec::ArrayVec;
use unicode_normalization::char::is_combining_mark;

use super::phones::{Consonant, Manner, Phone};

/// The most consonants on one side of a vowel. "Sixths" has four.
pub const MAX_CLUSTER: usize = 5;

/// How long the formants take from a vowel into a consonant, and through the glide of a diphthong.
pub const APPROACH_S: f64 = 0.05;
const GLIDE_S: f64 = 0.2;
/// A nasal or a liquid colours the vowel before it for longer.
const SONORANT_APPROACH_S: f64 = 0.13;
/// The share of its own length that a consonant keeps: alone, in a pair, and in a longer cluster.
const CLUSTER_SHARES: [f64; 3] = [1.0, 0.82, 0.74];

/// The same for an affricate that is not aspirated.
const PLAIN_AFFRICATE_SHARE: f32 = 0.75;

/// A long consonant lasts this many times as long. An affricate or a trill gains less.
const LONG_FACTOR: f32 = 2.0;
const LONG_COMPLEX_FACTOR: f32 = 1.5;

/// Consonants in a row.
pub type Cluster = ArrayVec<Phone, MAX_CLUSTER>;

/// The phones of one note. A syllable that spans several notes is one of these for each: the first
/// has the onset, and the last the glide and the coda.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Syllable {
    pub onset: Cluster,
    /// The sound that is held: a vowel, or a consonant that [can be](Phone::can_be_held).
    pub nucleus: Phone,
    /// The vowel towards which a diphthong moves as the note ends.
    pub glide: Option<Phone>,
    pub coda: Cluster,
    /// Whether a voiceless plosive or affricate of the onset is aspirated, as it is in English. One
    /// after /s/ never is.
    pub is_aspirated: bool,
    /// Whether its onset is a /t/ or /d/ that a singer may flap, as in "water".
    pub may_flap: bool,
    /// Whether a word begins with it. A singer marks that with a slight dip if there is no onset.
    pub starts_word: bool,
}

impl Syllable {
    /// The time from the start of the onset to the vowel, at a pace of 1.
    pub fn onset_s(&self) -> f64 {
        lengths_s(&self.onset, true, self.is_aspirated).map(|(_, length_s)| length_s).sum()
    }

    /// The length of the coda, at a pace of 1.
    pub fn coda_s(&self) -> f64 {
        lengths_s(&self.coda, false, false).map(|(_, length_s)| length_s).sum()
    }

    /// How long before its coda the vowel starts to move, given the time.
    pub fn approach_s(&self) -> f64 {
        match (self.glide, self.first_of_coda()) {
            (Some(_), _) => GLIDE_S,
            (None, Some(consonant)) if consonant.is_sonorant() => SONORANT_APPROACH_S,
            (None, Some(_)) => APPROACH_S,
            (None, None) => 0.0,
        }
    }

    /// The syllable of one more note on its vowel, which takes over its glide and its coda.
    pub fn hold(&mut self) -> Self {
        let (glide, coda) = (self.glide.take(), self.coda.take());
        Self { onset: Cluster::new(), glide, coda, may_flap: false, starts_word: false, ..*self }
    }

    /// Its phones as a dictionary would print them, with no dark l or other fine marks.
    pub fn ipa(&self) -> String {
        let phones = self.onset.iter().chain([&self.nucleus]).chain(&self.glide).chain(&self.coda);
        let symbols = phones.flat_map(|it| [it.ipa(), if it.is_long() { "ː" } else { "" }]);
        symbols.collect::<String>().replace('ɫ', "l").replace(is_combining_mark, "")
    }

    /// Whether a nasal follows its vowel.
    pub(super) fn is_nasalised(&self) -> bool {
        self.first_of_coda().is_some_and(|consonant| consonant.manner == Manner::Nasal)
    }

    fn first_of_coda(&self) -> Option<&'static Consonant> {
        self.coda.first()?.consonant()
    }
}

/// Each consonant of an onset or a coda, with its length.
pub(super) fn lengths_s(
    cluster: &Cluster,
    is_onset: bool,
    is_aspirated: bool,
) -> impl Iterator<Item = (Phone, f64)> {
    let share = CLUSTER_SHARES[cluster.len().min(CLUSTER_SHARES.len()).saturating_sub(1)];
    let consonants = cluster.iter().filter_map(|phone| Some((*phone, phone.consonant()?)));
    consonants.enumerate().map(move |(index, (phone, it))| {
        let mut length_ms = it.length_ms;
        if it.manner == Manner::Plosive && !it.is_voiced && !(is_aspirated && index == 0) {
            let [plain_ms, aspirated_ms] = it.place.voice_onset_ms;
            length_ms -= (aspirated_ms - plain_ms) * if is_onset { 1.0 } else { 0.5 };
        }
        if it.manner == Manner::Affricate && !it.is_voiced && is_onset && !is_aspirated {
            length_ms *= PLAIN_AFFRICATE_SHARE;
        }
        if phone.is_long() {
            let is_complex = matches!(it.manner, Manner::Affricate | Manner::Trill(2..));
            length_ms *= if is_complex { LONG_COMPLEX_FACTOR } else { LONG_FACTOR };
        }
        (phone, 0.001 * share * f64::from(length_ms))
    })
}
