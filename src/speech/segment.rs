//! Phones in their context, and the questions that a tree can ask about it.

use serde::{Deserialize, Serialize};

use super::phone_classes::classes;
use crate::text::english::{Arpabet, Break, Syllable, Word};

/// The HMM states of a phone.
pub const STATES: usize = 3;
/// Those of all phones.
pub const ALL_STATES: usize = Arpabet::COUNT * STATES;

/// What a tree knows of a phone. Trained voices refer to these by place, so add only at the end.
///
/// | Place | Feature |
/// |---|---|
/// | 0 to 4 | The phone, the next, the last, the one after next, and the one before last |
/// | 5 to 7 | The stress of its syllable, of the next and of the last |
/// | 8 | Before, at or after its syllable's vowel |
/// | 9, 10 | Phones before and after it in its word |
/// | 11, 12 | Syllables before and after its own in its word |
/// | 13 to 15 | Whether its word, the next and the last are function words |
/// | 16, 17 | Syllables before and after its own in its phrase |
/// | 18, 19 | Content words before and after its own in its phrase |
/// | 20 | Tenths of the phrase that are past |
/// | 21, 22 | The breaks that end and that start its phrase |
const FEATURES: usize = 23;
/// The first features are phones. Of the nearest a tree may ask which they are, and
/// not only their class.
const PHONE_FEATURES: usize = 5;
const NEAR_PHONES: usize = 3;
const STRESS: usize = 5;
const SIDE_OF_VOWEL: usize = 8;
const IS_FUNCTION: usize = 13;
const SYLLABLES_TO_COME: usize = 17;
const CLOSING_BREAK: usize = 21;
const OPENING_BREAK: usize = 22;
/// The stress of a syllable, and the kind of a word, beyond the ends of the phrase.
const NO_SYLLABLE: usize = 3;
const NO_WORD: usize = 2;
/// Features that count something are capped at this.
const MAX_COUNT: usize = 12;

/// A phone or a pause in its context.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Segment([u8; FEATURES]);

/// Is a feature one of these values?
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub feature: u8,
    /// A bit for each value.
    pub values: u64,
}

impl Segment {
    pub fn feature(&self, feature: usize) -> usize {
        self.0.get(feature).map_or(0, |&value| value.into())
    }

    /// The index of its phone.
    pub fn phone(&self) -> usize {
        self.feature(0)
    }

    /// The place of one of its states among [`ALL_STATES`].
    pub fn state(&self, state: usize) -> usize {
        self.phone() * STATES + state
    }

    pub fn with_phone(mut self, phone: u8) -> Self {
        self.0[0] = phone;
        self
    }

    pub fn is_pause(&self) -> bool {
        self.phone() == Arpabet::PAUSE.index()
    }

    /// For a pause, whether it lies between two sentences.
    pub fn follows_a_sentence(&self) -> bool {
        self.feature(OPENING_BREAK) >= Break::Statement as usize
    }

    pub fn is_vowel_of_question(&self) -> bool {
        self.feature(SIDE_OF_VOWEL) == 1 && self.feature(CLOSING_BREAK) == Break::Question as usize
    }

    /// Whether its syllable has the main stress of a content word.
    pub fn is_accented(&self) -> bool {
        self.feature(STRESS) == 1 && self.feature(IS_FUNCTION) == 0
    }

    /// The syllables after its own in its phrase.
    pub fn syllables_to_come(&self) -> usize {
        self.feature(SYLLABLES_TO_COME)
    }

    pub fn answers(&self, question: Question) -> bool {
        question.values >> self.feature(question.feature.into()) & 1 == 1
    }
}

/// All that a tree may ask, feature by feature.
pub fn questions() -> Vec<Question> {
    let of_feature = |feature: usize| -> Vec<u64> {
        match feature {
            0..NEAR_PHONES => classes().chain(Arpabet::all().map(Arpabet::bit)).collect(),
            NEAR_PHONES..PHONE_FEATURES => classes().chain([Arpabet::PAUSE.bit()]).collect(),
            // Is it below a limit, is it 1, and is it 2?
            _ => (1..=MAX_COUNT).map(|limit| (1 << limit) - 1).chain([0b10, 0b100]).collect(),
        }
    };
    let each = |feature: usize| {
        of_feature(feature)
            .into_iter()
            .map(move |values| Question { feature: feature as u8, values })
    };
    (0..FEATURES).flat_map(each).collect()
}

/// A pause at each end, and wherever the punctuation asks for one.
pub fn written_pauses(words: &[Word]) -> Vec<bool> {
    std::iter::once(true).chain(words.iter().map(|word| word.after != Break::None)).collect()
}

