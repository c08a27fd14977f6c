//! The phones of American English, as the dictionary and the trained voices name them.

/// A phone of the ARPAbet, the schwa `AX`, or a pause.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arpabet(u8);

/// Trained voices store indices into this list, so its order never changes. After the pause come
/// the vowels, the voiced consonants and the voiceless ones.
const NAMES: [&str; Arpabet::COUNT] = [
    "PAU", "AA", "AE", "AH", "AO", "AW", "AX", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY",
    "UH", "UW", "B", "D", "DH", "G", "JH", "L", "M", "N", "NG", "R", "V", "W", "Y", "Z", "ZH",
    "CH", "F", "HH", "K", "P", "S", "SH", "T", "TH",
];
const LAST_VOWEL: u8 = 16;
const LAST_VOICED: u8 = 31;

impl Arpabet {
    /// Silence, named `PAU`.
    pub const PAUSE: Self = Self(0);
    /// The number of phones, with the pause.
    pub const COUNT: usize = 41;

    /// Every phone, in the order of its index.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// A number below [`Self::COUNT`].
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// Its place in a set of phones.
    pub fn bit(self) -> u64 {
        1 << self.0
    }

    /// The symbol, in capitals and without a mark of stress.
    pub fn name(self) -> &'static str {
        NAMES[self.index()]
    }

    /// The inverse of [`Self::name`].
    pub fn from_name(name: &str) -> Option<Self> {
        // As numbers, names compare many times faster.
        const KEYS: [u32; Arpabet::COUNT] = {
            let (mut keys, mut index) = ([0; Arpabet::COUNT], 0);
            while index < keys.len() {
                keys[index] = name_key(NAMES[index]);
                index += 1;
            }
            keys
        };
        let key = name_key(name);
        KEYS.iter().position(|&known| known == key).map(|index| Self(index as u8))
    }

    /// Whether it is the nucleus of a syllable.
    pub fn is_vowel(self) -> bool {
        (1..=LAST_VOWEL).contains(&self.0)
    }

    /// Whether it is a vowel or a voiced consonant.
    pub fn is_voiced(self) -> bool {
        (1..=LAST_VOICED).contains(&self.0)
    }
}

/// A name of up to three bytes as a number, and 0 for any other.
const fn name_key(name: &str) -> u32 {
    match *name.as_bytes() {
        [a] => u32::from_le_bytes([1, a, 0, 0]),
        [a, b] => u32::from_le_bytes([2, a, b, 0]),
        [a, b, c] => u32::from_le_bytes([3, a, b, c]),
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_indices_stay_as_they_are() {
        assert_eq!(
            Arpabet::all().map(Arpabet::name).collect::<Vec<_>>().join(" "),
            "PAU AA AE AH AO AW AX AY EH ER EY IH IY OW OY UH UW \
             B D DH G JH L M N NG R V W Y Z ZH CH F HH K P S SH T TH"
        );
    }
}
