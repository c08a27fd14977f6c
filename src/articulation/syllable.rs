//! What one note sings.

use arrayvec::ArrayVec;

use super::Phone;

/// The most consonants on one side of a vowel. "Sixths" has four.
pub const MAX_CLUSTER: usize = 5;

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
    /// Whether a word begins with it. A singer marks that with a slight dip if there is no onset.
    pub starts_word: bool,
}
