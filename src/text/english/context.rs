//! Words whose sound depends on their neighbours: weak forms and homographs.
//!
//! There is no parser. The word before is the only clue to whether a homograph is a verb.

use super::dictionary::{Sound, look_up, sounds};
use super::{Word, is_in};

const DETERMINERS: &str = "a an the this these those my your his her its our their some any no \
    each every another whose";
const PREPOSITIONS: &str = "of in on at by for from with into onto upon about as than";
/// Words that a verb is likely to follow.
const BEFORE_VERBS: &str = "to i you he she we they who will would shall should can could may \
    might must do does did i'll you'll he'll she'll we'll they'll i'd you'd he'd she'd we'd they'd";
/// Likewise, but these take an accent.
const ACCENTED_BEFORE_VERBS: &str = "please not never don't doesn't didn't can't cannot won't \
    couldn't wouldn't shouldn't let's";
/// Words that a participle is likely to follow.
const BEFORE_PARTICIPLES: &str =
    "am is are was were be been have has had i've you've we've they've";
const OTHER_FUNCTION_WORDS: &str = "and or but nor if so that which there it me him us them \
    i'm you're he's she's it's we're they're that's there's it'll";

/// Each spelling with its usual sound, and its sound as a verb.
const HOMOGRAPHS: &[(&str, &str, &str)] = &[
    ("abuse", "AH0 B Y UW1 S", "AH0 B Y UW1 Z"),
    ("close", "K L OW1 S", "K L OW1 Z"),
    ("excuse", "IH0 K S K Y UW1 S", "IH0 K S K Y UW1 Z"),
    ("house", "HH AW1 S", "HH AW1 Z"),
    ("separate", "S EH1 P ER0 AH0 T", "S EH1 P ER0 EY2 T"),
    ("tear", "T IH1 R", "T EH1 R"),
    ("tears", "T IH1 R Z", "T EH1 R Z"),
    ("use", "Y UW1 S", "Y UW1 Z"),
    ("uses", "Y UW1 S IH0 Z", "Y UW1 Z IH0 Z"),
    ("wind", "W IH1 N D", "W AY1 N D"),
    ("winds", "W IH1 N D Z", "W AY1 N D Z"),
    ("wound", "W UW1 N D", "W AW1 N D"),
];

/// Nouns stressed on the first syllable, whose verbs are stressed on the second.
const STRESS_PAIRS: &str = "conduct conflict content contest contract contrast convert convict \
    decrease desert export extract import incline increase insert insult object perfect permit \
    present produce progress project protest rebel record refund refuse reject subject survey \
    suspect transport";
/// Those of the homographs that are verbs more often than not.
const MOSTLY_VERBS: &str = "use uses convert insert produce refuse reject suspect";

/// Whether a word belongs to the grammar more than to the meaning.
pub fn is_function(word: &str) -> bool {
    let lists = [DETERMINERS, PREPOSITIONS, BEFORE_VERBS, BEFORE_PARTICIPLES, OTHER_FUNCTION_WORDS];
    lists.iter().any(|list| is_in(list, word))
}

/// The sound of `word` between its neighbours in the phrase, where the dictionary's first choice
/// may be wrong.
pub fn pronounce(word: &str, before: Option<&str>, next: Option<&Word>) -> Option<Vec<Sound>> {
    let vowel_next = next.map(|next| next.syllables[0].phones[0].is_vowel());
    let notation = match (word, vowel_next) {
        ("a", None) => "EY1",
        ("the", Some(true)) => "DH IY0",
        ("to", Some(true)) => "T UW0",
        ("to", Some(false)) => "T AH0",
        ("of", Some(_)) => "AH0 V",
        ("an", Some(_)) if before.is_some() => "AH0 N",
        ("and", Some(_)) if before.is_some() => "AH0 N D",
        ("and", _) => "AE1 N D",
        ("was", Some(_)) => "W AH0 Z",
        ("was", None) => "W AH1 Z",
        ("re", Some(_)) => "R IY2",
        _ => return homograph(word, before, next.map(|next| &*next.spelling)),
    };
    Some(sounds(notation))
}

/// The sound of a spelling that stands for several words, chosen by the spellings beside it.
pub fn homograph(word: &str, before: Option<&str>, next: Option<&str>) -> Option<Vec<Sound>> {
    let follows = |list| before.is_some_and(|before| is_in(list, before));
    let precedes = |list| next.is_some_and(|next| is_in(list, next));
    let is_noun = || follows(DETERMINERS) || follows(PREPOSITIONS);
    let is_verb = || {
        follows(BEFORE_VERBS)
            || follows(ACCENTED_BEFORE_VERBS)
            || !is_noun() && (is_in(MOSTLY_VERBS, word) || precedes("the a an my your his me it"))
    };
    let notation = match word {
        "bass" => "B EY1 S",
        "midi" => "M IH1 D IY0",
        "used" if precedes("to") => "Y UW1 S T",
        "read" if follows(BEFORE_PARTICIPLES) || follows("he she") => "R EH1 D",
        "read" => "R IY1 D",
        "lead" if follows("of") => "L EH1 D",
        "lead" => "L IY1 D",
        "live" if is_noun() || follows(BEFORE_PARTICIPLES) => "L AY1 V",
        "live" => "L IH1 V",
        "lives" if is_noun() || follows("many") => "L AY1 V Z",
        "lives" => "L IH1 V Z",
        _ if is_in(STRESS_PAIRS, word) => return stressed_first(word, !is_verb()),
        _ => {
            let &(_, usual, verb) = HOMOGRAPHS.iter().find(|entry| entry.0 == word)?;
            if is_verb() { verb } else { usual }
        }
    };
    Some(sounds(notation))
}

/// The dictionary's variant that has, or lacks, the primary stress on its first syllable.
fn stressed_first(word: &str, wanted: bool) -> Option<Vec<Sound>> {
    let mut variants =
        ["", "(2)", "(3)"].iter().filter_map(|mark| look_up(&format!("{word}{mark}")));
    variants.find(|sounds| {
        sounds.iter().find(|s| s.phone.is_vowel()).is_some_and(|s| (s.stress == 1) == wanted)
    })
}
