//! From the ARPAbet to the phones that are sung, and the syllables that English makes of them.

use std::sync::LazyLock;

use crate::articulation::Syllable;
use crate::text::english::dictionary::Sound;
use crate::text::english::{Arpabet, syllables};
use crate::text::segment::{self, Extent, Segment, phone};
use crate::text::warning::Problem;

/// Each phone in the IPA. A diphthong has a nucleus and a glide.
#[rustfmt::skip]
const IPA: [(&str, &str); Arpabet::COUNT - 1] = [
    ("AA", "ɑ"), ("AE", "æ"), ("AH", "ʌ"), ("AO", "ɔ"), ("AW", "a ʊ"), ("AX", "ə"), ("AY", "a ɪ"),
    ("EH", "ɛ"), ("ER", "ɝ"), ("EY", "e ɪ"), ("IH", "ɪ"), ("IY", "i"), ("OW", "o ʊ"), ("OY", "ɔ ɪ"),
    ("UH", "ʊ"), ("UW", "u"), ("B", "b"), ("CH", "tʃ"), ("D", "d"), ("DH", "ð"), ("F", "f"),
    ("G", "ɡ"), ("HH", "h"), ("JH", "dʒ"), ("K", "k"), ("L", "l"), ("M", "m"), ("N", "n"),
    ("NG", "ŋ"), ("P", "p"), ("R", "ɹ"), ("S", "s"), ("SH", "ʃ"), ("T", "t"), ("TH", "θ"),
    ("V", "v"), ("W", "w"), ("Y", "j"), ("Z", "z"), ("ZH", "ʒ"),
];

/// [`IPA`], with its symbols looked up.
static SEGMENTS: LazyLock<Vec<(Arpabet, Segment)>> = LazyLock::new(|| {
    let row = |&(name, ipa): &(&str, &str)| {
        let mut phones = ipa.split(' ').map(phone);
        let (phone, glide) = (phones.next()?, phones.next());
        let segment = Segment { phone, glide, is_stressed: false, starts_syllable: false };
        Some((Arpabet::from_name(name)?, segment))
    };
    IPA.iter().filter_map(row).collect()
});

/// One segment for each sound.
pub fn segments(sounds: &[Sound]) -> Vec<Segment> {
    let segment = |sound: &Sound| {
        let &(_, segment) = SEGMENTS.iter().find(|row| row.0 == sound.phone)?;
        let is_stressed = sound.stress > 0;
        let phone =
            if sound.phone.name() == "ER" && !is_stressed { phone("ɚ") } else { segment.phone };
        Some(Segment { phone, is_stressed, ..segment })
    };
    sounds.iter().filter_map(segment).collect()
}

/// Reads phones that a user wrote in the ARPAbet, all in capitals or all in small letters. Spaces
/// and stress digits may be left out.
pub fn arpabet(written: &str) -> Option<Vec<Segment>> {
    let has = |case: fn(char) -> bool| written.contains(case);
    if !written.is_ascii() || has(char::is_lowercase) && has(char::is_uppercase) {
        return None;
    }
    let mut sounds = Vec::new();
    for mut rest in written.to_ascii_uppercase().split([' ', '\t', ',', '.', '-']) {
        while !rest.is_empty() {
            let name = |length| match rest.get(..length)? {
                "H" => Some((Arpabet::from_name("HH")?, length)),
                name => Some((Arpabet::from_name(name)?, length)),
            };
            let (mut phone, length) = name(2).or_else(|| name(1))?;
            let digit = rest.as_bytes().get(length).filter(|byte| matches!(byte, b'0'..=b'2'));
            if rest.starts_with("AH0") {
                phone = Arpabet::from_name("AX")?;
            }
            let usual = u8::from(phone.is_vowel() && phone.name() != "AX");
            sounds.push(Sound { phone, stress: digit.map_or(usual, |digit| digit - b'0') });
            rest = &rest[length + usize::from(digit.is_some())..];
        }
    }
    Some(segments(&sounds))
}

/// Where the syllables of a word lie, by the maximal onset.
pub fn divide(segments: &[Segment]) -> Result<Vec<Extent>, Problem> {
    segment::divide(segments, |consonants| {
        let name = |it: &Segment| Some(SEGMENTS.iter().find(|row| row.1.phone == it.phone)?.0);
        match consonants.iter().map(name).collect::<Option<Vec<_>>>() {
            Some(phones) => syllables::is_onset(phones.iter().copied()),
            None => consonants.len() == 1 && consonants[0].phone.ipa() != "ɫ",
        }
    })
}

/// The syllables of a word. An l after the vowel is dark, and a weak syllable after a stressed one
/// is not aspirated. A /t/ or /d/ from a vowel or an r to a weak vowel may be flapped, but not in
/// "button" or "sudden".
pub fn syllables(segments: &[Segment]) -> Result<Vec<Syllable>, Problem> {
    let mut follows_stress = false;
    let syllable = |extent: &Extent| {
        let mut syllable = extent.syllable(segments)?;
        let is_stressed = segments[extent.nucleus].is_stressed;
        syllable.is_aspirated = is_stressed || !follows_stress;
        follows_stress = is_stressed;
        let before = extent.segments.start.checked_sub(1).map(|index| segments[index].phone);
        syllable.may_flap = !is_stressed
            && matches!(syllable.onset[..], [only] if matches!(only.ipa(), "t" | "d"))
            && before.is_some_and(|it| it.is_vowel() || it.ipa() == "ɹ")
            && syllable.coda.first().is_none_or(|it| it.ipa() != "n");
        syllable.coda.iter_mut().filter(|it| it.ipa() == "l").for_each(|it| *it = phone("ɫ"));
        Ok(syllable)
    };
    divide(segments)?.iter().map(syllable).collect()
}
