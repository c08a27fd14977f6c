//! Finds the words among pieces: "twin-kle" is one, "well-known" two and "twen-ty-one" two.

use std::ops::Range;

use super::letters::Letters;
use super::lexicon::{self, SINGLE_VOWEL_WORDS};
use super::{count_vowels, is_vowel_letter, scat};
use crate::text::english::tokens::{self, MAX_WORD_LETTERS};
use crate::text::english::{characters, context, is_in, morphology};
use crate::text::syntax::Piece;
use crate::text::warning::Problem;

/// The most pieces of one word inside a compound.
const MAX_PIECES: usize = 6;
/// A shorter piece counts as a word only if it is a common one, since the dictionary has most
/// pairs of letters as names.
const MIN_WORD_LETTERS: usize = 3;
/// A piece this long that has two syllables is a word by itself, as in "to-morrow".
const MIN_LONG_PIECE_LETTERS: usize = 5;
/// Short words that are not function words.
const SHORT_WORDS: &str = "go up o n 'n 'n' ex re un ox ax";
const ENDINGS: &str = "ly ful ing ness less er est ed y";

pub struct Word {
    /// Indices of pieces.
    pub pieces: Range<usize>,
    /// What to look up.
    pub spelling: String,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// One piece, with a note for each syllable.
    Whole,
    /// A note for each piece.
    Divided,
    /// One of the words that a number or initials stand for.
    SpelledOut,
}

/// The words of all pieces that have letters, in order.
pub fn gather(text: &str, pieces: &[&Piece], letters: &[Result<Letters, Problem>]) -> Vec<Word> {
    let plain = |index: usize| {
        letters[index].as_ref().ok().filter(|it| it.is_word()).map(|it| it.plain.as_str())
    };
    let (mut words, mut start) = (Vec::new(), 0);
    while start < pieces.len() {
        let joined = (start..pieces.len()).take_while(|&it| it == start || pieces[it].is_joined());
        let run: Vec<_> = joined.map_while(plain).collect();
        let found = match run[..] {
            [] if letters[start].is_err() => Vec::new(),
            [] => spelled_out(&text[pieces[start].letters.clone()]),
            [word] if lexicon::is_spelled(word) => spelled_out(word),
            [word] => vec![Word { pieces: 0..1, spelling: word.to_owned(), form: Form::Whole }],
            _ => hyphenated(&run),
        };
        let moved =
            |it: Word| Word { pieces: it.pieces.start + start..it.pieces.end + start, ..it };
        words.extend(found.into_iter().map(moved));
        start += run.len().max(1);
    }
    words
}

fn spelled_out(written: &str) -> Vec<Word> {
    let word = |it: tokens::Token| Word { pieces: 0..1, spelling: it.text, form: Form::SpelledOut };
    tokens::split(&characters::fold(written).unwrap_or_default()).0.into_iter().map(word).collect()
}

/// The words of two or more pieces that hyphens join.
fn hyphenated(pieces: &[&str]) -> Vec<Word> {
    let apart = |form, ending: &str| {
        let word = |(at, it)| Word { pieces: at..at + 1, spelling: format!("{it}{ending}"), form };
        pieces.iter().enumerate().map(word).collect()
    };
    let together = |spelling| vec![Word { pieces: 0..pieces.len(), spelling, form: Form::Divided }];
    let joined = pieces.concat();
    if joined.len() == pieces.len() {
        // "L-O-V-E" is spelled, but "o-o-o" and "m-m-m" are drawn out.
        return match pieces.iter().all(|&piece| piece == pieces[0] || piece == "h") {
            true if joined.len() > MAX_WORD_LETTERS => apart(Form::Divided, ""),
            true if pieces[0] == "o" => together("oh".to_owned()),
            true => together(format!("{0}{0}{joined}", pieces[0])),
            false => apart(Form::Whole, "."),
        };
    }
    if is_scat(pieces) {
        return apart(Form::Divided, "");
    }
    if joined.len() > MAX_WORD_LETTERS {
        return compound(pieces).unwrap_or_else(|| apart(Form::Divided, ""));
    }
    if lexicon::with_syllables(&joined, pieces.len()).is_some() {
        return together(joined);
    }
    if are_plainly_words(pieces) {
        return apart(Form::Whole, "");
    }
    one_word(pieces).map(together).or_else(|| compound(pieces)).unwrap_or_else(|| together(joined))
}

