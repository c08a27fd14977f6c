use super::*;
use crate::dsp::random::Random;
use crate::lf::KFactors;

/// Each syllable as its initial, sounds and tone, with `|` between phrases.
fn read(text: &str) -> String {
    let show = |syllable: &pinyin::Syllable| {
        let suffix = if syllable.is_rhotic { "r" } else { "" };
        format!("{}{}{suffix}{}", syllable.initial, syllable.sounds, syllable.tone as u8)
    };
    let phrase = |phrase: &Phrase| phrase.iter().map(show).collect::<Vec<_>>().join(" ");
    parse(text, true).unwrap().iter().map(phrase).collect::<Vec<_>>().join(" | ")
}

/// The target and the pitch at each voiced step, in semitones from the first tone.
fn melody(text: &str) -> (Vec<f64>, Vec<f64>) {
    let voice = Point { f0_hz: 200.0, rd: 1.0, ee: 1.0, k: KFactors::default(), aspiration: 0.0 };
    let utterance =
        Utterance::new(&parse(text, true).unwrap(), SpeakingStyle { voice, syllable_s: 0.3 });
    assert!(utterance.contour.speech.unwrap().vowels.0.is_sorted_by_key(|knot| knot.0));
    let semitones = |hz: f64| 12.0 * (hz / 200.0).log2();
    let voiced = utterance.steps.iter().filter(|step| step.syllable.is_some());
    voiced.map(|step| (semitones(step.target_hz), semitones(step.point.f0_hz))).unzip()
}

#[test]
fn pinyin_is_read_however_it_is_typed() {
    for (texts, expected) in [
        (
            &["ma1 ma2 ma3 ma4", "mā má mǎ mà", "MA1MA2ma3-ma⁴", "ma\u{304}mámămà"][..],
            "ma1 ma2 ma3 ma4",
        ),
        (&["nv3 lve4", "nü3 lüe4", "nu:3 lue4", "nǚlüè"], "ny3 lyɛ4"),
        (&["ma1ma", "ma1 ma5", "māma0"], "ma1 ma5"),
        (&["xī'ān", "xīān", "xi1an1"], "xi1 an1"),
        (&["zhōnɡ ɡuó mɑ̄"], "zhʊŋ1 guo2 ma1"),
        (&["ng2 m4 hm hng1", "ńg m̀ hm5 hnḡ"], "ŋ2 m4 hm5 hŋ1"),
        (&["xiān"], "xiɛn1"),
        (&["fāngǎn"], "fan1 gan3"),
        (&["fāng’àn"], "fɑŋ1 an4"),
        (&["nǚrén"], "ny3 rən2"),
        (&["huār", "huar1", "hua1r", "hua1r5", "hua1 r5"], "huar1"),
        (&["qu4 yuan2 si4 shi2 er4 wo3"], "qy4 yɛn2 sɿ4 shʅ2 əɚ4 uo3"),
        (&["“Hǎo，hǎo！”", "hao3... hao3", "hao3 – hao3"], "hɑʊ3 | hɑʊ3"),
    ] {
        texts.iter().for_each(|text| assert_eq!(read(text), expected, "{text}"));
    }
}

#[test]
fn a_third_tone_rises_before_another_and_words_come_first() {
    let tones = |text| read(text).matches(char::is_numeric).collect::<String>();
    assert_eq!(tones("ni3 hao3"), "23");
    assert_eq!(tones("zhan3lan3 guan3"), "223");
    assert_eq!(tones("xiao3 lao3hu3"), "323");
    assert_eq!(tones("ni3 de shu1"), "351");
    assert_eq!(parse("ni3 hao3", false).unwrap()[0][0].tone, Tone::Low);
}

#[test]
fn what_is_not_pinyin_is_refused_with_its_word() {
    for (text, message) in [
        (" ,", "the text has no syllables"),
        ("ni3 hello", "word 2, `hello`: `hello` cannot be read as pinyin"),
        ("ma7", "word 1, `ma7`: there is no tone 7"),
        ("ha3o", "word 1, `ha3o`: a tone number goes after the whole syllable"),
        ("zho1ngguo2", "word 1, `zho1ngguo2`: a tone number goes after"),
        ("ma 1", "word 2, `1`: the number 1 follows no syllable"),
        ("mā2", "word 1, `mā2`: the tone mark and the number 2 disagree"),
        ("你好", "word 1, `你好`: `你` is not a letter of pinyin"),
        (&"ma1".repeat(2001), "the text has more than the limit of 2000 syllables"),
    ] {
        let error = parse(text, true).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn targets_have_half_the_published_slopes_and_heights() {
    let (target, _) = melody("ma1 ma2 ma3 ma4");
    let slope =
        |from: usize, to: usize| (target[to] - target[from]) / ((to - from) as f64 * STEP_S);
    assert!((slope(95, 115) - 93.4 / 2.0).abs() < 1e-6);
    assert!((target[120] + 8.9 / 2.0).abs() < 1e-6);
    // About the middle of the syllable, the parabola adds nothing to the slope.
    assert!((slope(205, 215) + 106.4 / 2.0).abs() < 1e-6);
}

#[test]
fn the_first_syllable_follows_its_target_more_closely_than_the_next() {
    let (target, pitch) = melody("ma4 ma4");
    let lag = |step: usize| pitch[step] - target[step];
    assert!(lag(0).abs() < 1e-9 && lag(50) > 0.0 && lag(50) < 0.4 * lag(110));
}

#[test]
fn high_tones_in_a_row_undulate_and_the_phrase_ends_falling() {
    let (_, pitch) = melody("ma1 ma1 ma1");
    assert!((0.2..0.6).contains(&(pitch[95] - pitch[66])));
    assert!(pitch[180..].is_sorted_by(|a, b| a > b) && pitch[199] < -0.4);
}

#[test]
fn any_text_gives_a_contour_in_order_or_an_error() {
    let pieces: Vec<_> =
        "ma|zhuang|xi|er|r|n|g|a|o|yu|ü|u:|v|İ|ß|1|2|3|4|5|0|9|²|½|ǎ|ē|\u{301}|\u{308}|\
        '|-| | |,|。|\n|“|你|🙂|\0|\u{fdfa}"
            .split('|')
            .collect();
    let voice = Point { f0_hz: 200.0, rd: 1.0, ee: 1.0, k: KFactors::default(), aspiration: 0.0 };
    let (mut random, mut sung) = (Random::new(1), 0);
    for round in 0..20_000 {
        let mut pick = || pieces[(random.unit().powi(2) * pieces.len() as f32) as usize];
        let text: String = (0..round % 9).map(|_| pick()).collect();
        let Ok(phrases) = parse(&text, round % 2 == 0) else { continue };
        let contour = Utterance::new(&phrases, SpeakingStyle { voice, syllable_s: 0.1 }).contour;
        assert!(contour.speech.unwrap().vowels.0.is_sorted_by_key(|knot| knot.0), "{text:?}");
        let is_sane = |point: &Point| point.f0_hz < 400.0 && (0.0..=1.0).contains(&point.ee);
        assert!(contour.glottis.0.iter().all(|(_, point)| is_sane(point)), "{text:?}");
        sung += 1;
    }
    assert!(sung > 2000, "{sung}");
}
