//! The classes of phones that trees ask about.

use crate::text::english::Arpabet;

/// Each phonetic class, as the bits of its phones.
pub fn classes() -> impl Iterator<Item = u64> {
    let bits =
        |names: &str| names.split(' ').filter_map(Arpabet::from_name).map(Arpabet::bit).sum();
    CLASSES.iter().map(move |(_, names)| bits(names))
}

/// Each class's name and its phones.
const CLASSES: &[(&str, &str)] = &[
    ("vowel", "AA AE AH AO AW AX AY EH ER EY IH IY OW OY UH UW"),
    ("consonant", "B CH D DH F G HH JH K L M N NG P R S SH T TH V W Y Z ZH"),
    ("sonorant", "AA AE AH AO AW AX AY EH ER EY IH IY OW OY UH UW L M N NG R W Y"),
    ("obstruent", "B CH D DH F G HH JH K P S SH T TH V Z ZH"),
    ("voiceless or pause", "PAU CH F HH K P S SH T TH"),
    // Manner.
    ("voiced consonant", "B D DH G JH L M N NG R V W Y Z ZH"),
    ("voiceless consonant", "CH F HH K P S SH T TH"),
    ("voiced obstruent", "B D DH G JH V Z ZH"),
    ("sonorant consonant", "L M N NG R W Y"),
    ("oral closure", "B CH D G JH K M N NG P T"),
    ("stop", "B D G K P T"),
    ("voiced stop", "B D G"),
    ("voiceless stop", "K P T"),
    ("affricate", "CH JH"),
    ("fricative", "DH F HH S SH TH V Z ZH"),
    ("voiced fricative", "DH V Z ZH"),
    ("voiceless fricative", "F HH S SH TH"),
    ("weak fricative", "DH F TH V"),
    ("sibilant", "CH JH S SH Z ZH"),
    ("nasal", "M N NG"),
    ("approximant", "L R W Y"),
    ("liquid", "L R"),
    ("glide", "W Y"),
    ("rhotic", "ER R"),
    // Place.
    ("labial", "B F M P V W"),
    ("bilabial", "B M P"),
    ("labiodental", "F V"),
    ("dental", "DH TH"),
    ("coronal", "CH D DH JH L N R S SH T TH Z ZH"),
    ("alveolar", "D L N S T Z"),
    ("alveolar closure", "D N T"),
    ("alveolar stop", "D T"),
    ("alveolar fricative", "S Z"),
    ("postalveolar", "CH JH SH ZH"),
    ("velar", "G K NG"),
    ("velar stop", "G K"),
    ("bilabial stop", "B P"),
    ("no oral target", "PAU HH"),
    // Vowels. Height and backness are those at the start.
    ("high", "IH IY UH UW"),
    ("mid", "AH AX EH ER EY OW"),
    ("low", "AA AE AO AW AY"),
    ("front", "AE EH EY IH IY"),
    ("high front", "IH IY Y"),
    ("central", "AH AX ER"),
    ("back", "AA AO OW OY UH UW"),
    ("low back", "AA AO"),
    ("rounded", "AO OW OY UH UW W"),
    ("long", "AA AO AW AY ER EY IY OW OY UW"),
    ("short", "AE AH AX EH IH UH"),
    ("reduced", "AX IH"),
    ("diphthong", "AW AY EY OW OY"),
    ("ends high and front", "AY EY IY OY Y"),
    ("ends high and back", "AW OW UW W"),
    ("dark", "AO L OW UH W"),
];

#[cfg(test)]
mod tests {
    use super::*;

    fn class(name: &str) -> Vec<Arpabet> {
        let (_, members) = CLASSES.iter().find(|class| class.0 == name).unwrap();
        members.split(' ').map(|member| Arpabet::from_name(member).unwrap()).collect()
    }

    #[test]
    fn vowels_and_voicing_agree_with_the_classes() {
        for phone in Arpabet::all() {
            assert_eq!(phone.is_vowel(), class("vowel").contains(&phone));
            assert_eq!(phone.is_voiced(), !class("voiceless or pause").contains(&phone));
        }
    }

    #[test]
    fn every_class_holds_several_known_phones() {
        assert!(CLASSES.iter().all(|(name, _)| class(name).len() > 1));
    }
}
