//! The letters of a word, and which of them each sound and each syllable belongs to.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::is_vowel_letter;
use crate::text::english::alignment::{MAX_SOUNDS_PER_LETTER, can_read};
use crate::text::english::dictionary::Sound;
use crate::text::english::{characters, tokens::MAX_WORD_LETTERS};
use crate::text::segment::Extent;
use crate::text::warning::Problem;

/// A piece with its accents and capitals folded away.
pub struct Letters {
    /// In lower case. Only a number or initials hold more than letters and apostrophes.
    pub plain: String,
    /// The piece, in bytes of the text.
    pub span: Range<usize>,
    /// Where in the text each byte of `plain` comes from.
    sources: Vec<usize>,
    /// Whether it ends as "blessèd" does.
    pub has_sounded_ed: bool,
}

impl Letters {
    pub fn fold(text: &str, span: Range<usize>) -> Result<Self, Problem> {
        let written = &text[span.clone()];
        let (mut plain, mut sources) = (String::new(), Vec::new());
        for (at, c) in written.char_indices() {
            characters::push(c, &mut plain).ok_or(Problem::Script)?;
            sources.resize(plain.len(), span.start + at);
        }
        if plain.len() > MAX_WORD_LETTERS {
            return Err(Problem::LongWord);
        }
        plain.make_ascii_lowercase();
        let has_sounded_ed = !written.is_ascii() && {
            let decomposed = written.to_lowercase().nfd().collect::<String>();
            decomposed.ends_with("e\u{300}d") || decomposed.ends_with("e\u{301}d")
        };
        Ok(Self { plain, span, sources, has_sounded_ed })
    }

    /// Whether it is made of letters and apostrophes.
    pub fn is_word(&self) -> bool {
        self.plain.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'\'')
            && self.plain.contains(char::is_alphabetic)
    }

    /// The bytes of the text that a range of `plain` comes from. It is never empty.
    pub fn span_of(&self, range: Range<usize>) -> Range<usize> {
        let start = if range.start == 0 { self.span.start } else { self.sources[range.start] };
        let end = self.sources[range.end..].iter().find(|&&source| source > start);
        start..end.copied().unwrap_or(self.span.end)
    }
}

/// For each sound, the index of the letter that makes it. Unlike the alignment of dictionary
/// entries, this never fails: a sound that no letter makes goes to the letter before it.
pub fn align(letters: &str, sounds: &[Sound]) -> Vec<usize> {
    const UNWRITTEN_COST: u32 = 8;
    let letters = letters.as_bytes();
    let silent_cost = |index: usize| match letters[..=index] {
        [.., a, b] if a == b || is_vowel_letter(a) && b"uwy".contains(&b) => 1,
        _ => 2,
    };
    // From each letter and sound to the end: the least cost, and the step that has it.
    let width = sounds.len() + 1;
    let mut best = vec![(0, 0, 0); (letters.len() + 1) * width];
    for letter in (0..=letters.len()).rev() {
        for sound in (0..width).rev() {
            let (has_letter, left) = (letter < letters.len(), sounds.len() - sound);
            let read = (1..=MAX_SOUNDS_PER_LETTER.min(left))
                .filter(|count| {
                    has_letter && can_read(letters[letter], &sounds[sound..sound + count])
                })
                .map(|count| (0, 1, count));
            let silent = has_letter.then(|| (silent_cost(letter), 1, 0));
            let unwritten = (left > 0).then_some((UNWRITTEN_COST, 0, 1));
            let total = |(cost, letters, sounds): (u32, usize, usize)| {
                (cost + best[(letter + letters) * width + sound + sounds].0, letters, sounds)
            };
            let steps = read.chain(silent).chain(unwritten).map(total);
            best[letter * width + sound] = steps.min_by_key(|step| step.0).unwrap_or_default();
        }
    }
    let (mut letter, mut makers) = (0, Vec::with_capacity(sounds.len()));
    while makers.len() < sounds.len() {
        let (_, letters, sounds) = best[letter * width + makers.len()];
        makers.extend(std::iter::repeat_n((letter + letters).saturating_sub(1), sounds));
        letter += letters;
    }
    makers
}

/// The letters of each syllable. Where they cannot be shared out, as in "Mr", each has them all.
pub fn divide(word: &str, sounds: &[Sound], syllables: &[Extent]) -> Vec<Range<usize>> {
    let (letters, count) = (word.as_bytes(), syllables.len());
    if count == 1 || count > letters.len() {
        return vec![0..letters.len(); count];
    }
    let makers = align(word, sounds);
    let mut starts = vec![0];
    for (index, syllable) in syllables.iter().enumerate().skip(1) {
        let first = syllable.segments.start;
        let (before, own) = (makers[first - 1], makers[first]);
        let follows_silent = own > before + 1;
        let is_vowel = sounds[first].phone.is_vowel();
        let start = match (&letters[..own], &letters[own..]) {
            // One letter makes both sounds, as the x of "extra" does.
            _ if own == before => own + 1,
            ([.., letter], [b'r', ..])
                if is_vowel && follows_silent && is_vowel_letter(*letter) =>
            {
                own - 1
            }
            _ if is_vowel => own,
            (_, [b'c', b'k', ..]) => own + 2,
            (_, [a, b, ..]) if a == b => own + 1,
            ([.., b'k'], [b'n', ..]) | ([.., b'w'], [b'r' | b'h', ..]) if follows_silent => own - 1,
            _ => own,
        };
        starts.push(start.clamp(starts[index - 1] + 1, letters.len() - (count - index)));
    }
    starts.push(letters.len());
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