/// "na-na" and "sha-la-la" are scat, but "ba-na-na" is a word.
fn is_scat(pieces: &[&str]) -> bool {
    let is_word = || {
        pieces.len() > 2
            && pieces.last() != Some(&"la")
            && pieces.iter().any(|&piece| piece != pieces[0])
            && lexicon::with_syllables(&pieces.concat(), pieces.len()).is_some()
    };
    scat::is_scat(pieces) && !is_word()
}

/// Whether each piece is a word, even if together they spell another: "no - one", "to-morrow".
fn are_plainly_words(pieces: &[&str]) -> bool {
    let is_long = |piece: &&str| {
        piece.len() >= MIN_LONG_PIECE_LETTERS
            && lexicon::listed(piece).is_some_and(|sounds| count_vowels(&sounds) > 1)
    };
    pieces.iter().all(|&piece| context::is_function(piece) || piece == "one")
        || pieces.iter().all(|piece| is_word(piece) && !is_in(ENDINGS, piece))
            && pieces.iter().any(is_long)
}

fn is_word(piece: &str) -> bool {
    let is_likely = piece.len() >= MIN_WORD_LETTERS
        || context::is_function(piece)
        || is_in(SHORT_WORDS, piece)
        || scat::is_syllable(piece);
    is_likely && lexicon::known(piece).is_some()
}

/// The spelling of the one known word that the pieces make, with any number of syllables.
fn one_word(pieces: &[&str]) -> Option<String> {
    let joined = pieces.concat();
    // Without the vowels that are repeated to hold them: "a-a-men".
    let mut unrepeated = String::new();
    for piece in pieces {
        let last = unrepeated.bytes().last().filter(|&letter| is_vowel_letter(letter));
        unrepeated += piece.trim_start_matches(|c| Some(c) == last.map(char::from));
    }
    if is_in(SINGLE_VOWEL_WORDS, &unrepeated) || unrepeated == "oh" {
        return Some(unrepeated);
    }
    // With a vowel left out at a hyphen: "heav-nly".
    let elided = (1..pieces.len())
        .filter(|&at| pieces[at].starts_with(['r', 'n', 'l']) && !is_word(pieces[at]))
        .map(|at| format!("{}'{}", pieces[..at].concat(), pieces[at..].concat()));
    let mut spellings = [joined.clone(), unrepeated].into_iter().chain(elided);
    (spellings.find(|spelling| lexicon::known(spelling).is_some()))
        .or_else(|| morphology::derive(&joined, 1).map(|_| joined))
}

/// The likeliest way to share the pieces out among several words, if there is one.
fn compound(pieces: &[&str]) -> Option<Vec<Word>> {
    // For the pieces before each index: the least cost, and where their last word starts.
    let mut best: Vec<Option<(u32, usize)>> = vec![Some((0, 0))];
    for end in 1..=pieces.len() {
        let way = |start: usize| Some((best[start]?.0 + cost(&pieces[start..end])?, start));
        best.push((end.saturating_sub(MAX_PIECES)..end).filter_map(way).min());
    }
    let (mut words, mut end) = (Vec::new(), pieces.len());
    while end > 0 {
        let (_, start) = best[end]?;
        let form = if end - start == 1 { Form::Whole } else { Form::Divided };
        words.push(Word { pieces: start..end, spelling: pieces[start..end].concat(), form });
        end = start;
    }
    words.reverse();
    Some(words)
}

/// How unlikely it is that these pieces are one word of a compound.
fn cost(pieces: &[&str]) -> Option<u32> {
    if let [piece] = pieces {
        let vowel_groups = piece.as_bytes().split(|&letter| !is_vowel_letter(letter));
        let is_long = piece.len() > MIN_LONG_PIECE_LETTERS
            && vowel_groups.filter(|group| !group.is_empty()).count() > 1;
        let is_letter = piece.len() == 1 && !is_in("e i o u y s", piece);
        return is_word(piece).then_some(2).or((is_long || is_letter).then_some(6));
    }
    let joined = pieces.concat();
    lexicon::listed(&joined).filter(|_| !is_scat(pieces))?;
    Some(if lexicon::with_syllables(&joined, pieces.len()).is_some() { 2 } else { 5 })
}
