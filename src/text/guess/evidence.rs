//! How strongly the words of a text speak for a language, and against English.

use std::collections::HashSet;

use crate::text::english::singing::is_known;
use crate::text::vocabulary::{ENGLISH, NEUTRAL, Vocabulary};
use crate::text::{japanese, mandarin};

/// The most tokens that are joined to make a word.
const MAX_JOINED: usize = 5;
/// A language needs this much evidence, and this many times that for English.
const MIN_EVIDENCE: f32 = 2.0;
const MARGIN: f32 = 1.5;
/// It also needs this much for each different word.
const MIN_EVIDENCE_PER_WORD: f32 = 0.06;
/// Romaji and pinyin must spell this share of the tokens.
const MIN_SPELLABLE_SHARE: f32 = 0.85;

/// A word or a syllable, in lower case.
pub struct Token {
    pub letters: String,
    /// Whether it follows punctuation or starts a line.
    pub follows_break: bool,
    pub is_capitalised: bool,
    /// Whether each of its pieces is scat or a name.
    pub is_neutral: bool,
}

#[derive(Default)]
pub struct Evidence {
    /// From listed words that English lacks.
    own: f32,
    /// From the spelling of other words.
    marks: f32,
    /// From words that English or scat has too. They only choose among the other languages.
    shared: f32,
    /// From words that are in no list and not in the English dictionary.
    unknown: f32,
    english: f32,
    words: usize,
}

impl Evidence {
    /// Each different word counts once, so that a refrain decides nothing.
    pub fn gather(vocabulary: &Vocabulary, tokens: &[Token]) -> Self {
        let (mut evidence, mut seen, mut rest) = (Self::default(), HashSet::new(), tokens);
        while let Some(first) = rest.first() {
            let listed = longest_word(vocabulary, rest);
            let (word, count) = listed.clone().unwrap_or_else(|| (first.letters.clone(), 1));
            if seen.insert(word.clone()) {
                match listed {
                    Some(_) => evidence.add_listed(&word, &rest[..count]),
                    None => evidence.add_unlisted(vocabulary, first),
                }
            }
            rest = &rest[count..];
        }
        evidence.words = seen.len();
        let share = |can_spell: fn(&str) -> bool| {
            tokens.iter().filter(|it| can_spell(&it.letters)).count() as f32 / tokens.len() as f32
        };
        let spellable = match vocabulary.code {
            "ja" => share(|word| japanese::is_romaji(&word.replace('\'', ""))),
            "zh" => share(|word| mandarin::count_syllables(word).is_some()),
            _ => 1.0,
        };
        if spellable < MIN_SPELLABLE_SHARE { Self::default() } else { evidence }
    }

    fn add_listed(&mut self, word: &str, tokens: &[Token]) {
        let is_shared = |word: &str| ENGLISH.has(word) || NEUTRAL.has(word);
        let weight = match word.chars().count() {
            0..=2 => 0.7,
            3..=7 => 1.0,
            _ => 2.0,
        };
        // "A more" and "me in" are not "amore" and "mein". A longer word is no accident.
        // A short one with a capital may start a name.
        let may_be_name = word.len() < 4 && tokens[0].is_capitalised && !tokens[0].follows_break;
        if may_be_name
            || is_shared(word)
            || word.len() < 7 && tokens.iter().all(|it| is_shared(&it.letters))
        {
            self.shared += 0.6 * weight;
        } else {
            self.own += weight;
            self.unknown += if is_known(word) { 0.0 } else { 0.5 };
        }
    }

    fn add_unlisted(&mut self, vocabulary: &Vocabulary, token: &Token) {
        let word = &*token.letters;
        if NEUTRAL.has(word) || token.is_neutral && !ENGLISH.has(word) {
            return;
        }
        if ENGLISH.has(word) {
            self.english += 1.0;
        } else if is_known(word) {
            // The dictionary has many foreign words and syllables, as names.
            self.english +=
                if has_mark(&ENGLISH, word) { 0.7 } else { 0.04 * word.len().min(6) as f32 };
        } else if !is_babble(word) {
            let may_be_name = token.is_capitalised && !token.follows_break && word.is_ascii();
            self.unknown += if may_be_name || word.len() < 5 { 0.25 } else { 0.7 };
            if has_mark(vocabulary, word) {
                self.marks += if word.is_ascii() { 0.5 } else { 0.9 };
            }
        }
    }

    /// For choosing among the languages.
    pub fn strength(&self) -> f32 {
        self.own + self.marks + self.shared
    }

    pub fn outweighs_english(&self) -> bool {
        // Unknown words may be scat or names, so they and shared ones only back up other evidence.
        let own = self.own + self.marks;
        let total = own + (self.unknown + 0.5 * self.shared).min(3.0 * own);
        let has_words = self.own + self.shared + 1.0 >= MIN_EVIDENCE_PER_WORD * self.words as f32;
        has_words && own >= 1.0 && total >= MIN_EVIDENCE && total > MARGIN * self.english
    }
}

/// The longest listed word that the first tokens spell, and their number.
fn longest_word(vocabulary: &Vocabulary, tokens: &[Token]) -> Option<(String, usize)> {
    let (mut word, mut longest) = (String::new(), None);
    for (index, token) in tokens.iter().enumerate().take(MAX_JOINED) {
        if index > 0 && token.follows_break {
            break;
        }
        word += &token.letters;
        if vocabulary.has(&word) {
            longest = Some((word.clone(), index + 1));
        }
    }
    longest
}

/// Whether a word is a few letters over and over, as "dabadaba" is.
fn is_babble(word: &str) -> bool {
    2 * word.chars().collect::<HashSet<_>>().len() < word.chars().count()
}

fn has_mark(vocabulary: &Vocabulary, word: &str) -> bool {
    let word = format!("#{word}#");
    vocabulary.marks.split(' ').any(|mark| match mark.split_once('[') {
        None => word.contains(mark),
        Some((head, rest)) => {
            let (set, tail) = rest.split_once(']').unwrap_or_default();
            set.chars().any(|c| word.contains(&format!("{head}{c}{tail}")))
        }
    })
}
