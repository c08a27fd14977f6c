//! Languages that are read by rule.
//!
//! ```text
//! pieces ─► letters of a word ─► sounds ─► one nucleus for each piece ─► syllables
//!     letters.rs          rules.rs    fitting.rs                syllables.rs
//! ```

mod fitting;
pub mod letters;
pub mod rules;
mod syllables;
#[cfg(test)]
mod tests;

pub use self::fitting::semivowel;
use self::letters::Letter;
use super::language::{Part, Reading};
use super::script::{is_han, is_kana};
use super::segment::{self, Segment, phone};
use super::syntax::Piece;
use super::warning::Problem;
use crate::articulation::Phone;

/// The letters or the sounds of a word, or why it cannot be read.
pub type Word<T> = Result<Vec<T>, Problem>;

/// How a language is read.
pub struct Spelling {
    /// The sounds of each word of a text.
    pub pronounce: fn(&[Word<Letter>]) -> Vec<Word<Sound>>,
    /// The rows of the table of phones that it sings in place of the same symbols without a mark.
    pub accent: &'static str,
    /// Whether /p t k/ are aspirated before a full vowel.
    pub aspirates: bool,
}

#[derive(Debug, Clone)]
pub struct Sound {
    pub phone: Phone,
    pub role: Role,
    /// Whether a syllable must begin with it.
    pub starts_syllable: bool,
    /// The first of the letters that make it.
    pub letter: Letter,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Consonant,
    /// It takes a note.
    Nucleus,
    /// A nucleus that keeps its note where a piece has several.
    Stressed,
    /// The end of a diphthong.
    Glide,
    /// It takes a note, on which the sound before goes on.
    Hold,
}

impl Sound {
    pub fn hold(letter: &Letter) -> Self {
        Self {
            phone: phone("ə"), role: Role::Hold, starts_syllable: false, letter: letter.clone()
        }
    }

    pub fn takes_note(&self) -> bool {
        matches!(self.role, Role::Nucleus | Role::Stressed | Role::Hold)
    }
}

/// For a language whose words do not depend on their neighbours.
pub fn each_word(words: &[Word<Letter>], sounds: fn(&[Letter]) -> Word<Sound>) -> Vec<Word<Sound>> {
    words.iter().map(|word| sounds(word.as_ref().map_err(|problem| *problem)?)).collect()
}

/// A reading for each of `pieces`.
pub fn read(spelling: &Spelling, text: &str, pieces: &[&Piece]) -> Vec<Reading> {
    // A piece may be tied to one that is not among these: a bracket, or one in another script.
    let are_tied = |piece: &&Piece, next: &&Piece| {
        let between = &text[piece.span().end..next.letters.start];
        next.is_joined() && !between.contains(|c| c == '[' || is_kana(c) || is_han(c))
    };
    let words: Vec<_> = pieces.chunk_by(are_tied).collect();
    let letters: Vec<_> = words.iter().map(|word| letters::of_word(text, word)).collect();
    let mut readings = Vec::new();
    for (word, sounds) in words.iter().zip((spelling.pronounce)(&letters)) {
        match sounds.and_then(|sounds| parts(spelling, text, word, sounds)) {
            Err(problem) => readings.extend(vec![Err(problem); word.len()]),
            Ok(parts) if word.len() == 1 => readings.push(Ok(parts)),
            Ok(parts) => readings.extend(parts.into_iter().map(|part| Ok(vec![part]))),
        }
    }
    readings
}

/// The notes of a word: one for each piece, or one for each syllable if it is all one piece.
fn parts(spelling: &Spelling, text: &str, word: &[&Piece], mut sounds: Vec<Sound>) -> Word<Part> {
    let whole = |(piece, it): (usize, &&Piece)| Letter {
        c: ' ',
        span: it.letters.clone(),
        piece,
        precedes_hyphen: false,
        precedes_apostrophe: false,
    };
    let pieces: Vec<_> = word.iter().enumerate().map(whole).collect();
    if word.len() > 1 {
        sounds = fitting::fit(&sounds, &pieces);
    } else if !sounds.iter().any(Sound::takes_note) {
        sounds = fitting::voice(&sounds, &pieces[0]);
    }
    let (segments, sources) = segments(&sounds);
    let nuclei: Vec<_> = (0..sources.len()).filter(|&index| sources[index].takes_note()).collect();
    let mut extents = segment::divide_around(&segments, &nuclei, syllables::is_onset).into_iter();

    let mut parts: Vec<Part> = Vec::new();
    for (index, held) in sounds.iter().filter(|sound| sound.takes_note()).enumerate() {
        let extent = if held.role == Role::Hold { None } else { extents.next() };
        let first = extent.as_ref().map_or(held, |extent| sources[extent.segments.start]);
        let syllable = extent.map(|extent| spelling.syllable(&extent, &segments)).transpose()?;
        let span = match word.len() {
            1 if index == 0 => pieces[0].span.start..held.letter.span.end,
            1 => {
                let start = start_of(text, &first.letter).min(held.letter.span.start);
                start.max(parts[index - 1].span.start)..held.letter.span.end
            }
            _ => pieces[index].span.clone(),
        };
        parts.push(Part { syllable, span, spelled_out: None });
    }
    if word.len() == 1 {
        let mut end = pieces[0].span.end;
        for part in parts.iter_mut().rev() {
            // Two notes share a letter such as ō.
            part.span.end = end.max(part.span.end);
            end = part.span.start;
        }
    }
    Ok(parts)
}

/// Where the written syllable starts whose first sound `letter` makes. A double consonant is parted,
/// and a silent h goes with the vowel after it.
fn start_of(text: &str, letter: &Letter) -> usize {
    let is_double = letter.c.is_ascii()
        && !letter.is_vowel()
        && text[letter.span.end..].starts_with(&text[letter.span.clone()]);
    let follows_h = letter.is_vowel() && text[..letter.span.start].ends_with('h');
    if is_double { letter.span.end } else { letter.span.start - usize::from(follows_h) }
}

type Segments<'a> = (Vec<Segment>, Vec<&'a Sound>);

/// The segments of a word, and the sound that each starts with. A diphthong is one segment, and
/// so is a consonant that comes twice, which is long. A hold is none.
fn segments(sounds: &[Sound]) -> Segments<'_> {
    let (mut segments, mut sources): Segments = Default::default();
    for sound in sounds {
        let Sound { phone, role, starts_syllable, .. } = *sound;
        match (segments.last_mut().zip(sources.last()), role) {
            (Some((last, _)), Role::Glide) if last.phone.is_vowel() => {
                last.glide = last.glide.or(Some(phone));
            }
            (_, Role::Glide | Role::Hold) => {}
            (Some((last, source)), Role::Consonant)
                if source.role == role && last.phone.ipa() == phone.ipa() && !starts_syllable =>
            {
                last.phone = phone.long();
            }
            _ => {
                let is_stressed = role == Role::Stressed;
                segments.push(Segment { phone, glide: None, is_stressed, starts_syllable });
                sources.push(sound);
            }
        }
    }
    (segments, sources)
}
