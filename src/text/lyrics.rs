//! A text that is ready to be sung.

use std::sync::Arc;

use super::notes::{self, SungNote};
use super::{Guess, Language, LyricsWarning, syntax};
use crate::articulation::Syllable;

/// The longest text, in UTF-8. It is about 20,000 words.
const MAX_BYTES: usize = 100_000;

/// Words to sing, as a syllable for each note.
///
/// | In the text | Meaning |
/// |---|---|
/// | `hallelujah` | A note for each syllable. |
/// | `ev-ry` | One word, with a note for each piece. |
/// | `_` | One more note on the same vowel. |
/// | `read[r eh d]`, `[ʃ a]` | The phones, in ARPABET or IPA. |
/// | `{de}` | The language from here on: `en`, `la`, `it`, `es`, `de`, `ja` or `zh`. |
///
/// Clones share their data, and the default, which has no words, allocates nothing.
///
/// ```
/// use glottis::Lyrics;
///
/// let lyrics = Lyrics::new("Twinkle, twinkle, lit-tle star _")?;
/// assert_eq!(lyrics.len(), 8);
/// assert!(lyrics.warnings().is_empty());
///
/// let lyrics = Lyrics::new("Good night,\nлуна")?;
/// assert!(lyrics.warnings()[0].to_string().starts_with("line 2: \"луна\""));
/// # Ok::<(), glottis::LyricsError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Lyrics(Option<Arc<Content>>);

#[derive(Debug, Default)]
struct Content {
    notes: Vec<SungNote>,
    warnings: Vec<LyricsWarning>,
    /// The first note of each line that has words.
    phrases: Vec<usize>,
    /// In the order of their bars.
    pins: Vec<Pin>,
    guess: Option<Guess>,
}

/// A `{bar 9}`, and the note that follows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pin {
    pub bar: u32,
    pub note: usize,
}

/// Why a text is refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LyricsError {
    /// It is longer than 100,000 bytes.
    #[error("the lyrics are longer than the limit of {MAX_BYTES} bytes")]
    TooLong,
}

impl Lyrics {
    /// Reads a text. This allocates and takes time, so keep it off the audio thread.
    ///
    /// The language is guessed from the words, up to the first tag such as `{de}`. It may be
    /// English, Latin, Italian, Spanish, German, Japanese in kana or romaji, or Mandarin in pinyin.
    ///
    /// A word that cannot be read is sung as "la", and is among the [warnings](Self::warnings). A
    /// text without words gives empty lyrics.
    pub fn new(text: &str) -> Result<Self, LyricsError> {
        Self::check_length(text)?;
        let guess = Language::guess(text);
        Ok(Self::read(text, guess.language, Some(guess).filter(|&it| it != Guess::default())))
    }

    /// As [`Self::new`], for a text that is in `language` until a tag names another.
    pub(crate) fn in_language(text: &str, language: Language) -> Result<Self, LyricsError> {
        Self::check_length(text)?;
        Ok(Self::read(text, language, None))
    }

    fn read(text: &str, language: Language, guess: Option<Guess>) -> Self {
        let (pieces, mut warnings) = syntax::parse(text, language);
        let notes = notes::from_pieces(text, &pieces, &mut warnings);
        warnings.sort_by_key(|warning| warning.span.start);
        let phrases = (0..notes.len()).filter(|&note| notes[note].starts_phrase).collect();
        let pin = |note: usize| Some(Pin { bar: notes[note].bar?, note });
        let mut pins: Vec<_> = (0..notes.len()).filter_map(pin).collect();
        pins.sort_by_key(|pin| pin.bar);
        Self(Some(Arc::new(Content { notes, warnings, phrases, pins, guess })))
    }

    /// The language, if it was guessed and is not English.
    pub(crate) fn guess(&self) -> Option<Guess> {
        self.0.as_ref()?.guess
    }

    /// The number of notes that the text needs.
    pub fn len(&self) -> usize {
        self.notes().len()
    }

    /// Whether there is nothing to sing.
    pub fn is_empty(&self) -> bool {
        self.notes().is_empty()
    }

    /// What is not sung as it is written, in the order of the text.
    pub fn warnings(&self) -> &[LyricsWarning] {
        self.0.as_ref().map_or(&[], |content| &content.warnings)
    }

    /// Syllables that stand in no text.
    pub(crate) fn from_syllables(syllables: impl Iterator<Item = Syllable>) -> Self {
        let note = |syllable| SungNote {
            syllable,
            text: String::new(),
            span: 0..0,
            piece: notes::PieceSpan { letters: 0..0, end: 0, language: Language::default() },
            line: 1,
            starts_phrase: false,
            bar: None,
        };
        Self(Some(Arc::new(Content { notes: syllables.map(note).collect(), ..Content::default() })))
    }

    /// Refuses what [`Self::new`] would, without loading the dictionary.
    pub(crate) fn check_length(text: &str) -> Result<(), LyricsError> {
        if text.len() > MAX_BYTES { Err(LyricsError::TooLong) } else { Ok(()) }
    }

    /// What note `index` sings. It is safe to call on the audio thread.
    pub(crate) fn syllable(&self, index: usize) -> Option<&Syllable> {
        self.notes().get(index).map(|note| &note.syllable)
    }

    /// The first note of a line, counted from 1 among those that have words.
    pub(crate) fn line_start(&self, line: usize) -> Option<usize> {
        self.0.as_ref()?.phrases.get(line.checked_sub(1)?).copied()
    }

    /// The first note of the line that starts nearest to a note. The count goes on past the end of the
    /// text, which starts again.
    pub(crate) fn nearest_line_start(&self, note: usize) -> usize {
        let Some(within) = note.checked_rem(self.len()) else { return note };
        let starts = self.0.as_ref().map_or(&[][..], |content| &content.phrases);
        let later = starts.partition_point(|&start| start <= within);
        let before = later.checked_sub(1).map_or(0, |line| starts[line]);
        let after = starts.get(later).copied().unwrap_or(self.len());
        note - within + if within - before < after - within { before } else { after }
    }

    /// The last pin at or before a bar.
    pub(crate) fn pin_at(&self, bar: u32) -> Option<Pin> {
        let pins = &self.0.as_ref()?.pins;
        pins[..pins.partition_point(|pin| pin.bar <= bar)].last().copied()
    }

    pub(crate) fn notes(&self) -> &[SungNote] {
        self.0.as_ref().map_or(&[], |content| &content.notes)
    }
}
