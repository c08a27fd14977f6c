//! German, in its present and older spellings.
//!
//! The rules see one morpheme at a time, so `#` is the edge of that, and its first vowel is stressed.

pub mod morphemes;

use super::spelling::letters::{self, Letter};
use super::spelling::rules::{self, ALPHABET, Rule};
use super::spelling::{Role, Sound, Spelling, Word, each_word};

pub static SPELLING: Spelling = Spelling {
    pronounce: |words| each_word(words, sounds),
    accent: "e̝ ɛ̝ ə̝ o̝ u̠ ʊ̠ v̬ l̟",
    aspirates: true,
};

fn sounds(word: &[Letter]) -> Word<Sound> {
    let word = with_umlauts(letters::plain(word, "äöüßé")?);
    let mut sounds: Vec<Sound> = Vec::new();
    for morpheme in morphemes::split(&word) {
        let letters = &word[morpheme.letters];
        let mut own = match morpheme.phones {
            Some(phones) => rules::parse(phones, &letters[0]).collect(),
            None => rules::apply(&[WORDS, VOWELS, CONSONANTS, ALPHABET], letters),
        };
        // A double consonant only shows that its vowel is short.
        own.dedup_by(|next, it| next.role == Role::Consonant && next.phone == it.phone);
        if letters[0].is_vowel() && own.first().is_some_and(Sound::takes_note) {
            own.splice(..0, rules::parse("ʔ", &letters[0]));
        }
        let has_vowel = own.iter().any(Sound::takes_note);
        own.first_mut().into_iter().for_each(|first| first.starts_syllable = has_vowel);
        sounds.append(&mut own);
    }
    Ok(sounds)
}

/// Reads ae, oe and ue as ä, ö and ü, as in "Ueber" and "schoen".
fn with_umlauts(mut letters: Vec<Letter>) -> Vec<Letter> {
    let spelt = letters::spell(&letters);
    let has_hiatus = ["zue", "poe", "israe", "michae", "raphae", "due", "soeb", "tue", "thue"];
    for at in
        (1..letters.len()).rev().filter(|_| !has_hiatus.iter().any(|it| spelt.starts_with(it)))
    {
        let follows =
            letters.get(at.wrapping_sub(2)).is_some_and(|it| it.is_vowel() || it.c == 'q');
        let umlaut =
            [('a', 'ä'), ('o', 'ö'), ('u', 'ü')].into_iter().find(|it| it.0 == letters[at - 1].c);
        let is_pair =
            letters[at].c == 'e' && at + 1 < letters.len() && !letters[at - 1].precedes_hyphen;
        if let Some((_, c)) = umlaut.filter(|_| is_pair && !follows) {
            let e = letters.remove(at);
            letters[at - 1] = Letter { c, span: letters[at - 1].span.start..e.span.end, ..e };
        }
    }
    letters
}

/// Before the first vowel.
const STRESSED: &str = "#* #*qu";
/// After a long vowel: one consonant, also where an ending or an apostrophe follows it.
const LONG: &str = "# h ß [bdfgklmnprstvw]V [bdfgklmnprstvw]# [bdglnrw]' th ph [bg]t [bg]st [bdg]s# \
    [bdg][lrn]V";

/// Words and stems whose vowels break the rules.
#[rustfmt::skip]
const WORDS: &[Rule] = &[
    ("#[dw]", "e", "r# m# n# nen#", "e"), ("#", "e", "rst rd r#", "e"),
    ("#w #pf #h #schw #beschw", "e", "rd", "e"), ("#w #schw", "e", "rt", "e"), ("#st", "e", "ts", "e"),
    ("# #[dw]", "e", "s#", "ɛ"), ("#h", "e", "r[aeu][bnisrfmu]", "ɛ"), ("#leb", "e", "ndig", "ɛ"),
    ("#j", "e", "doch", "e"), ("#el", "e", "nd", "ɛ"),
    ("# #[bh] #dar #wor", "i", "n# m# s#", "ɪ"), ("#m", "i", "t#", "ɪ"), ("#h", "i", "n[aeuü]", "ɪ"),
    ("#n", "i", "s#", "ɪ"), ("#v", "ie", "rt rz", "ɪ"), ("#lil #famil #lin", "ie", "", "j ə"),
    ("#v #", "o", "n# m# b#", "ɔ"), ("#h", "o", "ch#", "o"), ("#h", "o", "r#", "ɔ"),
    ("#m", "o", "nd", "o"),
    ("#tr #kl #", "o", "st# ste bst", "o"), ("#schl #r #g #fl #sch #spr #verdr", "o", "ß", "ɔ"),
    ("#h #tr #gr", "ö", "chst st ßt", "ø"), ("#h #st #schw", "ö", "rt rst", "ø"),
    ("# #[zr] #dr #war", "u", "m#", "ʊ"), ("#[bt] #fl #s #k #th", "u", "ch", "u"), ("#b", "u", "rt", "u"),
    ("#[mkwn] #fl #schl #sch", "u", "ß", "ʊ"), ("#[mkw] #fl", "ü", "ß", "ʏ"),
    ("#[bt]", "ü", "ch", "y"), ("#[wd]", "ü", "st", "y"), ("#sp", "ü", "rt rst", "y"),
    // Some prints have ss for ß.
    ("#gr #bl #st", "o", "ss", "o"), ("#gr #f", "u", "ss", "u"), ("#gr #[sfb]", "ü", "ss", "y"), ("#gr", "ö", "ss", "ø"),
    ("#", "chen", "#", "ç ə n"),
    ("#", "christ", "", "k ʁ ɪ s t"),
    ("#mar", "i", "a", "i"), ("#melod #harmon #phantas #fantas #poes", "ie", "", "i"),
    ("V*", "tio", "n", "ts j o"),
];

