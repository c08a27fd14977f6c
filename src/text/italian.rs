//! Italian. Spelling does not show stress, or whether e and o are open, so those go by the ending.

use super::spelling::rules::{self, ALPHABET, Rule};
use super::spelling::{Spelling, each_word, letters};

pub static SPELLING: Spelling = Spelling {
    pronounce: |words| {
        each_word(words, |word| Ok(rules::apply(TABLES, &letters::plain(word, ACCENTED)?)))
    },
    accent: "ɛ̝ o̞ u̠ t̪ b̬ d̪ ɡ̬ dʒ̬ v̬ z̬ l̟",
    aspirates: false,
};

const TABLES: &[&[Rule]] = &[CLOSE_VOWELS, OPEN_VOWELS, CONSONANTS, ALPHABET];
const ACCENTED: &str = "àèéìíïòóùúü";
const FRONT: &str = "[eèéiìíïy]";
/// What stands before a stressed i in words that take one note, as "mio" does.
const BEFORE_STRESSED_I: &str = "# #[mdvszprf] #br #tr ' #ch #anch #ond #ov";
/// The same for longer words, in which that i has a note of its own, as in "Maria".
const BEFORE_LONE_I: &str = "#mar #add #des #obl #luc #bug #mag #nat #rest #pazz #foll #al[lt]egr \
    #gelos #cortes #poes #fantas #melod #armon #sinfon #agon #malincon #compagn #nostalg #energ \
    #malatt #simpat #farmac #fotograf #periz #poliz #ferrov #tuttav #mormor #leggiadr #signor \
    [tlrzc]er";
const BEFORE_STRESSED_U: &str = "#[tsdlcfb] #altr #col #cost";

#[rustfmt::skip]
const CLOSE_VOWELS: &[Rule] = &[
    ("", "ì", "", "ˈi"), ("", "í", "", "ˈi"), ("", "ï", "", "i"),
    ("", "ù", "", "ˈu"), ("", "ú", "", "ˈu"), ("", "ü", "", "u"),
    (BEFORE_STRESSED_I, "ia", "#", "ˈi ~a"), (BEFORE_STRESSED_I, "ie", "#", "ˈi ~e"),
    (BEFORE_STRESSED_I, "io", "#", "ˈi ~o"),
    ("#mater #miser #ser #mister #desider #pensier", "i", "V#", "j"),
    (BEFORE_LONE_I, "i", "[aeo]#", "ˈi"),
    ("", "ii", "#", "i"),
    ("#", "i", "'", "i"),
    ("[aeou]", "i", "-", "~i"), ("", "i", "-", "i"),
    ("[cg] gl gn", "i", "V", ""),
    ("#v #r #tr", "i", "a[gl] onf usc apr", "i"),
    ("", "i", "V", "j"), ("[qg]u", "i", "", "i"), ("[aeouàèò]", "i", "", "~i"),
    ("V", "j", "#", "~i"), ("", "j", "#", "i"), ("", "y", "V", "j"),

    (BEFORE_STRESSED_U, "ua", "#", "ˈu ~a"), (BEFORE_STRESSED_U, "ue", "#", "ˈu ~e"),
    (BEFORE_STRESSED_U, "uo", "#", "ˈu ~o"), (BEFORE_STRESSED_U, "ui", "#", "ˈu ~i"),
    ("q", "u", "V", "w"), ("[ae]", "u", "-", "~u"), ("", "u", "-", "u"),
    ("g", "u", "V", "w"), ("", "u", "[oò]", "w"),
    ("#pa #ba", "u", "[rl]", "ˈu"), ("[ae]", "u", "C #", "~u"),
];

