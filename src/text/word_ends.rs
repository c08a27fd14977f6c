//! Joins syllables into words without a dictionary: by common words, endings and capitals.

use super::german::morphemes;
use super::language::Language;
use super::spelling::letters::base;
use super::syntax::{is_apostrophe, is_parted};
use super::vocabulary::FOREIGN;
use crate::text::is_in;

const MAX_WORD_SYLLABLES: usize = 6;
/// What a word costs that is not listed, by its number of syllables, and what a listed one does.
const UNLISTED_COSTS: [u32; MAX_WORD_SYLLABLES] = [10, 9, 11, 16, 21, 27];
const LISTED_COST: u32 = 4;
/// For a start or an end that the language does not allow.
const ILLEGAL_COST: u32 = 12;
/// German syllables that are unstressed prefixes, and so end no word.
const GERMAN_PREFIXES: &str = "ver zer ent emp";

/// Whether a word ends after each of `syllables`.
pub fn guess(language: Language, syllables: &[&str]) -> Vec<bool> {
    // These are read alike however their syllables are joined.
    if matches!(language, Language::Japanese | Language::Mandarin) {
        return vec![true; syllables.len()];
    }
    let plain = |it: &&str| {
        it.replace(is_apostrophe, "'")
            .trim_matches(|c: char| !c.is_alphabetic() && c != '\'')
            .to_lowercase()
    };
    let pieces: Vec<_> = syllables.iter().map(plain).collect();
    let has_small_letters = syllables.iter().any(|it| it.contains(char::is_lowercase));
    let must_end = |index: usize| {
        let next = syllables[index + 1];
        is_parted(syllables[index], next)
            || has_small_letters && next.starts_with(char::is_uppercase)
    };
    // For the pieces before each index: the least cost, and where their last word starts.
    let mut best = vec![(0, 0)];
    for end in 1..=pieces.len() {
        let starts = (end.saturating_sub(MAX_WORD_SYLLABLES)..end).rev();
        let starts = starts.take_while(|&start| start + 1 == end || !must_end(start));
        let way = |start: usize| (best[start].0 + cost(language, &pieces[start..end]), start);
        best.push(starts.map(way).min().unwrap_or_default());
    }
    let (mut ends, mut end) = (vec![false; pieces.len()], pieces.len());
    while end > 0 {
        ends[end - 1] = true;
        end = best[end].1;
    }
    ends
}

/// How unlikely it is that these pieces are one word.
fn cost(language: Language, pieces: &[String]) -> u32 {
    let is_listed =
        |word: &str| FOREIGN.iter().any(|it| it.code == language.code() && it.has(word));
    let word = pieces.concat();
    if is_listed(&word) {
        return LISTED_COST;
    }
    let (first, last) = (&*pieces[0], &*pieces[pieces.len() - 1]);
    let mut cost = UNLISTED_COSTS[pieces.len() - 1];
    cost += ILLEGAL_COST * u32::from(!can_end(language, &word));
    // A word seldom has a common one of three letters or more inside it.
    let is_common = |piece: &&String| piece.len() > 2 && is_listed(piece);
    if language == Language::German {
        // Most stems have one syllable, which only prefixes and endings are added to.
        let is_prefix = |it: &str| matches!(it, "be" | "ge" | "er") || is_in(GERMAN_PREFIXES, it);
        let is_weak = |it: &str| {
            morphemes::is_ending(it) || is_in("lich lein heit keit sam bar los ling nis", it)
        };
        let stems = pieces.iter().filter(|it| !is_weak(it) && !is_prefix(it)).count() as u32;
        let starts_weak = is_weak(first) && !(pieces.len() > 1 && (is_prefix(first) || stems == 0));
        cost = cost.min(9) - 3 * u32::from(pieces.len() == 1) + 7 * stems.saturating_sub(1);
        cost += ILLEGAL_COST * u32::from(starts_weak || is_in(GERMAN_PREFIXES, last));
        return cost + 3 * pieces.iter().filter(|it| is_common(it) && !is_weak(it)).count() as u32;
    }
    let is_vowel = |c: char| "aeiouæœ".contains(base(c));
    for pair in pieces.windows(2) {
        // Within a word, a lone consonant starts the next syllable, and an accent ends an Italian one.
        let is_misdivided = !pair[0].ends_with(is_vowel) && pair[1].starts_with(is_vowel);
        let is_accented =
            language == Language::Italian && pair[0].ends_with(['à', 'è', 'é', 'ì', 'ò', 'ù']);
        let is_double =
            pair[0].chars().last().is_some_and(|c| !is_vowel(c) && pair[1].starts_with(c));
        cost += ILLEGAL_COST * u32::from(is_misdivided || is_accented);
        cost += u32::from(pair[0].ends_with(is_vowel) && pair[1].starts_with(is_vowel));
        cost -= u32::from(is_double);
    }
    cost + 2 * pieces.iter().filter(is_common).count() as u32
}

fn can_end(language: Language, word: &str) -> bool {
    let consonants = match language {
        Language::Latin => "smtrxcdln",
        Language::Italian => "'",
        Language::Spanish => "snrldzy",
        _ => return true,
    };
    // Italian verse drops a last vowel after these, as in "amor" and "crudel".
    let is_cut = language == Language::Italian
        && ["ar", "er", "ir", "or", "el", "on"].iter().any(|it| word.ends_with(it));
    is_cut || word.ends_with(|c| "aeiouæœ".contains(base(c)) || consonants.contains(c))
}