/// The segments of some words. `pauses` has one flag before each word, and one after the last.
pub fn segments(words: &[Word], pauses: &[bool]) -> Vec<Segment> {
    let pause = |after: Break| {
        Segment(std::array::from_fn(
            |feature| if feature == OPENING_BREAK { after as u8 } else { 0 },
        ))
    };
    let mut segments = Vec::from_iter(pauses[0].then(|| pause(Break::Statement)));
    let (mut pauses, mut opening) = (pauses[1..].iter(), Break::Statement);
    for phrase in words.split_inclusive(|word| word.after != Break::None) {
        for (index, word) in phrase.iter().enumerate() {
            segments.extend(word_segments(phrase, index, opening));
            segments.extend(pauses.next().filter(|&&pause| pause).map(|_| pause(word.after)));
        }
        opening = phrase[phrase.len() - 1].after;
    }
    let phones: Vec<u8> = segments.iter().map(|segment| segment.0[0]).collect();
    for (index, segment) in segments.iter_mut().enumerate() {
        for (feature, offset) in segment.0[1..PHONE_FEATURES].iter_mut().zip([1, -1, 2, -2]) {
            *feature = phones
                .get(index.wrapping_add_signed(offset))
                .copied()
                .unwrap_or(Arpabet::PAUSE.index() as u8);
        }
    }
    segments
}

/// Without their neighbouring phones, which may be pauses.
fn word_segments(phrase: &[Word], index: usize, opening: Break) -> Vec<Segment> {
    // Counts stop at `MAX_COUNT`, so a phrase without end costs no more than that many words.
    let (before, word) = (&phrase[index.saturating_sub(2 * MAX_COUNT)..index], &phrase[index]);
    let after = &phrase[index + 1..phrase.len().min(index + 1 + 2 * MAX_COUNT)];
    let syllables = |words: &[Word]| words.iter().map(|word| word.syllables.len()).sum::<usize>();
    let content = |words: &[Word]| words.iter().filter(|word| !word.is_function).count();
    let is_function = |word: Option<&Word>| word.map_or(NO_WORD, |word| word.is_function.into());
    let stress = |syllable: Option<&Syllable>| syllable.map_or(NO_SYLLABLE, |it| it.stress.into());
    let stresses: Vec<usize> =
        std::iter::once(before.last().and_then(|word| word.syllables.last()))
            .chain(word.syllables.iter().map(Some))
            .chain([after.first().and_then(|word| word.syllables.first())])
            .map(stress)
            .collect();
    let phones: usize = word.syllables.iter().map(|syllable| syllable.phones.len()).sum();

    let mut segments = Vec::with_capacity(phones);
    for (place, syllable) in word.syllables.iter().enumerate() {
        let later = word.syllables.len() - 1 - place;
        let (past, to_come) = (syllables(before) + place, syllables(after) + later);
        let vowel = syllable.phones.iter().position(|phone| phone.is_vowel()).unwrap_or(0);
        for (position, phone) in syllable.phones.iter().enumerate() {
            let counts = [
                stresses[place + 1],
                stresses[place + 2],
                stresses[place],
                (position.cmp(&vowel) as i8 + 1) as usize,
                segments.len(),
                phones - 1 - segments.len(),
                place,
                later,
                is_function(Some(word)),
                is_function(after.first()),
                is_function(before.last()),
                past,
                to_come,
                content(before),
                content(after),
                10 * past / (past + to_come + 1),
                phrase[phrase.len() - 1].after as usize,
                opening as usize,
            ];
            let feature = |feature: usize| {
                feature
                    .checked_sub(PHONE_FEATURES)
                    .map_or(phone.index(), |count| counts[count].min(MAX_COUNT))
            };
            segments.push(Segment(std::array::from_fn(|index| feature(index) as u8)));
        }
    }
    segments
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_features_keep_their_places_and_meanings() {
        let words = crate::text::english::words("a banana?").unwrap();
        let stressed_vowel = segments(&words, &written_pauses(&words))[5];
        let [ae, n, ax] =
            ["AE", "N", "AX"].map(|name| Arpabet::from_name(name).unwrap().index() as u8);
        // The rows of the table of features.
        let rows: [&[u8]; _] = [
            &[ae, n, n, ax, ax],
            &[1, 0, 0],
            &[1],
            &[3, 2],
            &[1, 1],
            &[0, 2, 1],
            &[2, 1],
            &[0, 0],
            &[5],
            &[3, 2],
        ];
        assert_eq!(stressed_vowel.0[..], rows.concat());
    }
}
