//! Pinyin as people type it: with tone numbers or marks, and with or without spaces.

use unicode_normalization::UnicodeNormalization;

use super::spelling;

const MAX_SYLLABLES: usize = 2000;
/// The most characters of a word that a message quotes.
const QUOTED: usize = 40;
/// What a reading costs for each syllable, for each suffix `r`, and for each that begins with a
/// vowel within a word.
const SYLLABLE_COST: usize = 2;
const SUFFIX_COST: usize = 1;
const HIATUS_COST: usize = 100;
/// These end a phrase.
const STOPS: &str = ",.;:!?、。—–―\n";
/// These part the syllables of one word.
const JOINS: &str = "'’‘-·";
const QUOTES: &str = "\"“”()[]「」《》";

/// The tones, by their numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    High = 1,
    Rising,
    Low,
    Falling,
    Neutral,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Syllable {
    /// In pinyin. It may be empty.
    pub initial: &'static str,
    /// The final, in the IPA.
    pub sounds: &'static str,
    /// Whether the suffix `r` follows.
    pub is_rhotic: bool,
    pub tone: Tone,
}

/// The syllables from one pause to the next: at least one.
pub type Phrase = Vec<Syllable>;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum PinyinError {
    #[error("the text has no syllables: give pinyin, such as \"ni3 hao3\"")]
    Empty,
    #[error("the text has more than the limit of {MAX_SYLLABLES} syllables")]
    TooLong,
    #[error("word {number}, `{word}`: {cause}")]
    Word { number: usize, word: String, cause: WordError },
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum WordError {
    #[error(
        "`{0}` is not a letter of pinyin: write the text in pinyin, such as ni3 hao3 or nǐ hǎo"
    )]
    Character(char),
    #[error("`{0}` cannot be read as pinyin syllables with one tone each")]
    Spelling(String),
    #[error("there is no tone {0}: the tones are 1 to 4, and 5 or 0 for the neutral tone")]
    NoSuchTone(char),
    #[error("the number {0} follows no syllable")]
    LoneNumber(char),
    #[error("the tone mark and the number {0} disagree")]
    TwoTones(char),
    #[error("a tone number goes after the whole syllable, as in hao3")]
    EarlyNumber,
}

/// A letter with its tone mark.
pub type Letter = (char, Option<Tone>);

/// The phrases of a text. A syllable with no number or mark has the neutral tone.
pub fn parse(text: &str, applies_sandhi: bool) -> Result<Vec<Phrase>, PinyinError> {
    // Marks become characters of their own, and full-width and raised forms become plain.
    let text = text.nfkd().collect::<String>().replace("u:", "v").replace("U:", "V");
    // Textbooks print these two in their single-storey forms.
    let text = text.replace('ɑ', "a").replace('ɡ', "g");
    let (mut phrases, mut number, mut count) = (Vec::new(), 0, 0);
    for part in text.split(|c| STOPS.contains(c)) {
        let mut phrase = Phrase::new();
        let words = part.split(|c: char| c.is_whitespace() || QUOTES.contains(c));
        for text in words.filter(|word| !word.is_empty()) {
            number += 1;
            if let ("r" | "r5" | "r0", Some(last)) = (&*text.to_lowercase(), phrase.last_mut()) {
                last.is_rhotic = true;
                continue;
            }
            let shown = || text.nfc().take(QUOTED).collect();
            let mut word =
                word(text).map_err(|cause| PinyinError::Word { number, word: shown(), cause })?;
            count += word.len();
            if count > MAX_SYLLABLES {
                return Err(PinyinError::TooLong);
            }
            // Within a word first, so that `xiao3 lao3hu3` keeps its first tone.
            let last = phrase.len().saturating_sub(1);
            if applies_sandhi {
                raise_third_tones(&mut word);
            }
            phrase.append(&mut word);
            if applies_sandhi {
                raise_third_tones(&mut phrase[last..]);
            }
        }
        phrases.extend(Some(phrase).filter(|phrase| !phrase.is_empty()));
    }
    if phrases.is_empty() { Err(PinyinError::Empty) } else { Ok(phrases) }
}

/// A third tone before another becomes a second tone.
fn raise_third_tones(syllables: &mut [Syllable]) {
    for next in 1..syllables.len() {
        if syllables[next - 1].tone == Tone::Low && syllables[next].tone == Tone::Low {
            syllables[next - 1].tone = Tone::Rising;
        }
    }
}

fn word(text: &str) -> Result<Vec<Syllable>, WordError> {
    let (mut syllables, mut letters) = (Vec::new(), Vec::<Letter>::new());
    if has_early_number(&text.to_lowercase()) {
        return Err(WordError::EarlyNumber);
    }
    for c in text.chars().flat_map(char::to_lowercase) {
        match (c, letters.last_mut()) {
            ('v', _) => letters.push(('ü', None)),
            ('a'..='z', _) => letters.push((c, None)),
            ('\u{308}', Some((letter @ 'u', _))) => *letter = 'ü',
            (_, Some((_, tone @ None))) if Tone::of_mark(c).is_some() => *tone = Tone::of_mark(c),
            ('0'..='9', None) => return Err(WordError::LoneNumber(c)),
            ('0'..='9', Some(_)) => {
                let tone = match c {
                    '1' => Tone::High,
                    '2' => Tone::Rising,
                    '3' => Tone::Low,
                    '4' => Tone::Falling,
                    '0' | '5' => Tone::Neutral,
                    _ => return Err(WordError::NoSuchTone(c)),
                };
                let is_suffix = letters == [('r', None)] && tone == Tone::Neutral;
                divide(&std::mem::take(&mut letters), &mut syllables)?;
                match syllables.last_mut().filter(|_| !is_suffix) {
                    Some(last) if [Tone::Neutral, tone].contains(&last.tone) => last.tone = tone,
                    Some(_) => return Err(WordError::TwoTones(c)),
                    None => {}
                }
            }
            _ if JOINS.contains(c) => divide(&std::mem::take(&mut letters), &mut syllables)?,
            _ => return Err(WordError::Character(c)),
        }
    }
    divide(&letters, &mut syllables)?;
    Ok(syllables)
}

