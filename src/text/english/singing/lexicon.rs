//! The sound of one sung word: from the dictionary, or as a poetic, pop or stretched form of a word
//! in it, or else guessed.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{count_vowels, fitting, is_any_of, is_vowel_letter, letters, scat};
use crate::text::english::abbreviations::pairs;
use crate::text::english::dictionary::{self, Sound, sounds};
use crate::text::english::{self, is_in, morphology};
use crate::text::warning::Problem;

/// The most letters, in all distinct words of a text, that are guessed. It bounds the time.
const MAX_GUESSED_LETTERS: usize = 10_000;
/// The most runs of one letter in a word whose lengths are tried in every combination.
const MAX_STRETCHES: usize = 3;

/// Words that the dictionary lacks, or whose first pronunciation there is not the one to sing. None
/// of these changes the dictionary's number of syllables.
const SUNG: &str = "and=AE1 N D,was=W AH1 Z,wasn't=W AH1 Z AH0 N T,gonna=G AH1 N AH0,\
    because=B IH0 K AH1 Z,'cause=K AH1 Z,cause=K AO1 Z,cuz=K AH1 Z,doth=D AH1 TH,dost=D AH1 S T,\
    ay=AY1,amen=AA2 M EH1 N,st=S EY1 N T,lovin=L AH1 V IH0 N,evry=EH1 V R IY0,o'er=AO1 R,\
    e'er=EH1 R,e'en=IY1 N,ta'en=T EY1 N,th'=DH AH0,'twere=T W ER1,'twill=T W IH1 L,\
    'twould=T W UH1 D,'gainst=G EH1 N S T,'mongst=M AH1 NG S T,'neath=N IY1 TH,t'was=T W AH1 Z,\
    d'you=JH UW1,d'ya=JH AH0,li'l=L IH1 L,imma=AY1 M AH0,i'ma=AY1 M AH0,\
    excelsis=EH0 K S CH EH1 L S IH0 S,kyrie=K IH1 R IY0 EY2,eleison=EH0 L EY1 IH0 S AA0 N";

/// Words whose one vowel letter stays single when it is drawn out: "sooo" is not "soo".
pub const SINGLE_VOWEL_WORDS: &str = "so no go lo yo ho bro don't home won't yes let get";

/// Remembers the words of one text, since a guess is slow and words come back.
#[derive(Default)]
pub struct Lexicon {
    words: HashMap<String, Result<Vec<Sound>, Problem>>,
    guessed_letters: usize,
}

impl Lexicon {
    /// The sounds of a word of small letters and apostrophes.
    pub fn pronounce(&mut self, word: &str) -> Result<Vec<Sound>, Problem> {
        if let Some(sounds) = self.words.get(word) {
            return sounds.clone();
        }
        let sounds = known(word).map_or_else(|| self.guess(word), Ok);
        self.words.insert(word.to_owned(), sounds.clone());
        sounds
    }

    fn guess(&mut self, word: &str) -> Result<Vec<Sound>, Problem> {
        self.guessed_letters += word.len();
        if self.guessed_letters > MAX_GUESSED_LETTERS {
            return Err(Problem::TooManyGuesses);
        }
        let plain = shortened(word.trim_matches('\''), |_, letter| usual_length(letter));
        Ok(match word.ends_with("in'") {
            true => without_g(english::pronounce(&format!("{plain}g"))),
            false => english::pronounce(&plain),
        })
    }
}

/// The sounds of a word as it is listed, here or in the dictionary.
pub fn listed(word: &str) -> Option<Vec<Sound>> {
    static OWN: LazyLock<HashMap<&str, &str>> =
        LazyLock::new(|| pairs(SUNG).chain(pairs(scat::SCAT)).collect());
    OWN.get(word).copied().map(sounds).or_else(|| dictionary::look_up(word))
}

/// The first of a word's listed pronunciations that has `count` syllables.
pub fn with_syllables(word: &str, count: usize) -> Option<Vec<Sound>> {
    std::iter::once(listed(word)?)
        .chain(dictionary::all(word))
        .find(|sounds| count_vowels(sounds) == count)
}

/// The sounds of a word that needs no guess.
pub fn known(word: &str) -> Option<Vec<Sound>> {
    unstretched(word).or_else(|| stretched(word))
}

fn unstretched(word: &str) -> Option<Vec<Sound>> {
    if !word.contains('\'') {
        return listed(word).or_else(|| dropped_g(word));
    }
    let bare = word.trim_matches('\'');
    (word.ends_with("in'").then(|| dropped_g(bare)).flatten())
        .or_else(|| [word, word.trim_end_matches('\''), bare].into_iter().find_map(listed))
        .or_else(|| contracted(bare))
}

