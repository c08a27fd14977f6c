//! The expected phones are those of dictionaries, without stress and vowel length.

use crate::dsp::random::Random;
use crate::text::correction::Correction;
use crate::text::{Language, Language::*, Lyrics, SungNote};

/// What `show` makes of each note, with a space before a word and a hyphen inside one.
fn shown(language: Language, text: &str, show: fn(&SungNote) -> String) -> String {
    let lyrics = Lyrics::in_language(text, language).unwrap();
    let mark = |note: &SungNote| if note.syllable.starts_word { " " } else { "-" };
    let notes = lyrics.notes().iter().map(|note| mark(note).to_owned() + &show(note));
    notes.collect::<String>().trim_start().to_owned()
}

fn assert_sung(language: Language, cases: &[(&str, &str)]) {
    let sung = cases.iter().map(|&(text, ipa)| (text, shown(language, text, SungNote::ipa), ipa));
    let wrong: Vec<_> = sung.filter(|(_, sung, expected)| sung != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn latin_is_sung_in_the_roman_way() {
    assert_sung(
        Latin,
        &[
            ("Gloria in excelsis Deo", "ɡlɔ-ɾi-a in ɛk-ʃɛl-sis dɛ-ɔ"),
            ("caeli cœli ecce agnus Regina", "tʃɛ-li tʃɛ-li ɛ-tʃːɛ a-ɲːus rɛ-dʒi-na"),
            ("gratia hostia mihi Christe", "ɡɾa-tsi-a ɔ-sti-a mi-ki kɾi-stɛ"),
            ("Iesu eius cujus sanguis qui", "jɛ-zu ɛ-jus ku-jus saŋ-ɡwis kwi"),
            ("laudámus Israel Kyrie", "lau-da-mus i-sɾa-ɛl ki-ɾi-ɛ"),
        ],
    );
}

#[test]
fn italian_has_long_consonants_glides_and_elisions() {
    assert_sung(
        Italian,
        &[
            ("notte acqua figlio sogno lascia", "nɔ-tːe a-kːwa fi-ʎːo so-ɲːo la-ʃːa"),
            ("cuore cielo guerra mezzo grazia", "kwɔ-ɾe tʃɛ-lo ɡwɛ-rːa mɛ-dzːo ɡɾa-tsːja"),
            ("tuoi miei più già perchè paura Maria", "twɔi mjɛi pju dʒa peɾ-ke pa-u-ɾa ma-ɾi-a"),
            ("ch'io ch’ io gl'occhi l'amor c'è", "kio kio ʎɔ-kːi la-moɾ tʃɛ"),
        ],
    );
}

#[test]
fn spanish_has_spirants_and_two_kinds_of_r() {
    assert_sung(
        Spanish,
        &[
            ("pero perro rosa honra", "pe-ɾo pe-ro ro-sa on-ra"),
            ("vida lago hablar ambos", "bi-ða la-ɣo a-βlaɾ am-bos"),
            ("gente guerra pingüino año calle", "xen-te ɡe-ra piŋ-ɡwi-no a-ɲo ka-ʝe"),
            ("ciudad hoy río ahora y", "sju-ðað oi ri-o a-o-ɾa i"),
        ],
    );
}

#[test]
fn german_is_read_by_its_prefixes_and_stems() {
    assert_sung(
        German,
        &[
            ("ich Nacht Bücher sechs König", "ʔɪç naχt by-çɐ zɛks kø-nɪç"),
            ("Ofen offen Hüte Hütte Höhle Hölle", "ʔo-fən ʔɔ-fən hy-tə hʏ-tə hø-lə hœ-lə"),
            ("geben gegeben verstehen beenden", "ɡe-bən ɡə-ɡe-bən fɛɐ-ʃte-ən bə-ʔɛn-dən"),
            ("Röslein Häuschen lieblich Abendstern", "ʁøs-laɪn hɔʏs-çən lip-lɪç ʔa-bənt-ʃtɛɐn"),
            (
                "Ueber Thränen seyn muß giebt ew'ge wenn 's",
                "ʔy-bɐ tʁɛ-nən zaɪn mʊs ɡipt ʔev-ɡə vɛns",
            ),
            (
                "las-sen sin-gen Zuk-ker be-ste Ge-grü-sset",
                "la-sən zɪŋ-ən tsʊ-kɐ bɛ-stə ɡə-ɡʁy-sət",
            ),
        ],
    );
}

#[test]
fn japanese_has_a_note_for_each_mora() {
    assert_sung(
        Japanese,
        &[
            ("さくら きょう がっこう", "sa-kɯ-ɾa kjo-ɯ ɡa-kːo-ɯ"),
            ("しんぶん げんき ｶﾞｰﾃﾞﾝ", "ɕi-m-bɯ-ŋ ɡe-ŋ-ki ɡa-a-de-ɴ"),
            ("ふぁ ティ を ひ つ じゃ", "ɸa ti o çi tsɯ dʑa"),
            ("き っ と ー あ っ", "ki-i tːo-o a-a"),
            ("わたしは は な", "wa-ta-ɕi-wa wa na"),
            ("は な は", "ha na ha"),
            ("Tōkyō kitte shin'ya tuki", "to-o-kjo-o ki-tːe ɕi-ɴ-ja tsɯ-ki"),
        ],
    );
    assert_sung(English, &[("go さくら", "ɡoʊ sa-kɯ-ɾa")]);
}

#[test]
fn pinyin_is_read_with_marks_numbers_or_neither() {
    assert_sung(
        Mandarin,
        &[
            ("nǐhǎo ni3hao3 nihao", "ni-xɑʊ ni-xɑʊ ni-xɑʊ"),
            ("nǚ nv3 nu:3 xue yuan", "ny ny ny ɕɥɛ ɥɛn"),
            ("ba pa zhi chi si ri", "pa pʰa ʈʂʅ ʈʂʰʅ sɿ ɻʅ"),
            ("xian xi'an huar guo", "ɕjɛn ɕi-an xwaɚ kwo"),
        ],
    );
}

#[test]
fn a_hyphenated_word_has_one_note_for_each_piece() {
    assert_sung(Latin, &[("glo-ri-a glo-ria a-a-men", "ɡlɔ-ɾi-a ɡlɔ-ɾja a-a-mɛn")]);
    assert_sung(Italian, &[("mi-o mio Ma-ria Lu-ci-a ma-i", "mi-o mio ma-ɾia lu-tʃi-a ma-i")]);
    assert_sung(Spanish, &[("vi-a-je via-je", "bi-a-xe bja-xe")]);
    assert_sung(Japanese, &[("kan-pai", "kam-pai")]);
}

#[test]
fn the_written_word_is_divided_in_its_own_letters() {
    for (language, word) in [
        (Italian, "not-te"),
        (Spanish, "a-ho-ra"),
        (German, "Mäd-chen"),
        (Japanese, "きょ-う"),
        (Mandarin, "zhong1-guo2"),
    ] {
        assert_eq!(shown(language, &word.replace('-', ""), |note| note.text.clone()), word);
    }
}

#[test]
fn brackets_take_the_phones_of_every_language() {
    assert_sung(German, &[("[ʃøn] [ny] [ʔɪç] [r eh d] [ra]", "ʃøn ny ʔɪç ɹɛd ra")]);
    assert_sung(Italian, &[("[fiʎːo] [ˈfat.to] [mia] [m i a]", "fi-ʎːo fa-tːo mia mi-a")]);
    assert_sung(English, &[("[ɲɯ] [ʁœ] [ʎy]", "ɲɯ ʁœ ʎy")]);
}

#[test]
fn phones_that_are_left_as_shown_are_sung_as_before() {
    for text in
        ["{it}mio _ notte cuore", "{de}Freude schöner Abendstern", "{zh}qing hua", "{es}hablar"]
    {
        let sung = |text: &str| -> Vec<_> {
            Lyrics::new(text).unwrap().notes().iter().map(|it| it.syllable.clone()).collect()
        };
        for index in 0..sung(text).len() {
            let word = Correction::of(text, &Lyrics::new(text).unwrap(), index).unwrap();
            assert!(word.is_readable());
            assert_eq!(sung(&word.text()), sung(text));
        }
    }
}

#[test]
fn what_cannot_be_read_says_what_to_write_instead() {
    for (text, notes, advice) in [
        ("你好", 2, "\"你好\" is in Chinese characters or kanji, and is sung as \"la\": respell"),
        ("春のうた", 4, "\"春\" is in Chinese characters or kanji"),
        ("{zh} baby", 1, "is not pinyin"),
        ("{ja} night", 1, "is neither kana nor romaji"),
        ("{de} 99", 1, "write it in words"),
        ("{fr} la", 1, "French is not supported, so the words are sung as Italian"),
    ] {
        let lyrics = Lyrics::new(text).unwrap();
        let [only] = lyrics.warnings() else { panic!("{text}: {:?}", lyrics.warnings()) };
        assert!(only.to_string().contains(advice) && lyrics.len() == notes, "{only}");
    }
}

#[test]
fn any_letters_give_notes_that_can_be_sung_and_one_for_each_piece() {
    let parts: Vec<_> =
        "a e i o u y ä ü è í ō æ ß ǚ ie au ch sch st gl gn qu ng ver ge be lich h j \
        l m n r s t c g z x v w zh 3 ' か ん っ ー ゃ ぁ ゞ ﾞ は İ ﬁ ½ я \u{301} ʔ ː"
            .split(' ')
            .collect();
    let mut random = Random::new(2);
    for round in 0..14_000 {
        let language = Language::ALL[1 + round % 6];
        let mut piece = || {
            let count = 1 + random.bits() % 5;
            (0..count).map(|_| parts[random.bits() as usize % parts.len()]).collect::<String>()
        };
        let pieces: Vec<_> = (0..1 + round / 6 % 4).map(|_| piece()).collect();
        let text = pieces.join(if round % 5 == 0 { " " } else { "-" });
        let lyrics = Lyrics::in_language(&text, language).unwrap();
        for note in lyrics.notes() {
            let syllable = &note.syllable;
            assert!(syllable.nucleus.can_be_held(), "{language:?} {text}");
            assert!(!syllable.onset.iter().chain(&syllable.coda).any(|it| it.is_vowel()), "{text}");
            assert!(
                text.get(note.span.clone()).is_some_and(|it| !it.is_empty()),
                "{language:?} {text}"
            );
        }
        assert!(lyrics.notes().is_sorted_by_key(|note| note.span.start), "{language:?} {text}");
        let is_latin = |piece: &String| {
            piece.contains(|c: char| c.is_ascii_alphabetic()) && piece.chars().all(|c| c < 'ʔ')
        };
        if text.contains('-') && pieces.iter().all(is_latin) {
            assert_eq!(lyrics.len(), pieces.len(), "{language:?} {text}");
        }
    }
}

#[test]
fn syllables_are_joined_by_common_words_endings_and_capitals() {
    for (language, text) in [
        (English, "Twin-kle, twin-kle, lit-tle star"),
        (Latin, "A-ve ve-rum cor-pus na-tum de Ma-ri-a Vir-gi-ne"),
        (Italian, "Ca-ro mio ben, sen-za di te lan-gui-sce il cor"),
        (Spanish, "Can-ta y no llo-res, por-que can-tan-do se a-le-gran"),
        (German, "Am Brun-nen vor dem To-re da steht ein Baum, ich träumt in sei-nem Schat-ten"),
    ] {
        let syllables: Vec<_> = text.split([' ', '-']).collect();
        let joined = syllables.iter().zip(language.word_ends(&syllables));
        let joined: String =
            joined.flat_map(|(it, ends)| [*it, if ends { " " } else { "-" }]).collect();
        assert_eq!(joined.trim_end(), text);
    }
}
