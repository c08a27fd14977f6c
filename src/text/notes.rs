//! Puts the notes of a text together: those of its words, of its brackets and of each `_`.

use std::ops::Range;

use super::brackets;
use super::language::{Language, Part, Reading};
use super::script::is_han;
use super::segment::phone;
use super::syntax::{Piece, Place};
use super::warning::{LyricsWarning, Problem};
use crate::articulation::{Cluster, Syllable};

/// What one note sings, and where that stands in the text.
#[derive(Debug, Clone)]
pub struct SungNote {
    pub syllable: Syllable,
    /// The syllable as it is written. It is empty for a `_`.
    pub text: String,
    /// In bytes of the text.
    pub span: Range<usize>,
    /// The word that it belongs to, or the piece of one between hyphens.
    pub piece: PieceSpan,
    /// Counted from 1.
    pub line: usize,
    /// Whether it is the first note of its line.
    pub starts_phrase: bool,
    /// The number in a `{bar 9}` before it.
    pub bar: Option<u32>,
}

/// Where a piece stands, in bytes of the text, and its language.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PieceSpan {
    pub letters: Range<usize>,
    /// The end of its bracket, or of its letters if it has none.
    pub end: usize,
    pub language: Language,
}

impl SungNote {
    /// Whether it is a `_`.
    pub fn is_hold(&self) -> bool {
        self.text.is_empty()
    }

    pub fn ipa(&self) -> String {
        self.syllable.ipa()
    }
}

pub fn from_pieces(
    text: &str,
    pieces: &[Piece],
    warnings: &mut Vec<LyricsWarning>,
) -> Vec<SungNote> {
    let mut readings = read_letters(text, pieces).into_iter();
    let mut notes = Vec::new();
    for word in pieces.chunk_by(|_, next| next.is_joined()) {
        let mut readings: Vec<_> = readings.by_ref().take(word.len()).collect();
        apply_brackets(text, word, &mut readings);
        warn_of_unread(text, word, &readings, warnings);
        for (piece, reading) in word.iter().zip(readings) {
            let mut place = piece.place;
            let whole = PieceSpan {
                letters: piece.letters.clone(),
                end: piece.span().end,
                language: piece.language,
            };
            for part in reading.unwrap_or_else(|_| vec![la(piece)]) {
                let written = || text[part.span.clone()].to_owned();
                let shown = part.spelled_out.unwrap_or_else(written);
                push(&mut notes, part.syllable, shown, (part.span, &whole), place);
                place.bar = None;
            }
            for &hold in &piece.holds {
                push(&mut notes, None, String::new(), (hold.byte..hold.byte + 1, &whole), hold);
            }
        }
    }
    notes
}

/// A reading for each piece, by its own language.
fn read_letters(text: &str, pieces: &[Piece]) -> Vec<Reading> {
    let mut readings = vec![Err(Problem::NothingToHold); pieces.len()];
    for language in Language::ALL {
        let is_own = |piece: &Piece| {
            piece.language == language && !matches!(&text[piece.letters.clone()], "" | "_")
        };
        let (slots, own): (Vec<_>, Vec<_>) =
            readings.iter_mut().zip(pieces).filter(|(_, piece)| is_own(piece)).unzip();
        for ((slot, reading), piece) in slots.into_iter().zip(language.read(text, &own)).zip(&own) {
            let is_han = text[piece.letters.clone()].starts_with(is_han);
            *slot = if is_han { Err(Problem::Han) } else { reading };
        }
    }
    readings
}

/// A bracket gives the phones of its piece. One that ends a hyphenated word, and has a syllable for
/// each piece, gives those of the whole word.
fn apply_brackets(text: &str, word: &[Piece], readings: &mut [Reading]) {
    let part = |syllable, span| Part { syllable: Some(syllable), span, spelled_out: None };
    let shown =
        |piece: &Piece| if piece.letters.is_empty() { piece.span() } else { piece.letters.clone() };
    for (index, piece) in word.iter().enumerate() {
        let Some(bracket) = &piece.bracket else { continue };
        let segments =
            brackets::segments(&text[bracket.start + 1..bracket.end - 1], piece.language);
        match segments.and_then(|segments| piece.language.syllables(&segments)) {
            Err(problem) => readings[index] = Err(problem),
            Ok(syllables) if syllables.len() == word.len() && index + 1 == word.len() => {
                for ((reading, piece), syllable) in readings.iter_mut().zip(word).zip(syllables) {
                    *reading = Ok(vec![part(syllable, shown(piece))]);
                }
            }
            Ok(mut syllables) => {
                syllables[0].starts_word = index == 0;
                let spans: Vec<_> = match &readings[index] {
                    Ok(parts) if parts.len() == syllables.len() => {
                        parts.iter().map(|part| part.span.clone()).collect()
                    }
                    _ => vec![shown(piece); syllables.len()],
                };
                let parts = syllables.into_iter().zip(spans).map(|(it, span)| part(it, span));
                readings[index] = Ok(parts.collect());
            }
        }
    }
}

/// One warning for each run of pieces that share a problem.
fn warn_of_unread(
    text: &str,
    word: &[Piece],
    readings: &[Reading],
    warnings: &mut Vec<LyricsWarning>,
) {
    let mut rest = word;
    for run in readings.chunk_by(|a, b| a.as_ref().err() == b.as_ref().err()) {
        let pieces;
        (pieces, rest) = rest.split_at(run.len());
        if let Err(problem) = run[0] {
            let span = pieces[0].letters.start..pieces[run.len() - 1].span().end;
            warnings.push(LyricsWarning::new(text, span, pieces[0].place.line, problem));
        }
    }
}

/// The note of a piece that cannot be read.
fn la(piece: &Piece) -> Part {
    let syllable = Syllable {
        onset: Cluster::from_iter([phone("l")]),
        nucleus: phone("ɑ"),
        glide: None,
        coda: Cluster::new(),
        is_aspirated: true,
        may_flap: false,
        starts_word: !piece.is_joined(),
    };
    Part { syllable: Some(syllable), span: piece.span(), spelled_out: None }
}

/// Adds a note. Without a syllable it goes on with the last one, and takes over its glide and coda.
fn push(
    notes: &mut Vec<SungNote>,
    syllable: Option<Syllable>,
    text: String,
    (span, piece): (Range<usize>, &PieceSpan),
    Place { line, bar, .. }: Place,
) {
    let held = || Some(notes.last_mut()?.syllable.hold());
    let Some(syllable) = syllable.or_else(held) else { return };
    let starts_phrase = notes.last().is_none_or(|last| last.line != line);
    notes.push(SungNote { syllable, text, span, piece: piece.clone(), line, starts_phrase, bar });
}
