//! Spanish as most of its speakers have it: z and soft c are /s/, and ll is sung as y.

use super::spelling::rules::{self, ALPHABET, Rule};
use super::spelling::{Spelling, each_word, letters};

pub static SPELLING: Spelling = Spelling {
    pronounce: |words| {
        each_word(words, |word| {
            Ok(rules::apply(&[RULES, ALPHABET], &letters::plain(word, "áéíóúüïñ")?))
        })
    },
    accent: "o̞ u̠ t̪ b̬ d̪ ɡ̬ ð̞ l̟",
    aspirates: false,
};

const FRONT: &str = "[eéiíï]";
const OPEN: &str = "[aeoáéó]";
/// After these, b, d and g close fully.
const PAUSE_OR_NASAL: &str = "# [mn]";

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("", "á", "", "ˈa"), ("", "é", "", "ˈe"), ("", "í", "", "ˈi"), ("", "ó", "", "ˈo"),
    ("", "ú", "", "ˈu"), ("", "ï", "", "i"),
    ("q", "u", "", ""), ("g", "u", FRONT, ""), ("g", "ü", "", "w"), ("", "ü", "", "u"),
    ("#", "hi", "[aeé]", "ʝ"),
    ("[qg]u", "i", "C #", "i"),
    (OPEN, "i", "- C #", "~i"), ("", "i", "-", "i"), ("", "i", "[aeouáéóú]", "j"),
    ("", "uy", "#", "ˈu ~i"),
    (OPEN, "u", "- C #", "~u"), ("", "u", "-", "u"), ("", "u", "[aeoiáéóí]", "w"),
    ("V", "y", "- C #", "~i"), ("", "y", "-", "i"), ("", "y", "V", "ʝ"),

    (PAUSE_OR_NASAL, "b", "", "b"), ("", "b", "", "β"),
    (PAUSE_OR_NASAL, "v", "", "b"), ("", "v", "", "β"),
    ("# [mnl]", "d", "", "d"), ("", "d", "", "ð"),
    ("", "g", FRONT, "x"), (PAUSE_OR_NASAL, "g", "", "ɡ"), ("", "g", "", "ɣ"),
    ("", "ch", "r", "k"), ("", "ch", "", "tʃ"), ("[sx]", "c", FRONT, ""), ("", "c", FRONT, "s"),
    ("", "j", "", "x"), ("", "ll", "V", "ʝ"), ("", "ñ", "", "ɲ"),
    ("", "n", "[bvpm]", "m"), ("", "n", "c[eéií] ch", "n"), ("", "n", "[cgjkq]", "ŋ"),
    ("#", "p", "s", ""),
    ("", "rr", "", "r"), ("# [lns]", "r", "", "r"),
    ("#m[eé] #oa #te", "x", "ic ac as", "x"), ("#", "x", "", "s"), ("", "z", "", "s"),
];
