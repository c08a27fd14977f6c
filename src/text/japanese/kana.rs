//! Kana as romaji.

use crate::text::spelling::letters::Letter;

/// Stands for っ, and [`LONG`] for ー.
pub const STOP: char = 'ʔ';
pub const LONG: char = 'ː';

/// The hiragana from ぁ to ゖ, in the order of Unicode. A small one starts with `+`.
const ROMAJI: &str = "+a a +i i +u u +e e +o o ka ga ki gi ku gu ke ge ko go sa za shi ji su zu \
    se ze so zo ta da chi ji ʔ tsu zu te de to do na ni nu ne no ha ba pa hi bi pi fu bu pu \
    he be pe ho bo po ma mi mu me mo +ya ya +yu yu +yo yo ra ri ru re ro +wa wa i e o n vu ka ke";
const KATAKANA_OFFSET: u32 = 'ァ' as u32 - 'ぁ' as u32;

fn romaji(c: char) -> Option<&'static str> {
    let index = match c {
        'ぁ'..='ゖ' => c as u32 - 'ぁ' as u32,
        'ァ'..='ヶ' => c as u32 - KATAKANA_OFFSET - 'ぁ' as u32,
        'ヷ'..='ヺ' => return ["va", "vi", "ve", "vo"].get(c as usize - 'ヷ' as usize).copied(),
        'ー' => return Some("ː"),
        _ => return None,
    };
    ROMAJI.split(' ').nth(index as usize)
}

/// The word with its kana respelled. With `has_particle`, a last は or へ is "wa" or "e".
pub fn romanize(word: &[Letter], has_particle: bool) -> Vec<Letter> {
    let mut morae: Vec<(String, Letter)> = Vec::new();
    for (index, letter) in word.iter().enumerate() {
        let is_particle = has_particle && index + 1 == word.len();
        let last = morae.last_mut();
        let spelt = match (letter.c, romaji(letter.c)) {
            ('は', _) if is_particle => "wa".to_owned(),
            ('へ', _) if is_particle => "e".to_owned(),
            ('ゝ' | 'ヽ', _) => last.map_or(LONG.into(), |last| last.0.clone()),
            ('ゞ' | 'ヾ', _) => last.map_or(LONG.into(), |last| voiced(&last.0)),
            (_, Some(small)) if small.starts_with('+') => {
                let last = last.filter(|last| last.1.piece == letter.piece);
                match last.and_then(|last| Some((joined(&last.0, &small[1..])?, last))) {
                    Some((both, last)) => {
                        *last = (
                            both,
                            Letter { span: last.1.span.start..letter.span.end, ..letter.clone() },
                        );
                        continue;
                    }
                    None => small[1..].to_owned(),
                }
            }
            (c, spelt) => spelt.map_or(c.into(), str::to_owned),
        };
        let precedes_apostrophe = letter.precedes_apostrophe || matches!(letter.c, 'ん' | 'ン');
        morae.push((spelt, Letter { precedes_apostrophe, ..letter.clone() }));
    }
    let mut letters = Vec::new();
    for (spelt, letter) in morae {
        let inner = Letter { precedes_hyphen: false, precedes_apostrophe: false, ..letter.clone() };
        letters.extend(spelt.chars().map(|c| Letter { c, ..inner.clone() }));
        letters
            .last_mut()
            .into_iter()
            .for_each(|last| *last = Letter { c: last.c, ..letter.clone() });
    }
    letters
}

/// A mora with a small kana after it, as one. An added h or x keeps a consonant as it is.
fn joined(mora: &str, small: &str) -> Option<String> {
    let onset = mora.strip_suffix(['a', 'i', 'u', 'e', 'o'])?;
    Some(match (mora, small) {
        _ if mora.ends_with(small) => mora.to_owned(),
        ("shi" | "chi" | "ji", _) => format!("{onset}{}", small.trim_start_matches('y')),
        ("te" | "to", "i" | "u" | "yu") => format!("th{small}"),
        ("de" | "do", "i" | "u") | ("fu" | "vu" | "tsu", _) => format!("{onset}{small}"),
        ("su", "i") => "sxi".to_owned(),
        ("zu", "i") => "zxi".to_owned(),
        ("u", _) => format!("wh{}", small.trim_start_matches(['w', 'y'])),
        (_, "ya" | "yu" | "yo" | "wa") => format!("{onset}{small}"),
        (_, "e") if mora.ends_with('i') => format!("{onset}ye"),
        ("ku" | "gu", _) => format!("{onset}w{small}"),
        _ => return None,
    })
}

/// A mora with the voicing mark, for ゞ.
fn voiced(mora: &str) -> String {
    let pairs = [
        ("sh", "j"),
        ("ch", "j"),
        ("ts", "z"),
        ("k", "g"),
        ("s", "z"),
        ("t", "d"),
        ("h", "b"),
        ("f", "b"),
    ];
    let voiced =
        |(plain, voiced): (&str, &str)| Some(format!("{voiced}{}", mora.strip_prefix(plain)?));
    pairs.into_iter().find_map(voiced).unwrap_or_else(|| mora.to_owned())
}
