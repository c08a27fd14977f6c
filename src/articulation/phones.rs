//! The phones that can be sung, in the terms of the IPA. A new language adds rows here, and to
//! the voice tables.

use super::places::{self, Place};

/// A row of the table of phones, and whether it is [long](Self::long).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Phone(u16);

const LONG_BIT: u16 = 0x8000;
const _: () = assert!(PHONES.len() <= LONG_BIT as usize);

/// How a consonant obstructs the air.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Plosive,
    Affricate,
    Fricative,
    Nasal,
    Lateral,
    Approximant,
    /// /h/, which takes the shape of the sound beside it.
    Aspirate,
    /// A silence, in the shape of the sound beside it.
    GlottalStop,
    /// A voiced plosive that does not quite close, and so makes no noise, as in Spanish "haba".
    Spirant,
    /// The tongue's tip strikes this many times: once in a tap.
    Trill(u8),
}

#[derive(Debug, Clone, Copy)]
pub struct Consonant {
    pub manner: Manner,
    pub place: &'static Place,
    pub is_voiced: bool,
    /// Whether the voice stays strong through an obstruent, as it does in the Romance languages.
    pub is_fully_voiced: bool,
    /// Before a vowel, with time to spare. A plosive's runs from its closure to the voicing.
    pub length_ms: f32,
}

impl Consonant {
    /// Whether it is voiced and makes no noise: a nasal, a liquid or a glide.
    pub fn is_sonorant(&self) -> bool {
        use Manner::*;
        matches!(self.manner, Nasal | Lateral | Approximant | Spirant | Trill(_))
    }
}

#[derive(Debug, Clone, Copy)]
enum Sound {
    Vowel,
    Consonant(Consonant),
}

const VOICED: bool = true;
const VOICELESS: bool = false;

const fn consonant(
    manner: Manner,
    place: &'static Place,
    is_voiced: bool,
    length_ms: f32,
) -> Sound {
    Sound::Consonant(Consonant { manner, place, is_voiced, is_fully_voiced: false, length_ms })
}

const fn fully_voiced(manner: Manner, place: &'static Place, length_ms: f32) -> Sound {
    Sound::Consonant(Consonant { manner, place, is_voiced: true, is_fully_voiced: true, length_ms })
}

