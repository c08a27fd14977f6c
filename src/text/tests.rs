use super::english::dictionary;
use super::*;
use crate::articulation::Syllable;
use crate::dsp::random::Random;

/// What `show` makes of each note, with a space before a word and a hyphen inside one.
fn shown(text: &str, show: impl Fn(&notes::SungNote) -> String) -> String {
    let lyrics = Lyrics::new(text).unwrap();
    let mark = |syllable: &Syllable| if syllable.starts_word { " " } else { "-" };
    let notes = lyrics.notes().iter().map(|note| mark(&note.syllable).to_owned() + &show(note));
    notes.collect::<String>().trim_start().to_owned()
}

fn assert_sung(cases: &[(&str, &str)]) {
    let sung = cases.iter().map(|&(text, ipa)| (text, shown(text, |note| note.ipa()), ipa));
    let wrong: Vec<_> = sung.filter(|(_, sung, expected)| sung != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn consonants_are_carried_to_the_next_syllable() {
    assert_sung(&[
        ("Twinkle, little star", "twɪŋ-kəl lɪ-təl stɑɹ"),
        ("hallelujah", "hæ-lə-lu-jə"),
        ("extra singer bird", "ɛk-stɹə sɪŋ-ɚ bɝd"),
        ("day by boy now go", "deɪ baɪ bɔɪ naʊ ɡoʊ"),
    ]);
}

#[test]
fn the_written_word_is_divided_in_its_own_letters() {
    for word in
        "Twin-kle hal-le-lu-jah hap-py ex-tra sing-er pow-er see-ing un-known CA-FÉ ca-fe\u{301}"
            .split(' ')
    {
        assert_eq!(shown(&word.replace('-', ""), |note| note.text.clone()), word);
    }
    assert_eq!(shown("21 love_", |note| note.text.clone()), "twen-ty one love-");
}

#[test]
fn a_hyphenated_word_has_a_note_for_each_piece() {
    assert_sung(&[
        ("hal-le-lu-jah beau-ti-ful", "hæ-lə-lu-jə bju-tə-fəl"),
        ("heav-en fi-re pow-er", "hɛ-vən faɪ-ɚ paʊ-ɚ"),
        ("ev-ry ev-ery mem-ry glo-rious di-amond", "ɛv-ɹi ɛv-ɹi mɛm-ɹi ɡlɔɹ-jəs daɪ-mənd"),
        ("bless-ed lov-ed ev-e-ning", "blɛ-sɪd lʌ-vɪd i-və-nɪŋ"),
        ("lo-ve so-o glo-o-ri-a m-m", "lʌ-ʌv so-oʊ ɡlɔ-ɔ-ɹi-ə m-m"),
        ("twin- kle twin - kle twin -- kle twin-\r\nkle", "twɪŋ-kəl twɪŋ-kəl twɪŋ-kəl twɪŋ-kəl"),
    ]);
}

#[test]
fn compounds_and_scat_are_sung_as_their_parts() {
    assert_sung(&[
        ("well-known no-one x-ray", "wɛl noʊn noʊ wʌn ɛks ɹeɪ"),
        ("twenty-one twen-ty-one", "twɛn-ti wʌn twɛn-ti wʌn"),
        ("mer-ry-go-round to-morrow", "mɛ-ɹi ɡoʊ ɹaʊnd tu mɑ-ɹoʊ"),
        ("I know - you said", "aɪ noʊ ju sɛd"),
        ("shoo-bee-doo la-la-la na-na ba-na-na", "ʃu bi du lɑ lɑ lɑ nɑ nɑ bə-næ-nə"),
        ("L-O-V-E", "ɛl oʊ vi i"),
        ("da dum ba sha wop ooh ah oh whoa", "dɑ dʌm bɑ ʃɑ wɑp u ɑ oʊ woʊ"),
        ("mm hmm shh", "m hm ʃ"),
        ("Do, re, mi fa sol la ti do", "doʊ ɹeɪ mi fɑ soʊl lɑ ti doʊ"),
        ("so do I. I do. Re mi", "soʊ du aɪ aɪ du ɹeɪ mi"),
    ]);
}

#[test]
fn a_held_syllable_ends_on_its_last_note() {
    assert_sung(&[
        ("night _ _", "na-a-aɪt"),
        ("night__ love_ you", "na-a-aɪt lʌ-ʌv ju"),
        ("glo-_-_-ri-a glo _ - ri - a", "ɡlɔ-ɔ-ɔ-ɹi-ə ɡlɔ-ɔ-ɹi-ə"),
        ("hmm _", "hm-m"),
    ]);
}

#[test]
fn brackets_give_the_phones() {
    assert_sung(&[
        ("read[r eh d] [R EH1 D] [rehd] [ɹɛd]", "ɹɛd ɹɛd ɹɛd ɹɛd"),
        ("[ʃ a] [ʃa] [s t o m] [m]", "ʃa ʃa stom m"),
        ("[laɪt] _ [l a ɪ t] [ma.i]", "la-aɪt laɪt ma-i"),
        ("[ʧɜːʧ] [grɒt] [ˈbɛɾl̩]", "tʃɝtʃ ɡɹɑt bɛ-dəl"),
        ("hello[hɛˈloʊ] hel-lo[HH EH0 L OW1] hel-lo[l u]", "hɛ-loʊ hɛ-loʊ hə-lu"),
    ]);
}

#[test]
fn poetic_pop_and_stretched_forms_are_known() {
    assert_sung(&[
        ("o'er e'er ne'er where'er o'ercome", "ɔɹ ɛɹ nɛɹ wɛ-ɹɛɹ ɔɹ-kʌm"),
        ("ev'ry heav'n heav'n's pow'r wand'ring", "ɛv-ɹi hɛvn hɛvnz paʊɹ wɑn-dɹɪŋ"),
        ("lov'd bless'd blessèd", "lʌvd blɛst blɛ-sɪd"),
        ("'tis ’cause lovin’ singin' 'hello'", "tɪz kʌz lʌ-vɪn sɪŋ-ɪn hə-loʊ"),
        ("ooooh laaa yeahhh looove sooo gooood mmmm", "u lɑ jæ lʌv soʊ ɡʊd m"),
        ("NAÏVE 2nd $5 R&B U.S.A.", "naɪ-iv sɛ-kənd faɪv dɑ-lɚz ɑɹ ænd bi ju ɛs eɪ"),
    ]);
}

#[test]
fn small_words_keep_their_full_vowels_and_homographs_follow_their_neighbours() {
    assert_sung(&[
        ("you and I was to go", "ju ænd aɪ wʌz tu ɡoʊ"),
        ("the end of the day", "ði ɛnd ʌv ðə deɪ"),
        ("I live in the wind", "aɪ lɪv ɪn ðə wɪnd"),
    ]);
}

#[test]
fn a_word_of_the_dictionary_has_a_note_for_each_vowel_of_its_first_pronunciation() {
    let is_plain = |word: &str| word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'\'');
    // "ba" is scat, not the degree.
    let entries = dictionary::entries().filter(|it| is_plain(it.0) && it.0 != "ba").enumerate();
    for (_, (word, notation)) in entries.filter(|(index, entry)| {
        index % 20 == 0 || entry.0.len() < 5 || entry.0.ends_with('\'') || entry.0.ends_with("in")
    }) {
        let vowels = notation.matches(['0', '1', '2']).count().max(1);
        assert_eq!(Lyrics::new(word).unwrap().len(), vowels, "{word}");
    }
}

#[test]
fn an_l_is_dark_after_its_vowel_and_a_weak_syllable_is_not_aspirated() {
    let lyrics = Lyrics::new("little potato").unwrap();
    let syllable = |index| lyrics.syllable(index).unwrap();
    assert_eq!([syllable(0).onset[0].ipa(), syllable(1).coda[0].ipa()], ["l", "ɫ"]);
    let aspirated = [0, 1, 2, 3].map(|index| syllable(index).is_aspirated);
    assert_eq!(aspirated, [true, false, true, true]);
    assert_eq!(lyrics.syllable(5), None);
}

#[test]
fn each_note_knows_its_place_in_the_text() {
    let lyrics = Lyrics::new("{en}é-ver\r\n\n{bar 9} over {bar 10}_").unwrap();
    let places =
        lyrics.notes().iter().map(|it| (it.span.clone(), it.line, it.starts_phrase, it.bar));
    assert_eq!(
        places.collect::<Vec<_>>(),
        [
            (4..6, 1, true, None),
            (7..10, 1, false, None),
            (21..22, 3, true, Some(9)),
            (22..25, 3, false, None),
            (34..35, 3, false, Some(10)),
        ]
    );
    assert_eq!(lyrics.warnings(), []);
}

#[test]
fn what_cannot_be_read_is_named_and_later_words_keep_their_notes() {
    for (text, sung, warning) in [
        ("go\nлу-на go", "ɡoʊ lɑ-lɑ ɡoʊ", "line 2: \"лу-на\" is not in the Latin alphabet"),
        ("go[g ☃] go", "lɑ ɡoʊ", "line 1: \"go[g ☃]\" has phones that are not known"),
        ("[s t s t s t a]", "lɑ", "line 1: \"[s t s t s t a]\" has too many consonants"),
        ("[t]", "lɑ", "line 1: \"[t]\" has no sound that can be held"),
        ("_ go", "lɑ ɡoʊ", "line 1: \"_\" has no syllable before it"),
        ("[Verse 1]\ngo", "ɡoʊ", "line 1: \"[Verse 1]\" is taken for a label"),
        ("[intro] go", "ɡoʊ", "line 1: \"[intro]\" is taken for a label"),
        ("go[x2]", "ɡoʊ", "line 1: \"[x2]\" is taken for a label"),
        ("[go", "ɡoʊ", "line 1: \"[\" is not closed"),
        ("{xx} go", "ɡoʊ", "line 1: \"{xx}\" is ignored: the languages are"),
        ("{bar} go", "ɡoʊ", "line 1: \"{bar}\" is ignored: it is neither"),
    ] {
        assert_sung(&[(text, sung)]);
        let lyrics = Lyrics::new(text).unwrap();
        let [only] = lyrics.warnings() else { panic!("{text}: {:?}", lyrics.warnings()) };
        assert!(only.to_string().starts_with(warning), "{only}");
    }
}

#[test]
fn a_text_may_be_empty_but_not_too_long() {
    assert!(Lyrics::default().is_empty() && Lyrics::new(" …?! ' 🙂").unwrap().is_empty());
    assert_eq!(Lyrics::new(&"a ".repeat(50_000)).unwrap().len(), 50_000);
    assert_eq!(Lyrics::new(&"a".repeat(100_001)).unwrap_err(), LyricsError::TooLong);
}

#[test]
fn guessing_stops_at_its_limit() {
    let syllables = ["qu", "zo", "xa", "vi", "ju", "ko", "wu", "fa", "zi", "yo"];
    // Each word is new, and has ten letters.
    let word = |number: usize| {
        [1000, 100, 10, 1].map(|unit| syllables[number / unit % 10]).concat() + "qx "
    };
    let lyrics = Lyrics::new(&(0..1010).map(word).collect::<String>()).unwrap();
    let refused = lyrics.warnings().iter().filter(|it| it.to_string().contains("past the limit"));
    assert_eq!(refused.count(), 10);
}

#[test]
fn any_text_gives_notes_that_can_be_sung() {
    let pieces: Vec<_> =
        "a|I|o|e|ed|in|la|the|ev|ry|love|ooo|mm|b|x|st|do|re|'|'s|’|-|-|-|_| | | |\n|\
        \r|[|]|[ʃ|aɪ]|[m]|r eh1|ˈ|\u{329}|{|}|{bar 2}|{en}|0|12|.|,|$|%|&|é|è|æ|½|ß|я|\u{301}|🙂|\0"
            .split('|')
            .collect();
    let mut random = Random::new(1);
    let mut pick = || match pieces.get(random.bits() as usize % (pieces.len() + 3)) {
        Some(piece) => (*piece).to_owned(),
        None => String::from_iter(char::from_u32((random.unit().powi(8) * 131_072.0) as u32)),
    };
    for round in 0..5000 {
        let text: String = (0..round % 14).map(|_| pick()).collect();
        let lyrics = Lyrics::new(&text).unwrap();
        for note in lyrics.notes() {
            let Syllable { onset, nucleus, coda, .. } = &note.syllable;
            assert!(nucleus.can_be_held(), "{text:?}");
            assert!(onset.iter().chain(coda).all(|phone| !phone.is_vowel()), "{text:?}");
            let written = text.get(note.span.clone()).unwrap_or_default();
            assert!(!written.is_empty() && (written == "_" || !note.text.is_empty()), "{text:?}");
        }
        assert!(lyrics.notes().is_sorted_by_key(|note| note.span.start), "{text:?}");
        assert!(lyrics.warnings().iter().all(|it| it.to_string().lines().count() == 1), "{text:?}");
    }
}