/// Whether a tone number stands after a vowel, and before the letters that end its syllable.
fn has_early_number(word: &str) -> bool {
    word.match_indices(['1', '2', '3', '4']).any(|(at, _)| {
        let (before, after) = (&word[..at], &word[at + 1..]);
        let ends_syllable = |ending: &&str| {
            let goes_on = |c: char| c.is_ascii_digit() || "aeiouvü".contains(c) || !c.is_ascii();
            after.strip_prefix(*ending).is_some_and(|rest| !rest.starts_with(goes_on))
        };
        let endings: &[&str] = match before.chars().next_back() {
            Some('a') => &["o", "i", "ng", "n"],
            Some('e' | 'i' | 'o' | 'u' | 'v') => &["i", "u", "ng", "n"],
            _ => &[],
        };
        // In `ni3ng2` the hum has a tone of its own.
        endings.iter().any(ends_syllable)
            && !after.strip_prefix("ng").is_some_and(|rest| rest.starts_with(char::is_numeric))
    })
}

/// Appends the syllables of a run of letters.
fn divide(letters: &[Letter], syllables: &mut Vec<Syllable>) -> Result<(), WordError> {
    if let ([('r', None)], Some(last)) = (letters, syllables.last_mut()) {
        last.is_rhotic = true;
        return Ok(());
    }
    let spelt = || letters.iter().take(QUOTED).map(|letter| letter.0).collect();
    let found = split(letters).ok_or_else(|| WordError::Spelling(spelt()))?;
    syllables.extend(found.into_iter().map(|(_, syllable)| syllable));
    Ok(())
}

/// The syllables of a run of letters, as few as can be, each with its first letter. As the rules of
/// pinyin have it, none but the first begins with a vowel, unless there is no other way to read them.
pub fn split(letters: &[Letter]) -> Option<Vec<(usize, Syllable)>> {
    // A hum is a syllable only by itself, or any `n` could be one.
    if let Some(hum) = syllable_with(letters, spelling::hum) {
        return Some(vec![(0, hum)]);
    }
    // From each letter on: the cost of the best reading, and its first syllable's end.
    let mut best: Vec<Option<(usize, usize, Syllable)>> = vec![None; letters.len()];
    for start in (0..letters.len()).rev() {
        let is_vowel = start > 0 && "aoe".contains(letters[start].0);
        let readings =
            (start + 1..=letters.len().min(start + spelling::LONGEST)).filter_map(|end| {
                let rest = best.get(end).map_or(Some(0), |rest| rest.map(|rest| rest.0))?;
                let syllable = syllable_with(&letters[start..end], spelling::sounds)?;
                let cost = SYLLABLE_COST
                    + SUFFIX_COST * usize::from(syllable.is_rhotic)
                    + HIATUS_COST * usize::from(is_vowel);
                Some((rest + cost, end, syllable))
            });
        best[start] = readings.min_by_key(|reading| reading.0);
    }
    let (mut start, mut syllables) = (0, Vec::new());
    while let Some(&reading) = best.get(start) {
        let (_, end, syllable) = reading?;
        syllables.push((start, syllable));
        start = end;
    }
    Some(syllables)
}

impl Tone {
    /// The tone of a combining mark.
    pub fn of_mark(mark: char) -> Option<Self> {
        match mark {
            '\u{304}' => Some(Self::High),
            '\u{301}' => Some(Self::Rising),
            // A breve often stands in for the caron.
            '\u{30c}' | '\u{306}' => Some(Self::Low),
            '\u{300}' => Some(Self::Falling),
            _ => None,
        }
    }
}

impl Syllable {
    /// Its initial in the IPA, without the aspiration.
    pub fn initial_ipa(&self) -> &'static str {
        match self.initial {
            "b" => "p",
            "d" => "t",
            "g" => "k",
            "z" | "c" => "ts",
            "zh" | "ch" => "ʈʂ",
            "j" | "q" => "tɕ",
            "sh" => "ʂ",
            "x" => "ɕ",
            "h" => "x",
            "r" => "ɹ",
            same => same,
        }
    }

    pub fn is_aspirated(&self) -> bool {
        matches!(self.initial, "p" | "t" | "k" | "c" | "ch" | "q")
    }

    /// Its final in the IPA, with any suffix, which takes the place of a front ending.
    pub fn final_ipa(&self) -> String {
        let mut sounds = self.sounds.to_owned();
        if self.is_rhotic {
            if sounds.chars().count() > 1 && sounds.ends_with(['n', 'ɪ', 'i']) {
                sounds.pop();
            }
            sounds.push('ɚ');
        }
        sounds
    }
}

fn syllable_with(
    letters: &[Letter],
    sounds_of: fn(&str) -> Option<(&'static str, &'static str)>,
) -> Option<Syllable> {
    let text: String = letters.iter().map(|letter| letter.0).collect();
    let plain = sounds_of(&text);
    let (initial, sounds) = plain.or_else(|| sounds_of(text.strip_suffix('r')?))?;
    let mut marks = letters.iter().filter_map(|letter| letter.1);
    let tone = marks.next().unwrap_or(Tone::Neutral);
    marks.next().is_none().then_some(Syllable { initial, sounds, is_rhotic: plain.is_none(), tone })
}