#[rustfmt::skip]
static PHONES: &[(&str, Sound)] = {
    use Manner::*;
    use Sound::Vowel;
    use places::*;
    &[
        ("i", Vowel), // see
        ("ɪ", Vowel), // sit
        ("e", Vowel), // say, before its glide
        ("ɛ", Vowel), // set
        ("æ", Vowel), // sat
        ("a", Vowel), // sigh and sow, before their glides
        ("ɑ", Vowel), // spa
        ("ɔ", Vowel), // saw
        ("o", Vowel), // so, before its glide
        ("ʊ", Vowel), // soot
        ("u", Vowel), // soon
        ("ʌ", Vowel), // sun
        ("ə", Vowel), // sofa
        ("ɝ", Vowel), // sir
        ("ɚ", Vowel), // singer

        ("e̝", Vowel), // German See
        ("o̝", Vowel), // German so
        ("o̞", Vowel), // Spanish no
        ("u̠", Vowel), // Italian tu
        ("ʊ̠", Vowel), // German und
        ("ɛ̝", Vowel), // German Bett
        ("ə̝", Vowel), // German bitte
        ("y", Vowel), // German kühl
        ("ʏ", Vowel), // German Glück
        ("ø", Vowel), // German schön
        ("œ", Vowel), // German zwölf
        ("ɐ", Vowel), // German Vater
        ("ɯ", Vowel), // Japanese uta
        ("ɤ", Vowel), // Mandarin gē
        ("ɿ", Vowel), // Mandarin sī
        ("ʅ", Vowel), // Mandarin shī
        ("i̯", Vowel), // where the glide of sigh heads
        ("u̯", Vowel), // and that of sow

        ("p", consonant(Plosive, &BILABIAL, VOICELESS, 125.0)),
        ("b", consonant(Plosive, &BILABIAL, VOICED, 80.0)),
        ("t", consonant(Plosive, &ALVEOLAR, VOICELESS, 125.0)),
        ("d", consonant(Plosive, &ALVEOLAR, VOICED, 75.0)),
        ("k", consonant(Plosive, &VELAR, VOICELESS, 130.0)),
        ("ɡ", consonant(Plosive, &VELAR, VOICED, 85.0)),

        ("ts", consonant(Affricate, &ALVEOLAR, VOICELESS, 130.0)),
        ("tʃ", consonant(Affricate, &POSTALVEOLAR, VOICELESS, 135.0)),
        ("dʒ", consonant(Affricate, &POSTALVEOLAR, VOICED, 105.0)),
        ("ʈʂ", consonant(Affricate, &RETROFLEX, VOICELESS, 130.0)),
        ("tɕ", consonant(Affricate, &ALVEOLOPALATAL, VOICELESS, 130.0)),

        ("f", consonant(Fricative, &LABIODENTAL, VOICELESS, 115.0)),
        ("v", consonant(Fricative, &LABIODENTAL, VOICED, 70.0)),
        ("θ", consonant(Fricative, &DENTAL, VOICELESS, 110.0)),
        ("ð", consonant(Fricative, &DENTAL, VOICED, 55.0)),
        ("s", consonant(Fricative, &ALVEOLAR, VOICELESS, 125.0)),
        ("z", consonant(Fricative, &ALVEOLAR, VOICED, 90.0)),
        ("ʃ", consonant(Fricative, &POSTALVEOLAR, VOICELESS, 125.0)),
        ("ʒ", consonant(Fricative, &POSTALVEOLAR, VOICED, 90.0)),
        ("ʂ", consonant(Fricative, &RETROFLEX, VOICELESS, 125.0)),
        ("ɕ", consonant(Fricative, &ALVEOLOPALATAL, VOICELESS, 125.0)),
        ("x", consonant(Fricative, &VELAR, VOICELESS, 110.0)),
        ("h", consonant(Aspirate, &GLOTTAL, VOICELESS, 85.0)),

        ("m", consonant(Nasal, &BILABIAL, VOICED, 85.0)),
        ("n", consonant(Nasal, &ALVEOLAR, VOICED, 80.0)),
        ("ŋ", consonant(Nasal, &VELAR, VOICED, 90.0)),

        ("l", consonant(Lateral, &CLEAR_L, VOICED, 80.0)),
        ("ɫ", consonant(Approximant, &DARK_L, VOICED, 85.0)),
        ("ɹ", consonant(Approximant, &RHOTIC, VOICED, 80.0)),
        ("w", consonant(Approximant, &LABIOVELAR, VOICED, 85.0)),
        ("j", consonant(Approximant, &PALATAL, VOICED, 85.0)),

        ("t̪", consonant(Plosive, &DENTAL_STOP, VOICELESS, 135.0)),
        ("b̬", fully_voiced(Plosive, &BILABIAL, 80.0)),
        ("d̪", fully_voiced(Plosive, &DENTAL_STOP, 75.0)),
        ("ɡ̬", fully_voiced(Plosive, &VELAR, 80.0)),
        ("ʔ", consonant(GlottalStop, &GLOTTAL, VOICELESS, 50.0)),
        ("dz", fully_voiced(Affricate, &ALVEOLAR, 105.0)),
        ("dʒ̬", fully_voiced(Affricate, &POSTALVEOLAR, 100.0)),
        ("dʑ", fully_voiced(Affricate, &ALVEOLOPALATAL, 100.0)),

        ("pʰ", consonant(Plosive, &BILABIAL, VOICELESS, 135.0)),
        ("tʰ", consonant(Plosive, &ALVEOLAR, VOICELESS, 135.0)),
        ("kʰ", consonant(Plosive, &VELAR, VOICELESS, 140.0)),
        ("tsʰ", consonant(Affricate, &ALVEOLAR, VOICELESS, 170.0)),
        ("ʈʂʰ", consonant(Affricate, &RETROFLEX, VOICELESS, 170.0)),
        ("tɕʰ", consonant(Affricate, &ALVEOLOPALATAL, VOICELESS, 170.0)),

        ("ɸ", consonant(Fricative, &BILABIAL, VOICELESS, 100.0)),
        ("ç", consonant(Fricative, &PALATAL_CLOSURE, VOICELESS, 115.0)),
        ("χ", consonant(Fricative, &UVULAR, VOICELESS, 115.0)),
        ("v̬", fully_voiced(Fricative, &LABIODENTAL, 70.0)),
        ("z̬", fully_voiced(Fricative, &ALVEOLAR, 85.0)),
        ("ʁ", fully_voiced(Fricative, &UVULAR, 75.0)),
        ("β", consonant(Spirant, &BILABIAL, VOICED, 60.0)),
        ("ð̞", consonant(Spirant, &DENTAL, VOICED, 55.0)),
        ("ɣ", consonant(Spirant, &VELAR, VOICED, 60.0)),
        ("ʝ", consonant(Spirant, &PALATAL_CLOSURE, VOICED, 85.0)),

        ("ɲ", consonant(Nasal, &PALATAL_CLOSURE, VOICED, 95.0)),
        ("ɴ", consonant(Nasal, &UVULAR, VOICED, 90.0)),
        ("l̟", consonant(Lateral, &FRONT_L, VOICED, 75.0)),
        ("ʎ", consonant(Lateral, &PALATAL_L, VOICED, 90.0)),
        ("ɾ", consonant(Trill(1), &TONGUE_TIP, VOICED, 55.0)),
        ("r", consonant(Trill(3), &TONGUE_TIP, VOICED, 115.0)),
        ("ɻ", consonant(Approximant, &RETROFLEX, VOICED, 80.0)),
        ("ɥ", consonant(Approximant, &LABIOPALATAL, VOICED, 80.0)),
    ]
};

impl Phone {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..PHONES.len() as u16).map(Self)
    }

    /// Its place in [`Self::all`].
    pub(super) fn index(self) -> usize {
        usize::from(self.0 & !LONG_BIT)
    }

    /// The phone with exactly this symbol.
    pub fn from_ipa(symbol: &str) -> Option<Self> {
        Self::all().find(|phone| phone.ipa() == symbol)
    }

    /// Its symbol, with the marks that tell it from its like in English, and none for length.
    pub fn ipa(self) -> &'static str {
        PHONES[self.index()].0
    }

    /// The same consonant held longer, as in Italian "notte".
    pub fn long(self) -> Self {
        Self(self.0 | LONG_BIT)
    }

    pub fn is_long(self) -> bool {
        self.0 & LONG_BIT != 0
    }

    fn sound(self) -> &'static Sound {
        &PHONES[self.index()].1
    }

    pub fn consonant(self) -> Option<&'static Consonant> {
        match self.sound() {
            Sound::Vowel => None,
            Sound::Consonant(consonant) => Some(consonant),
        }
    }

    pub fn is_vowel(self) -> bool {
        self.consonant().is_none()
    }

    /// Whether it can be held for the length of a note, as in "mm" or "shh".
    pub fn can_be_held(self) -> bool {
        use Manner::*;
        let is_brief = |manner| matches!(manner, Plosive | Affricate | GlottalStop | Trill(_));
        self.consonant().is_none_or(|it| !is_brief(it.manner))
    }
}

impl std::fmt::Debug for Phone {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.ipa())
    }
}
