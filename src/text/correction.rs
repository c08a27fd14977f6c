//! Changing the phones of a sung word, by writing them into the text in brackets.

use unicode_normalization::char::is_combining_mark;

use super::{Language, Lyrics, SungNote};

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
    } else if note.text.is_empty() {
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
