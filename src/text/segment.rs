//! The phones of a word, and their division into syllables in any language.

use std::ops::Range;

use super::warning::Problem;
use crate::articulation::{Cluster, MAX_CLUSTER, Phone, Syllable};

/// A consonant, a vowel or a diphthong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Segment {
    pub phone: Phone,
    /// The end of a diphthong.
    pub glide: Option<Phone>,
    pub is_stressed: bool,
    /// Whether the text marks a boundary of syllables before it.
    pub starts_syllable: bool,
}

/// The segments of one syllable, as indices into those of its word.
#[derive(Debug, Clone)]
pub struct Extent {
    pub segments: Range<usize>,
    pub nucleus: usize,
}

/// Gives each vowel as many of the consonants before it as `is_onset` allows. A word without a
/// vowel is one syllable, held on a consonant.
pub fn divide(
    segments: &[Segment],
    is_onset: impl Fn(&[Segment]) -> bool,
) -> Result<Vec<Extent>, Problem> {
    let mut nuclei: Vec<_> =
        (0..segments.len()).filter(|&index| segments[index].phone.is_vowel()).collect();
    if nuclei.is_empty() {
        nuclei.push(held_consonant(segments).ok_or(Problem::NoNucleus)?);
    }
    Ok(divide_around(segments, &nuclei, is_onset))
}

/// The same, where it is known which segments are held.
pub fn divide_around(
    segments: &[Segment],
    nuclei: &[usize],
    is_onset: impl Fn(&[Segment]) -> bool,
) -> Vec<Extent> {
    let boundary = |this: usize, next: usize| {
        let marked = (this + 1..=next).find(|&start| segments[start].starts_syllable);
        let mut starts = (this + 1).max(next.saturating_sub(MAX_CLUSTER))..next;
        marked.or_else(|| starts.find(|&start| is_onset(&segments[start..next]))).unwrap_or(next)
    };
    let mut start = 0;
    let extent = |(index, &nucleus): (usize, &usize)| {
        let end = nuclei.get(index + 1).map_or(segments.len(), |&next| boundary(nucleus, next));
        Extent { segments: std::mem::replace(&mut start, end)..end, nucleus }
    };
    nuclei.iter().enumerate().map(extent).collect()
}

/// The consonant to hold: a voiced one if there is one, and /h/ only if there is no other.
fn held_consonant(segments: &[Segment]) -> Option<usize> {
    let can_be_held = |&index: &usize| segments[index].phone.can_be_held();
    (0..segments.len()).filter(can_be_held).min_by_key(|&index| {
        let phone = segments[index].phone;
        (phone.consonant().is_some_and(|consonant| !consonant.is_voiced), phone.ipa() == "h")
    })
}

impl Extent {
    /// Its syllable, aspirated.
    pub fn syllable(&self, word: &[Segment]) -> Result<Syllable, Problem> {
        let cluster = |segments: &[Segment]| match segments.len() {
            0..=MAX_CLUSTER => Ok(segments.iter().map(|it| it.phone).collect::<Cluster>()),
            _ => Err(Problem::LongCluster),
        };
        Ok(Syllable {
            onset: cluster(&word[self.segments.start..self.nucleus])?,
            nucleus: word[self.nucleus].phone,
            glide: word[self.nucleus].glide,
            coda: cluster(&word[self.nucleus + 1..self.segments.end])?,
            is_aspirated: true,
            may_flap: false,
            starts_word: self.segments.start == 0,
        })
    }
}

/// The phone with a symbol that is written in this crate.
pub fn phone(ipa: &str) -> Phone {
    Phone::from_ipa(ipa).expect("the table of phones has this symbol")
}
