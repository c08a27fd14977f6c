//! Church Latin, in the Roman way.

use super::spelling::rules::{self, ALPHABET, Rule};
use super::spelling::{Spelling, each_word, letters};

pub static SPELLING: Spelling = Spelling {
    pronounce: |words| {
        each_word(words, |word| {
            Ok(rules::apply(&[RULES, ALPHABET], &letters::plain(word, "æœëï")?))
        })
    },
    accent: "ɛ̝ u̠ t̪ b̬ d̪ ɡ̬ dʒ̬ v̬ z̬ l̟",
    aspirates: false,
};

const FRONT: &str = "[eiyæœëï] ae oe";

#[rustfmt::skip]
const RULES: &[Rule] = &[
    // Israel, Michael, aer, poeta and Noe have two vowels.
    ("sr ch ph sm", "a", "el", "a"),
    ("#", "a", "er# er[ei]", "a"),
    ("#p", "o", "e[tms]", "ɔ"), ("#n", "o", "e# el", "ɔ"), ("#c", "o", "e[gx] erc eter", "ɔ"),
    ("", "ae", "", "ɛ"), ("", "oe", "", "ɛ"), ("", "æ", "", "ɛ"), ("", "œ", "", "ɛ"),
    ("", "au", "", "a ~u"), ("", "ay", "", "a ~i"),
    ("# #h #s #c", "eu", "# g", "ɛ ~u"), ("#", "eu", "ch", "ɛ ~u"), ("#h", "ei", "#", "ɛ ~i"),
    ("", "e", "", "ɛ"), ("", "ë", "", "ɛ"), ("", "o", "", "ɔ"), ("", "ï", "", "i"),
    ("", "i", "-", "i"),
    ("# #h [aeou]", "i", "[aeouæ]", "j"), ("#ad #con #in #ob #sub", "i", "u[dnrsv] ec", "j"),
    ("#", "y", "V", "j"),
    ("q", "u", "V", "w"), ("ng", "u", "-", "u"), ("ng", "u", "V", "w"), ("#s", "u", "a[vd]", "w"),

    ("", "ch", "", "k"),
    ("", "cc", FRONT, "tʃː"), ("", "c", FRONT, "tʃ"),
    ("V", "sc", FRONT, "ʃː"), ("", "sc", FRONT, "ʃ"), ("", "xc", FRONT, "k ʃ"),
    ("", "gg", FRONT, "dʒː"), ("", "g", FRONT, "dʒ"),
    ("V", "gn", "", "ɲː"), ("", "gn", "", "ɲ"),
    ("#mi #ni", "h", "i", "k"),
    ("", "n", "c[eiyæœ] g[eiyæœ] [cg][ao]e", "n"), ("", "n", "[cgqx]", "ŋ"),
    ("", "rr", "", "r"), ("#", "r", "", "r"),
    ("V", "s", "V", "z"),
    ("[stx] #", "t", "", "t"), ("", "t", "iV", "ts"),
    ("#e", "x", "V hV", "ɡ z"), ("", "xs", "", "k s"),
    ("", "w", "", "v"), ("", "z", "", "dz"),
];
