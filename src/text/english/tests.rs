use super::*;
use crate::dsp::random::Random;

/// The words with their breaks as punctuation.
fn read(text: &str) -> String {
    let written = |word: Word| word.spelling + ["", ",", ".", "?"][word.after as usize];
    words(text).unwrap().into_iter().map(written).collect::<Vec<_>>().join(" ")
}

/// Word `index` of `text`, each syllable followed by its stress.
fn said(text: &str, index: usize) -> String {
    let written = |syllable: &Syllable| {
        let names: Vec<_> = syllable.phones.iter().map(|phone| phone.name()).collect();
        format!("{} {}", names.join(" "), syllable.stress)
    };
    words(text).unwrap()[index].syllables.iter().map(written).collect::<Vec<_>>().join(" ")
}

fn assert_read(cases: &[(&str, &str)]) {
    let heard: Vec<_> = cases.iter().map(|case| (read(case.0), case.1)).collect();
    let wrong: Vec<_> = heard.iter().filter(|(heard, expected)| heard != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn numbers_are_read_as_people_say_them() {
    assert_read(&[
        ("0 13 40 101", "zero thirteen forty one hundred one."),
        ("1,002,030", "one million two thousand thirty."),
        ("1,2,3", "one, two, three."),
        ("21st 12th 40th 103rd", "twenty first twelfth fortieth one hundred third."),
        ("1984, 1905, 1900", "nineteen eighty four, nineteen oh five, nineteen hundred."),
        (
            "2007, 2024, 1,984",
            "two thousand seven, twenty twenty four, one thousand nine hundred eighty four.",
        ),
        ("the 1960s and '80s", "the nineteen sixties and eighties."),
        ("-3.14 or .5", "minus three point one four or point five."),
        ("007", "zero zero seven."),
        ("$1 $2.50 $0.01", "one dollar two dollars and fifty cents one cent."),
        ("£1.5 million", "one point five million pounds."),
        ("50% of 3/4, 2½", "fifty percent of three quarters, two and one half."),
        ("9:05, 12:00, 7:30pm, 6 AM", "nine oh five, twelve o'clock, seven thirty p m, six a m."),
        ("2024-03-09", "march ninth twenty twenty four."),
        ("Jan. 5, 10-12", "january fifth, ten to twelve."),
        ("555-0123", "five five five zero one two three."),
        ("1 kg, 6 ft. tall, −4°C", "one kilogram, six feet tall, minus four degrees celsius."),
    ]);
}

#[test]
fn dates_telephone_numbers_and_ranges_are_told_apart() {
    assert_read(&[
        ("25.12.2024", "december twenty fifth twenty twenty four."),
        (
            "01-02-2023, 3/9/05",
            "january second twenty twenty three, march ninth two thousand five.",
        ),
        ("12/25/24", "december twenty fifth twenty twenty four."),
        ("in 1066, 1250 people", "in ten sixty six, twelve hundred fifty people."),
        ("1984 was 1024 days", "nineteen eighty four was one thousand twenty four days."),
        ("Jan 5, 2024", "january fifth, twenty twenty four."),
        ("on 4 Oct. 1957", "on the fourth of october nineteen fifty seven."),
        ("Call (555) 123-4567", "call, five five five, one two three four five six seven."),
        ("1-800-555-0199", "one eight zero zero five five five zero one nine nine."),
        ("+44 20 7946 0958", "plus four four two zero seven nine four six zero nine five eight."),
        (
            "500-1000, 1914–1918",
            "five hundred to one thousand, nineteen fourteen to nineteen eighteen.",
        ),
        ("$5-10, ₹500", "five to ten dollars, five hundred rupees."),
        ("9am-5pm or 9 a.m. - 1 p.m.", "nine a m to five p m or nine a m to one p m."),
        ("version 1.2.3", "version one point two point three."),
    ]);
}

#[test]
fn units_and_arithmetic_are_read() {
    assert_read(&[
        ("5 m/s, 1 s, 0.5s", "five meters per second, one second, zero point five seconds."),
        ("5 µg and 5 μm", "five micrograms and five micrometers."),
        ("3 m², 9.8 m/s²", "three square meters, nine point eight meters per second squared."),
        ("4 kΩ at 120 bpm", "four kilo ohms at one hundred twenty beats per minute."),
        ("1 1/2 cups, ~5 km", "one and one half cups, about five kilometers."),
        ("2 ≠ 3", "two not equals three."),
        ("5 - 3 = 2", "five minus three equals two."),
        ("10^6 or 10⁶, 2⁻¹²", "ten to the sixth or ten to the sixth, two to the minus twelfth."),
        ("a 3x4 grid, $2/day", "a three by four grid, two dollars per day."),
    ]);
}

#[test]
fn roman_numerals_greek_letters_and_musical_signs_are_read() {
    assert_read(&[
        ("Henry VIII and World War II", "henry the eighth and world war two."),
        (
            "Act I, Louis XIV's, MCMXCIV",
            "act one, louis the fourteenth's, one thousand nine hundred ninety four.",
        ),
        ("the book I read, a CD", "the book i read, a cd."),
        ("The α wave, Δt and Ω", "the alpha wave, delta t and omega."),
        ("B♭, F♯ and Eb major", "b flat, f sharp and e flat major."),
        ("a Ph.D. in law", "a p h d in law."),
    ]);
    assert!(matches!(words("λογος"), Err(TextError::Script { .. })));
}

#[test]
fn a_symbol_with_no_reading_is_reported_once() {
    let reading = super::read("“Fine” 🙂 ⊄ 🙂 & done").unwrap();
    assert_eq!((reading.words.len(), reading.unspoken), (3, vec!['🙂', '⊄']));
}

#[test]
fn abbreviations_and_symbols_are_written_out() {
    assert_read(&[
        ("Dr. Lee lives on Elm Dr.", "doctor lee lives on elm drive."),
        ("St. Paul, Main St. It is far", "saint paul, main street. it is far."),
        ("Mr. J. R. Smith, etc. left", "mister j r smith, et cetera left."),
        ("The U.S. Army, e.g. here", "the u s army, for example here."),
        ("At 5 p.m. We left", "at five p m. we left."),
        ("Tell us of the US and NASA", "tell us of the u s and nasa."),
        ("TELL US MORE", "tell us more."),
        ("two LFOs", "two l f o's."),
        ("No. 5? No. Never", "number five? no. never."),
        ("R&D + me@example.com", "r and d plus me at example dot com."),
    ]);
}

#[test]
fn punctuation_becomes_breaks() {
    assert_read(&[
        ("Well, yes; no! Why?!", "well, yes, no. why?"),
        ("“It’s a well-known café—naïve…” she said,", "it's a well known cafe, naive, she said."),
        ("one--two - three (four) five", "one, two, three, four, five."),
        ("\u{feff}Title\r\n\r\nOne\r\nline", "title. one line."),
        ("'Is it the boys'?'", "is it the boys?"),
    ]);
}

#[test]
fn syllables_take_the_longest_onset() {
    assert_eq!(said("extra", 0), "EH K 1 S T R AX 0");
    assert_eq!(said("singer", 0), "S IH NG 1 ER 0");
    assert_eq!(said("atlas", 0), "AE T 1 L AX S 0");
    assert_eq!(said("understand", 0), "AH N 2 D ER 0 S T AE N D 1");
}

#[test]
fn neighbours_choose_weak_forms_and_homographs() {
    for (text, index, expected) in [
        ("the cat", 0, "DH AX 0"),
        ("the hour", 0, "DH IY 0"),
        ("the union", 0, "DH AX 0"),
        ("A plan", 0, "AX 0"),
        ("plan A is", 1, "EY 1"),
        ("to go", 0, "T AX 0"),
        ("I want to", 2, "T UW 1"),
        ("the wind", 1, "W IH N D 1"),
        ("we live here", 1, "L IH V 1"),
        ("I will read", 2, "R IY D 1"),
        ("I have read", 2, "R EH D 1"),
        ("Close the door", 0, "K L OW Z 1"),
        ("a record", 1, "R EH 1 K ER D 0"),
        ("to object", 1, "AX B 0 JH EH K T 1"),
    ] {
        assert_eq!(said(text, index), expected, "{text}");
    }
    let functions: Vec<_> = words("of the sea").unwrap().iter().map(|w| w.is_function).collect();
    assert_eq!(functions, [true, true, false]);
}

#[test]
fn new_words_are_built_from_known_ones() {
    for (word, expected) in [
        ("giraffe's", "JH ER 0 AE F S 1"),
        ("sponge's", "S P AH N 1 JH IH Z 0"),
        ("blogged", "B L AO G D 1"),
        ("unmuting", "AX N 0 M Y UW 1 T IH NG 0"),
        ("frogboat", "F R AA G 1 B OW T 2"),
        ("blick", "B L IH K 1"),
    ] {
        assert_eq!(said(word, 0), expected);
    }
}

#[test]
fn unspeakable_text_is_refused_with_its_cause() {
    assert_eq!(words(" …?! 🙂"), Err(TextError::Empty));
    assert_eq!(words("Say\nit: привет"), Err(TextError::Script { word: "привет".into(), line: 2 }));
}

#[test]
fn any_text_gives_whole_words_or_an_error() {
    let pieces: Vec<_> = "a|I|A|s|'s|'|the|St|Dr|No|US|pm|th|zq|0|1|12|000|99999999999999999999|\
        .|.|,|:|-|/|?|$|£|%|°|#|(|)|+|^|²|µ|m|XIV|Jan| | | |\n|é|½|—|…|\u{301}|🙂|\0"
        .split('|')
        .collect();
    let mut random = Random::new(1);
    let mut pick = || match random.bits() as usize % (pieces.len() + 4) {
        // Any character at all, and most often one of the early blocks.
        piece if piece >= pieces.len() => {
            String::from_iter(char::from_u32((random.unit().powi(8) * 131_072.0) as u32))
        }
        piece => pieces[piece].to_owned(),
    };
    for round in 0..20_000 {
        let text: String = (0..round % 9).map(|_| pick()).collect();
        let Ok(folded) = characters::fold(&text) else { continue };
        let (tokens, _) = tokens::split(&folded);
        assert!(tokens.iter().all(|token| token.text.starts_with(char::is_lowercase)), "{text:?}");
        // Pronouncing is the slow part.
        if round % 100 == 0 && !tokens.is_empty() {
            let words = words(&text).unwrap();
            assert!(words.last().unwrap().after >= Break::Statement, "{text:?}");
            assert!(words.iter().all(|word| !word.syllables[0].phones.is_empty()), "{text:?}");
        }
    }
}

#[test]
fn a_long_run_of_anything_is_read_or_refused_by_its_count_of_words() {
    for (piece, expected) in [
        ("9", Err(TextError::TooLong(100_000))),
        ("zorblat ", Err(TextError::TooLong(100_000))),
        ("aB", Err(TextError::TooLong(100_000))),
        ("a.", Err(TextError::TooLong(100_000))),
        ("a", Ok(100_000_usize.div_ceil(48))),
        (".\n", Err(TextError::Empty)),
        ("'\u{301}", Err(TextError::Empty)),
    ] {
        assert_eq!(words(&piece.repeat(100_000)).map(|words| words.len()), expected, "{piece:?}");
    }
}

fn edit_distance(a: &[Sound], b: &[Sound]) -> usize {
    let phones = |sounds: &[Sound]| sounds.iter().map(|sound| sound.phone).collect::<Vec<_>>();
    // On a Mac, inference would get lost among the iterators of the window library.
    strsim::generic_levenshtein::<Vec<_>, Vec<_>, _, _>(&phones(a), &phones(b))
}

/// The shares of phones, of words, and of words with their primary stress that analogy gets right,
/// on every `step`th entry, each left out of the dictionary with its possessive and plural.
fn analogy_accuracy(step: usize) -> [f64; 3] {
    let is_plain = |word: &str| word.len() > 3 && word.bytes().all(|b| b.is_ascii_lowercase());
    let stem = |word: &'static str| word.trim_end_matches(['s', '\'']);
    let primary = |sounds: &[Sound]| sounds.iter().position(|sound| sound.stress == 1);
    let (mut phones, mut errors, mut count, mut right, mut stressed) = (0, 0, 0, 0, 0);
    for (word, notation) in dictionary::entries().filter(|e| is_plain(e.0)).step_by(step) {
        let others = |place: trigrams::Place| stem(place.entry().0) != stem(word);
        let (guess, truth) = (analogy::pronounce_from(word, others), dictionary::sounds(notation));
        let distance = edit_distance(&guess, &truth);
        (phones, errors, count) = (phones + truth.len(), errors + distance, count + 1);
        right += usize::from(distance == 0);
        stressed += usize::from(distance == 0 && primary(&guess) == primary(&truth));
    }
    println!("{count} words");
    [(phones - errors, phones), (right, count), (stressed, count)].map(|(a, b)| a as f64 / b as f64)
}