/// "lovin" from "loving".
fn dropped_g(word: &str) -> Option<Vec<Sound>> {
    let stem = word.strip_suffix("in")?;
    dictionary::look_up(&format!("{stem}ing")).map(without_g)
}

fn without_g(mut word: Vec<Sound>) -> Vec<Sound> {
    if word.pop_if(|last| is_any_of("NG", last)).is_some() {
        word.extend(sounds("N"));
    }
    word
}

/// A word with an apostrophe inside, which stands for a letter that is not sung.
fn contracted(word: &str) -> Option<Vec<Sound>> {
    let (head, tail) = word.split_once('\'')?;
    if word.matches('\'').count() > 2 {
        return None;
    }
    if let Some(stem) = word.strip_suffix("'s") {
        return Some(morphology::attach(unstretched(stem)?, "Z"));
    }
    let is_clitic = is_in("ll ve re", tail) || tail == "d" && english::context::is_function(head);
    let restored = |letter: char| {
        let full = format!("{head}{letter}{tail}");
        let derived = || morphology::derive(&full, 1).filter(|_| letter == 'e' || letter == 'v');
        let mut sounds = listed(&full).or_else(derived)?;
        drop_letter(&mut sounds, &full, head.len());
        Some(sounds)
    };
    let over = || Some([sounds("AO2 R"), listed(word.strip_prefix("o'er")?)?].concat());
    // A v is left out only between vowels: "where'er", "o'ercome".
    let letters = if head.ends_with(['e', 'o']) && tail.starts_with('e') { "v" } else { "eoaiu" };
    over().or_else(|| letters.chars().filter(|_| !is_clitic).find_map(restored))
}

/// Takes out the syllable that the letter at `index` of `word` makes, if it makes one.
fn drop_letter(sounds: &mut Vec<Sound>, word: &str, index: usize) {
    let makers = letters::align(word, sounds);
    let is_v = word.as_bytes()[index] == b'v';
    let is_dropped = |&at: &usize| match makers[at].checked_sub(index) {
        Some(0) => sounds[at].phone.is_vowel(),
        Some(1) => is_any_of("ER AX", &sounds[at]) || is_v && sounds[at].phone.is_vowel(),
        Some(2) => is_v && is_any_of("ER", &sounds[at]),
        _ => false,
    };
    if let Some(vowel) = (0..sounds.len()).find(is_dropped).filter(|_| count_vowels(sounds) > 1) {
        fitting::elide(sounds, vowel);
    }
    if let Some(v) = makers.iter().position(|&maker| maker == index).filter(|_| is_v) {
        sounds.remove(v);
    }
}

/// A known word with letters drawn out: "looove", "yeahh".
fn stretched(word: &str) -> Option<Vec<Sound>> {
    let mut stretches = 0;
    let single = shortened(word, |_, _| {
        stretches += 1;
        1
    });
    if stretches == 0 {
        return None;
    } else if is_in(SINGLE_VOWEL_WORDS, &single) {
        return listed(&single);
    } else if let Some(hum) = scat::hum(&single) {
        return Some(sounds(hum));
    }
    // Each bit of `choice` swaps one stretch from its usual length to the other.
    (0..1_usize << stretches.min(MAX_STRETCHES)).find_map(|choice| {
        let swaps = |stretch: usize| stretch < MAX_STRETCHES && choice >> stretch & 1 == 1;
        unstretched(&shortened(word, |stretch, letter| match usual_length(letter) {
            usual if swaps(stretch) => 3 - usual,
            usual => usual,
        }))
    })
}

/// How often a letter that is drawn out is likely to stand in the plain spelling.
fn usual_length(letter: u8) -> usize {
    if b"eolsf".contains(&letter) { 2 } else { 1 }
}

/// `word` with each stretch cut to `length(its number, its letter)`. A stretch is a letter three
/// times or more in a row, or twice at the end of the word.
fn shortened(word: &str, mut length: impl FnMut(usize, u8) -> usize) -> String {
    let (mut short, mut stretch, mut end) = (String::new(), 0, 0);
    for run in word.as_bytes().chunk_by(|a, b| a == b) {
        end += run.len();
        let mut kept = run.len();
        if run.len() > 2 || run.len() == 2 && end == word.len() {
            kept = length(stretch, run[0]);
            stretch += 1;
        }
        short.extend(std::iter::repeat_n(char::from(run[0]), kept));
    }
    short
}

/// Whether a word is sung letter by letter, as "BBQ" is.
pub fn is_spelled(word: &str) -> bool {
    !word.bytes().any(is_vowel_letter) && known(word).is_none()
}
