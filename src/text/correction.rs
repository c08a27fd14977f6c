//! Changing the phones of a sung word, by writing them into the text in brackets.

use unicode_normalization::char::is_combining_mark;

use super::english::singing;
use super::{Language, Lyrics, SungNote};

/// Symbols for a palette, each with a word that has its sound. Other languages get all of them.
pub type Symbols = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const VOWELS: Symbols = &[
    ("i", "see"), ("ɪ", "sit"), ("ɛ", "set"), ("æ", "sat"), ("ɑ", "spa"), ("ɔ", "saw"), ("ʊ", "soot"),
    ("u", "soon"), ("ʌ", "sun"), ("ə", "sofa"), ("ɝ", "sir"), ("ɚ", "singer"), ("eɪ", "say"),
    ("oʊ", "so"), ("aɪ", "sigh"), ("aʊ", "how"), ("ɔɪ", "soy"),
];
#[rustfmt::skip]
const CONSONANTS: Symbols = &[
    ("p", "pie"), ("b", "buy"), ("t", "tie"), ("d", "die"), ("k", "key"), ("ɡ", "go"), ("tʃ", "chew"),
    ("dʒ", "joy"), ("f", "few"), ("v", "view"), ("θ", "thin"), ("ð", "this"), ("s", "sue"),
    ("z", "zoo"), ("ʃ", "shoe"), ("ʒ", "vision"), ("h", "who"), ("m", "my"), ("n", "no"),
    ("ŋ", "sing"), ("l", "lie"), ("ɹ", "rye"), ("w", "we"), ("j", "you"),
];
#[rustfmt::skip]
const FOREIGN: Symbols = &[
    ("a", "Italian ma"), ("e", "German See"), ("o", "German so"), ("y", "German kühl"),
    ("ʏ", "German Glück"), ("ø", "German schön"), ("œ", "German zwölf"), ("ɐ", "German Vater"),
    ("ɯ", "Japanese uta"), ("ɤ", "Mandarin gē"), ("ts", "German zu"), ("x", "German Bach"),
    ("ç", "German ich"), ("ʁ", "German rot"), ("ɾ", "Spanish pero"), ("r", "Spanish perro"),
    ("ɲ", "Italian gnocchi"), ("ʎ", "Italian figlio"), ("ɕ", "Mandarin xī"), ("ʂ", "Mandarin shī"),
];

/// The word of a note, or its piece between hyphens.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Correction {
    pub letters: String,
    /// In the IPA, with a full stop between syllables.
    pub phones: String,
    language: Language,
    before: String,
    after: String,
}

impl Correction {
    /// The word that note `index` belongs to. `lyrics` are those of `text`.
    pub fn of(text: &str, lyrics: &Lyrics, index: usize) -> Option<Self> {
        let piece = &lyrics.notes().get(index)?.piece;
        let mut phones = String::new();
        for note in lyrics.notes().iter().filter(|note| note.piece == *piece) {
            append(&mut phones, note);
        }
        Some(Self {
            letters: text.get(piece.letters.clone())?.to_owned(),
            phones,
            language: piece.language,
            before: text.get(..piece.letters.start)?.to_owned(),
            after: text.get(piece.end..)?.to_owned(),
        })
    }

    /// The rows of a palette for its language.
    pub fn palette(&self) -> &'static [Symbols] {
        if self.language == Language::English {
            &[VOWELS, CONSONANTS]
        } else {
            &[VOWELS, CONSONANTS, FOREIGN]
        }
    }

    /// The dictionary's pronunciations of an English word, in the form of [`Self::phones`].
    pub fn pronunciations(&self) -> Vec<String> {
        let word = self.letters.to_lowercase().replace('’', "'");
        let mut all = Vec::new();
        for syllables in
            singing::pronunciations(&word).filter(|_| self.language == Language::English)
        {
            let phones = syllables.iter().map(|it| it.ipa()).collect::<Vec<_>>().join(".");
            if !all.contains(&phones) {
                all.push(phones);
            }
        }
        all
    }

    /// Whether the phones can be sung, or there are none.
    pub fn is_readable(&self) -> bool {
        let before = format!("{{{}}}", self.language.code());
        let alone = Self { before, after: String::new(), ..self.clone() };
        let is_clean = |lyrics: Lyrics| lyrics.warnings().is_empty();
        self.phones.trim().is_empty() || Lyrics::new(&alone.text()).is_ok_and(is_clean)
    }

    /// The whole text, with these phones. With none, the word is read from its letters again.
    pub fn text(&self) -> String {
        let Self { letters, before, after, .. } = self;
        match self.phones.replace(['[', ']'], "").trim() {
            "" => format!("{before}{letters}{after}"),
            phones => format!("{before}{letters}[{phones}]{after}"),
        }
    }
}

/// A `_` repeats the vowel before it, and has taken over what follows that.
fn append(phones: &mut String, note: &SungNote) {
    let ipa = note.ipa();
    if phones.is_empty() {
        *phones = ipa;
    } else if note.is_hold() {
        let vowel = note.syllable.nucleus.ipa().trim_end_matches(is_combining_mark);
        *phones += ipa.strip_prefix(vowel).unwrap_or(&ipa);
    } else {
        *phones += &format!(".{ipa}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn correction(text: &str, index: usize) -> Correction {
        Correction::of(text, &Lyrics::new(text).unwrap(), index).unwrap()
    }

    #[test]
    fn phones_go_after_their_word_and_replace_its_bracket() {
        for (text, index, shown, typed, expected) in [
            ("I read it", 1, "ɹid", "r eh d", "I read[r eh d] it"),
            ("I read[r iy d], too", 1, "ɹid", " ", "I read, too"),
            ("a ba-by", 2, "bi", "[be]", "a ba-by[be]"),
            ("tonight _ _ we", 3, "tə.naɪt", "tu.naɪt", "tonight[tu.naɪt] _ _ we"),
        ] {
            let mut word = correction(text, index);
            assert_eq!(word.phones, shown);
            word.phones = typed.into();
            assert_eq!(word.text(), expected);
        }
    }

    #[test]
    fn the_dictionarys_pronunciations_are_offered_and_each_symbol_can_be_sung() {
        assert_eq!(correction("I Read it", 1).pronunciations(), ["ɹɛd", "ɹid"]);
        assert_eq!(correction("{de} die", 0).pronunciations(), [""; 0]);
        for text in ["la", "{de} la"] {
            let mut word = correction(text, 0);
            for (symbol, _) in word.palette().concat() {
                word.phones = format!("{symbol}.ɑ");
                assert!(word.is_readable(), "{symbol}");
            }
        }
    }

    #[test]
    fn phones_that_are_left_as_shown_are_sung_as_before() {
        let text = "Hallelujah, the lion sings of nuts and judges, hmm, boy _ 42 say it yes";
        let sung = |text: &str| -> Vec<_> {
            Lyrics::new(text).unwrap().notes().iter().map(SungNote::ipa).collect()
        };
        for index in 0..sung(text).len() {
            assert_eq!(sung(&correction(text, index).text()), sung(text));
        }
    }
}
