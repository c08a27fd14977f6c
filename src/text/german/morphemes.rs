//! The prefixes, stems and suffixes of a German word. Each is read as if it stood alone.

use std::ops::Range;

use crate::text::is_in;
use crate::text::spelling::letters::{Letter, spell};

/// Prefixes, with their sounds.
#[rustfmt::skip]
const PREFIXES: &[(&str, &str)] = &[
    ("gegen", "ɡ e ɡ ə n"), ("be", "b ə"), ("ge", "ɡ ə"), ("er", "ɛ ~ɐ"), ("ver", "f ɛ ~ɐ"),
    ("zer", "ts ɛ ~ɐ"), ("ent", "ɛ n t"), ("emp", "ɛ m p"), ("unter", ""), ("un", "ʊ n"),
    ("an", ""), ("auf", ""), ("aus", ""), ("ab", ""), ("ein", ""), ("vor", ""), ("über", ""),
    ("mit", ""), ("nach", ""), ("zu", ""), ("um", ""), ("durch", ""), ("wieder", ""), ("wider", ""),
    ("nieder", ""), ("fort", ""), ("da", ""), ("wo", ""), ("bei", ""), ("viel", "f i"),
    ("hinein", ""), ("hinaus", ""), ("hinauf", ""), ("hinab", ""), ("herein", ""), ("heraus", ""),
    ("herauf", ""), ("herab", ""), ("heran", ""), ("herum", ""),
];
/// Words that only seem to have a prefix.
const WHOLE: &str = "nacht abend einig ewig beu bei geis geig geiz geil erd ernt ente anger \
    daum dau dame dank wog wohl wohn woll wonn wolk wort wund zuck zug zung beid bein beiß beicht \
    vielf vielm unsr andr gehe";
/// Words with a prefix, whose stems look like endings.
const PREFIXED: &str = "gebet beend verend behend unend";
const SUFFIXES: &str =
    "lich lein ling los bar sam heit keit haft schaft nis niß voll tum thum wärts";
/// Stems that often end a compound, and that the rules would misread within a word.
const STEMS: &str = "stadt stahl stamm stand ständ stark statt stätt staub steh steig stein stell \
    sterb stieg still stimm stirn stock stoff stolz strahl strand straß strauch strauß streif \
    streit strich strom ström stub stück stuhl stund stünd sturm stürm sturz spiel spiegel spitz \
    sprach sprech spring spruch sprung spur abend acker aug einsam engel erde essen ufer insel \
    berg bett feld fels fest geld held heer hell herr herz meer mensch nest rede regen recht schmerz \
    seele segen weg welt werk wert wesen wetter zelt leben lehr fenster blatt blätt blick \
    blum blüt brot buch glanz glock glück gott grab grün grund gruß haus häus hand hof himmel hauch \
    land länd licht lied lieb luft lüft lust laub leid mond nacht rot rose sang sonn sohn schein \
    schön tag tal thal tür vogel vögel volk vater wald wind wolk zeit zug";
/// A syllable that ends so, after an e, is an inflection and no stem.
const INFLECTIONS: &str = " n m r s l t st nd ns nde nden nder ndes ndem te ten re ren rem rer res \
    rn rs rt ln ls lt lte rte";
const ONSETS: &str = " b bl br ch d dr f fl fr g gl gn gr h j k kl kn kr l m n p pf pfl pl pr q r s \
    sch schl schm schn schr schw sp spl spr st str t th thr tr v w z zw";

/// The letters of a morpheme.
pub struct Morpheme {
    pub letters: Range<usize>,
    /// Its sounds, if the rules do not give them.
    pub phones: Option<&'static str>,
}

pub fn split(word: &[Letter]) -> Vec<Morpheme> {
    let (mut morphemes, mut start, mut is_suffix) = (Vec::new(), 0, false);
    while start < word.len() {
        let rest = &word[start..];
        let next = next_stem(rest);
        let (stem_end, is_next_suffix) = next.unwrap_or((rest.len(), false));
        let prefix = if is_suffix { None } else { prefix(rest, stem_end) };
        let (length, phones) = prefix.unwrap_or((stem_end, ""));
        let phones = Some(phones).filter(|it| !it.is_empty());
        morphemes.push(Morpheme { letters: start..start + length, phones });
        (start, is_suffix) = (start + length, is_next_suffix && prefix.is_none());
    }
    morphemes
}