#[test]
fn analogy_pronounces_most_words_that_it_has_not_seen() {
    let [phones, words, stressed] = analogy_accuracy(1000);
    assert!(phones > 0.91 && words > 0.63 && stressed > 0.6);
}

#[test]
#[ignore = "the same on a larger sample, for the manual's figures"]
fn analogy_holds_up_on_a_thousand_words() {
    let [phones, words, stressed] = analogy_accuracy(101);
    println!("right: {phones:.3} of phones, {words:.3} of words, {stressed:.3} with stress");
    assert!(phones > 0.91 && words > 0.63 && stressed > 0.6);
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn arctic_prompts_are_read_almost_wholly_from_the_dictionary() {
    let data = std::path::PathBuf::from(std::env::var_os("GLOTTIS_DATA").unwrap());
    for speaker in ["slt", "bdl"] {
        let listing =
            std::fs::read_to_string(data.join("arctic").join(speaker).join("txt.done.data"));
        let listing = listing.unwrap();
        let prompts = listing.lines().map(|line| line.split('"').nth(1).unwrap());
        let all: Vec<_> = prompts.flat_map(|prompt| words(prompt).unwrap()).collect();
        let spellings = all.iter().map(|word| &word.spelling);
        let unknown: Vec<_> =
            spellings.filter(|word| dictionary::look_up(word).is_none()).collect();
        println!("{speaker}: {} of {} words are unknown: {unknown:?}", unknown.len(), all.len());
        assert!(all.len() > 5000 && unknown.len() * 100 < all.len());
    }
}