#[rustfmt::skip]
const VOWELS: &[Rule] = &[
    ("", "ei", "", "a ~ɪ"), ("", "ey", "", "a ~ɪ"), ("", "ai", "", "a ~ɪ"), ("", "ay", "", "a ~ɪ"),
    ("", "au", "", "a ~ʊ"), ("", "eu", "", "ɔ ~ʏ"), ("", "äu", "", "ɔ ~ʏ"),
    ("", "aa", "", "a"), ("", "ee", "", "e"), ("", "oo", "", "o"), ("", "ie", "", "i"),
    ("", "é", "", "e"), ("", "ä", "", "ɛ"), ("q", "u", "", "v"), ("#", "y", "V", "j"),

    (STRESSED, "e", "ß", "ɛ"), (STRESSED, "e", LONG, "e"), (STRESSED, "e", "", "ɛ"),
    // The stem of a compound that was not found.
    ("", "e", "h", "e"), ("", "e", "ck tz ll tt ss ch ff mm nn pp rr rz rk rg ld ng nk", "ɛ"),
    ("", "er", "C #", "ɐ"), ("", "e", "", "ə"),
    ("", "i", "ß", "ɪ"), (STRESSED, "i", LONG, "i"), ("", "i", "V #", "i"), ("", "i", "k# n[ae]#", "i"),
    ("", "i", "", "ɪ"),
    ("", "o", LONG, "o"), ("", "o", "V", "o"), ("", "o", "", "ɔ"),
    ("V*", "u", "[sm]#", "ʊ"), ("", "u", LONG, "u"), ("", "u", "V", "u"), ("", "u", "", "ʊ"),
    ("", "ö", LONG, "ø"), ("", "ö", "", "œ"), ("", "ü", LONG, "y"), ("", "ü", "", "ʏ"),
    ("", "y", "#", "i"), ("", "y", LONG, "y"), ("", "y", "", "ʏ"),
];

/// After a b, d or g that keeps its voice.
const VOICING: &str = "V rV 'rV";

#[rustfmt::skip]
const CONSONANTS: &[Rule] = &[
    ("", "tsch", "", "tʃ"), ("", "sch", "", "ʃ"), ("#", "s", "[pt]", "ʃ"),
    ("", "ss", "", "s"), ("", "ß", "", "s"), ("'", "s", "", "s"), ("# V [lmnr] Vh", "s", "V 'V", "z"),
    ("#se #wa #wä #wu #fu #fü #o #a #la #da #we #bü", "chs", "", "k s"),
    ("#", "ch", "[aorl]", "k"), ("[eä]u", "ch", "", "ç"), ("[aou]", "ch", "", "χ"), ("", "ch", "", "ç"),
    ("", "ck", "", "k"), ("", "c", "[eiäy]", "ts"),
    ("", "tz", "", "ts"), ("", "z", "", "ts"), ("", "th", "", "t"), ("", "dt", "", "t"),
    ("", "ts", "# C", "ts"),
    ("", "ng", "", "ŋ"), ("", "n", "k", "ŋ"),
    ("[aeiouäöü]*Ci", "g", "# [st]", "ç"),
    ("", "bb", "", "b"), ("", "dd", "", "d"), ("", "gg", "", "ɡ"),
    ("#", "b", "", "b"), ("", "b", VOICING, "b"), ("", "b", "[ln]V", "b"), ("", "b", "", "p"),
    ("#", "d", "", "d"), ("", "d", VOICING, "d"), ("", "d", "[ln]V", "d"), ("", "d", "", "t"),
    ("#", "g", "", "ɡ"), ("", "g", VOICING, "ɡ"), ("", "g", "[ln]V", "ɡ"), ("", "g", "", "k"),
    ("#", "h", "V", "h"), ("V", "h", "a o ei", "h"), ("[bdfgklmnsz]", "h", "V", "h"), ("Vr", "h", "V", "h"),
    ("", "rr", "", "ʁ"), ("", "r", "V hV '[ae]", "ʁ"), ("V Vh", "r", "", "~ɐ"), ("", "r", "", "ʁ"),
    ("#", "v", "as io ision enus ill", "v"), ("#kla #skla #no #o #a #e #oli", "v", "V", "v"), ("", "v", "", "f"),
    ("", "w", "", "v"),
];