#[rustfmt::skip]
const OPEN_VOWELS: &[Rule] = &[
    ("", "à", "", "ˈa"), ("", "é", "", "ˈe"), ("", "ó", "", "ˈo"), ("", "ò", "", "ˈɔ"),
    // Older books write perchè, nè and sè.
    ("ch #[ns]", "è", "#", "ˈe"), ("", "è", "", "ˈɛ"),

    ("#ci", "ao", "#", "a ~o"), ("", "e", "a# an# ano#", "ˈe"), ("#", "ahi", "", "a ~i"),
    ("m", "e", "ntV#", "e"), ("#qu #st #cap", "e", "llV# stV#", "e"),
    ("#[dn] #qu", "e", "llV# i#", "e"), ("#v #f #c", "e", "rdV# rmV# rcV#", "e"),
    ("i", "e", "ttV# zzV#", "e"),
    ("i", "e", "CV# CCV# CCCV# C# i#", "ɛ"),
    ("", "e", "llV# n[dstz]V# mpV# mprV# r[bcdmnrstv]V# stV# strV# cc[ho] ggV# i# [aeo]# [dmr]iV#", "ɛ"),
    ("#b", "e", "ne# n# l#", "ɛ"), ("# '", "e", "r[aio]# rano# ssere#", "ɛ"),
    ("#p #l #asp #eff #dil #aff #perf", "e", "ttV#", "ɛ"), ("#pr #br #l #sp #tr #z", "e", "[gvm]V# r[oa]#", "ɛ"),
    ("#ad #sp", "e", "ssV#", "ɛ"), ("#m", "e", "zzV#", "ɛ"), ("#tr", "e", "nV#", "ɛ"),

    ("u", "o", "CV# CCV# C# i#", "ɔ"),
    ("#[nv]", "o", "i#", "o"), ("#n", "o", "#", "ɔ"), ("#[hs] #d #st", "o", "#", "ɔ"),
    ("#c", "o", "r# re# s[ae]#", "ɔ"), ("#r #sp", "o", "s[ae]#", "ɔ"), ("#par", "o", "l[ae]#", "ɔ"),
    ("#d #n", "o", "nn[ae]#", "ɔ"), ("#tes #c #ad", "o", "r[oi]#", "ɔ"), ("#v", "o", "lt[ae]#", "ɔ"),
    ("#b #t", "o", "ccV#", "o"), ("#s #r", "o", "tt[oa]# prV# ssV#", "o"), ("#d", "o", "ve# po#", "o"),
    ("#cr #v #vel #fer #n", "o", "c[ei]#", "o"),
    ("", "o", "[bcdfgptv]V# [bcfgpstz][bcfgpstz]V# r[dptz]V# llV# strV# cchi gli[aeo]# \
        ggi[aeo]# [dr]iV# i# iV#", "ɔ"),
];

#[rustfmt::skip]
const CONSONANTS: &[Rule] = &[
    ("", "cc", FRONT, "tʃː"), ("", "c", FRONT, "tʃ"),
    ("V", "sc", FRONT, "ʃː"), ("", "sc", FRONT, "ʃ"),
    ("", "gg", FRONT, "dʒː"), ("", "g", FRONT, "dʒ"),
    ("#ne #an", "gl", "i[gc]", "ɡ l"), ("V", "gl", "[iì] '", "ʎː"), ("", "gl", "[iì] '", "ʎ"),
    ("V", "gn", "", "ɲː"), ("", "gn", "", "ɲ"),
    ("", "n", "[cg][eèéiì]", "n"), ("", "n", "[cgq]", "ŋ"),
    ("", "rr", "", "rː"), ("#", "r", "", "r"),
    ("#ri #pre", "s", "[aeou]CC", "s"), ("'", "s", "V", "s"), ("V", "s", "V", "z"),
    ("", "s", "[bdglmnrv]", "z"),
    ("#me #a #ori #bre #ro #ole", "zz", "", "dzː"), ("", "zz", "", "tsː"),
    ("#", "z", "i[aoe]# itt amp uc", "ts"), ("# #pran #ron #bron #gar #roman", "z", "", "dz"),
    ("V", "z", "V", "tsː"), ("", "z", "", "ts"),
    ("", "w", "", "v"),
];
