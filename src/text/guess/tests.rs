use super::*;

/// The code of the language, or the name of one that is not supported.
fn guessed(text: &str) -> &'static str {
    let guess = Language::guess(text);
    guess.other.unwrap_or(guess.language.code())
}

fn assert_guessed(cases: &[(&str, &str)]) {
    let forms = |&(text, expected): &(&str, &'_ str)| {
        let forms = [text.to_owned(), text.replace('-', ""), text.replace('-', " ")];
        let wrong = forms.into_iter().filter(|form| guessed(form) != expected);
        wrong.map(|form| format!("{form}: {}", guessed(&form))).collect::<Vec<_>>()
    };
    let wrong: Vec<_> = cases.iter().flat_map(forms).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_line_is_enough_whether_its_words_are_whole_hyphenated_or_split() {
    assert_guessed(&[
        ("A-ve Ma-ri-a", "la"),
        ("Ky-ri-e e-lei-son", "la"),
        ("Si-cut cer-vus de-si-de-rat ad fon-tes", "la"),
        ("Ca-ro mio ben", "it"),
        ("La-scia ch'io pian-ga mia cru-da sor-te", "it"),
        ("Cie-li-to lin-do", "es"),
        ("De la sie-rra mo-re-na vie-nen ba-jan-do un par de o-jos", "es"),
        ("Stil-le Nacht, hei-li-ge Nacht", "de"),
        ("Ich weiß nicht, was soll es be-deu-ten", "de"),
        ("sa-ku-ra sa-ku-ra ya-yo-i no so-ra wa", "ja"),
        ("さ-く-ら", "ja"),
        ("ni3-hao3", "zh"),
        ("yuè-liang dài-biǎo wǒ de xīn", "zh"),
        ("hao yi duo mei-li de mo-li-hua", "zh"),
    ]);
}

#[test]
fn other_languages_are_named() {
    assert_guessed(&[
        ("Au clair de la lu-ne, mon a-mi Pier-rot", "French"),
        ("O-lha que coi-sa mais lin-da, mais chei-a de gra-ça", "Portuguese"),
        (
            "Wil-hel-mus van Nas-sou-we ben ik, van Duit-sen bloed, den va-der-land ge-trou-we blijf ik",
            "Dutch",
        ),
        ("Du gam-la, du fri-a, du fjäll-hö-ga nord", "Swedish"),
        ("Kde do-mov můj", "Czech"),
        ("Jesz-cze Pol-ska nie zgi-nę-ła", "Polish"),
        ("Is-ten, áldd meg a ma-gyart", "Hungarian"),
        ("Ка-лин-ка мо-я", "Russian"),
    ]);
    assert_eq!(Guess::of_code("fr-CA").map(|it| it.other), Some(Some("French")));
    assert_eq!(
        ["GER", "lat", "xx"].map(Language::from_code),
        [Some(Language::German), Some(Language::Latin), None]
    );
}

#[test]
fn english_scat_and_names_stay_english() {
    for text in "|la la la|Ma-ri-a|San-ta Lu-ci-a|Hal-le-lu-jah, a-men|do re mi fa sol la ti do|\
        shoo-bee-doo wop ba da bing|Die with me in a den|so no more a more me in|ni ni na na wo wo|\
        An-gels we have heard on high, Glo-ri-a in ex-cel-sis De-o|Fer-nan-do and Chi-qui-ti-ta|\
        Que se-ra se-ra, what-ev-er will be will be|ca-fé|ski ba bop ba dop bop al bi dub|doo-bee-doo-bee-doo un da-ba-da-ba di|\
        {en} Stil-le Nacht, hei-li-ge Nacht"
        .split('|')
    {
        assert_guessed(&[(text, "en")]);
    }
}
