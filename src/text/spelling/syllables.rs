//! From the phones of a word to its syllables, in the accent of a language.

use unicode_normalization::char::is_combining_mark;

use super::Spelling;
use crate::articulation::{Phone, Syllable};
use crate::text::segment::{self, Extent, Segment, phone};
use crate::text::warning::Problem;

impl Spelling {
    /// The syllables of a word whose phones are given.
    pub fn syllables(&self, segments: &[Segment]) -> Result<Vec<Syllable>, Problem> {
        let mut joined: Vec<Segment> = Vec::new();
        for &segment in segments {
            match joined.last_mut() {
                Some(last) if last.phone == segment.phone && !last.phone.is_vowel() => {
                    *last = Segment { phone: last.phone.long(), starts_syllable: false, ..*last };
                }
                _ => joined.push(segment),
            }
        }
        let extents = segment::divide(&joined, is_onset)?;
        extents.iter().map(|extent| self.syllable(extent, &joined)).collect()
    }

    pub(super) fn syllable(&self, extent: &Extent, word: &[Segment]) -> Result<Syllable, Problem> {
        let mut syllable = extent.syllable(word)?;
        let is_weak = matches!(syllable.nucleus.ipa(), "ə" | "ɐ");
        let is_marked = syllable.onset.first().is_some_and(|first| first.ipa().ends_with('ʰ'));
        syllable.is_aspirated = is_marked || self.aspirates && !is_weak;
        let Syllable { onset, nucleus, glide, coda, .. } = &mut syllable;
        for phone in onset.iter_mut().chain([nucleus]).chain(glide).chain(coda) {
            *phone = self.accented(*phone);
        }
        Ok(syllable)
    }

    fn accented(&self, plain: Phone) -> Phone {
        let is_marked_form = |own: &&str| own.trim_end_matches(is_combining_mark) == plain.ipa();
        match self.accent.split(' ').find(is_marked_form).map(phone) {
            Some(own) if plain.is_long() => own.long(),
            own => own.unwrap_or(plain),
        }
    }
}

/// Whether a singer carries these consonants over to the next vowel.
pub fn is_onset(consonants: &[Segment]) -> bool {
    let symbols: Vec<_> = consonants.iter().map(|it| it.phone.ipa()).collect();
    let symbols = match &symbols[..] {
        [rest @ .., "j" | "w" | "ɥ"] if !rest.is_empty() => rest,
        all => all,
    };
    let is_simple = |symbols: &[&str]| match symbols {
        [only] => !matches!(*only, "ŋ" | "ɴ"),
        ["p" | "b" | "f" | "k" | "ɡ" | "β" | "ɣ", "l" | "ɾ" | "r" | "ʁ"]
        | ["t" | "d" | "ð" | "v", "ɾ" | "r" | "ʁ"]
        | ["k" | "ts", "v"]
        | ["p", "f"] => true,
        _ => false,
    };
    match symbols {
        ["s" | "ʃ", rest @ ..] if is_simple(rest) => true,
        _ => is_simple(symbols),
    }
}