/// Whether a word can begin with the consonants that `letters` begin with.
pub fn has_onset(letters: &str) -> bool {
    let onset = letters.split(is_vowel).next().unwrap_or_default();
    onset.len() < letters.len() && is_in(ONSETS, onset)
}

/// Whether letters are only consonants and an unstressed ending, as "ben" and "tig" are.
pub fn is_ending(letters: &str) -> bool {
    let rhyme = letters.trim_start_matches(|c| !is_vowel(c));
    rhyme.strip_prefix('e').is_some_and(|end| is_in(INFLECTIONS, end))
        || ["ig", "ung", "isch"].iter().any(|it| rhyme.strip_prefix(it).is_some_and(is_inflection))
            && letters.len() <= rhyme.len() + 1
            && !letters.starts_with(['s', 'z', 'l'])
}

fn is_inflection(letters: &str) -> bool {
    letters.is_empty()
        || letters == "s"
        || letters.starts_with("st") && letters.len() <= 4
        || letters.strip_prefix('e').is_some_and(|end| is_in(INFLECTIONS, end))
}

/// The length and the sounds of a prefix, in a word whose first stem ends at `stem_end`.
fn prefix(word: &[Letter], stem_end: usize) -> Option<(usize, &'static str)> {
    let spelt = spell(word);
    PREFIXES.iter().find_map(|&(prefix, phones)| {
        let (rest, length) = (spelt.strip_prefix(prefix)?, prefix.chars().count());
        let is_whole = WHOLE.split(' ').any(|it| it.len() > prefix.len() && spelt.starts_with(it));
        let stem = spell(word.get(length..stem_end)?);
        let is_listed = PREFIXED.split(' ').any(|it| spelt.starts_with(it));
        let has_stem = is_listed || stem.is_empty() || has_onset(&stem) && !is_ending(&stem);
        // Where the word is hyphenated, a prefix ends its piece.
        let is_cut =
            word[length - 1].precedes_hyphen || word[word.len() - 1].piece == word[0].piece;
        (!rest.is_empty() && has_stem && is_cut && !is_whole).then_some((length, phones))
    })
}

/// Where a second stem or a suffix starts, and whether it is a suffix.
fn next_stem(word: &[Letter]) -> Option<(usize, bool)> {
    let first_vowel = word.iter().position(Letter::is_vowel)?;
    let is_hyphenated = word[word.len() - 1].piece != word[0].piece;
    (first_vowel.max(1) + 1..word.len()).find_map(|at| {
        if is_hyphenated && !word[at - 1].precedes_hyphen {
            return None;
        }
        let (head, tail) = (spell(&word[..at]), spell(&word[at..]));
        // No boundary falls within ch, ph or a diphthong.
        let is_digraph = tail.starts_with('h') && head.ends_with(['c', 'p'])
            || tail.starts_with(['e', 'u']) && word[at - 1].is_vowel();
        let is_suffix = |it: &str| {
            let rest = tail.strip_prefix(it);
            rest.is_some_and(|rest| {
                is_inflection(rest) || ["keit", "ig", "se"].iter().any(|it| rest.starts_with(it))
            })
        };
        let is_diminutive = tail == "chen"
            && (head.ends_with(['b', 'd', 'g', 'm'])
                || ["äus", "ös", "äs", "üs", "iß", "biss"].iter().any(|it| head.ends_with(it)));
        let is_star = tail.starts_with("stern") && at > 4 && head.ends_with(['n', 'd', 's']);
        let is_adverb = is_in("her hin", &tail) && is_in("da wo um vor ein dort hier bis", &head);
        let is_stem =
            at > 2 && STEMS.split(' ').any(|stem| tail.starts_with(stem) && fits(&head, stem));
        match () {
            () if is_digraph => None,
            () if is_stem || is_star || is_adverb => Some((at, false)),
            () if is_diminutive || SUFFIXES.split(' ').any(is_suffix) && head != "al" => {
                Some((at, true))
            }
            () => None,
        }
    })
}

/// Whether a stem can follow `head`. One that starts with a vowel needs a linking sound or a word
/// before it, or it would be found in "lebend" and "vergessen".
fn fits(head: &str, stem: &str) -> bool {
    !stem.starts_with(is_vowel)
        || is_in(STEMS, head) && stem != "essen"
        || ["en", "er", "es", "gs", "ts"].iter().any(|link| head.ends_with(link)) && head.len() > 4
}

fn is_vowel(c: char) -> bool {
    "aeiouyäöü".contains(c)
}
